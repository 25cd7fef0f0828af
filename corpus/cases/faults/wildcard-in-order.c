// expect: exit 2
int main() {
    int x = 0;
    try {
        throw E(0);
    } catch (_) {
        x = 1;
    } catch (E) {
        x = 2;
    }
    return x;
}
