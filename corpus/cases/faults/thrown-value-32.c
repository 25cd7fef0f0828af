// expect: exit 0
int main() {
    try {
        throw E(4294967296);
    } catch (E x) {
        printf("%ld\n", x);
    }
    return 0;
}
