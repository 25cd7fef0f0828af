// expect: uncaught F 2
int main() {
    try {
        throw E(1);
    } catch (E) {
        throw F(2);
    } finally {
        printf("finally\n");
    }
    return 0;
}
