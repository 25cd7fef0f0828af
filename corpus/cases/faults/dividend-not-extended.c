// expect: exit 0
int main() {
    int x = -7;
    printf("%ld\n", x / 3);
    return 0;
}
