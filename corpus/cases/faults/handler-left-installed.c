// expect: uncaught E 1
int main() {
    try {
    } catch (E x) {
        return 2;
    }
    throw E(1);
}
