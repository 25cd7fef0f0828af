// expect: exit 0
int main() {
    int x = -7;
    printf("%ld\n", x / 2);
    return 0;
}
