// expect: exit 2
int main() {
    try {
        try {
            throw E(1);
        } catch (E) {
        }
        throw F(2);
    } catch (F x) {
        return x;
    }
    return 0;
}
