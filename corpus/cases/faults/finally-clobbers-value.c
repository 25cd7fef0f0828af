// expect: uncaught E 1
int main() {
    try {
        throw E(1);
    } finally {
        try {
            throw F(2);
        } catch (F) {
        }
    }
    return 0;
}
