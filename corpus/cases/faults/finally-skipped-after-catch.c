// expect: exit 2
int main() {
    int n = 1;
    try {
        throw E(0);
    } catch (E) {
    } finally {
        n = 2;
    }
    return n;
}
