// expect: exit 0
int main() {
    int x = -8;
    printf("%ld\n", x >> 1);
    return 0;
}
