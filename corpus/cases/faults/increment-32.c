// expect: exit 0
int main() {
    int x = 0;
    x--;
    printf("%ld\n", x);
    return 0;
}
