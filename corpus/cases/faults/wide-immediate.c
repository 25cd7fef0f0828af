// expect: exit 0
int main() {
    int x = 1;
    printf("%ld\n", x + 4294967296);
    return 0;
}
