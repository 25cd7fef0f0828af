// expect: exit 0
int main() {
    int x = 65536;
    printf("%ld\n", x * x);
    return 0;
}
