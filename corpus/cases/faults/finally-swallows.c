// expect: uncaught E 1
int main() {
    try {
        throw E(1);
    } finally {
    }
    return 0;
}
