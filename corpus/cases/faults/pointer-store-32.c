// expect: exit 0
int main() {
    int x = -1;
    int* p = &x;
    *p = 1;
    printf("%ld\n", x);
    return 0;
}
