// expect: exit 0
// stdout: "2147483648"
// observed: exit 0, stdout "-2147483648"
// why: rules LOCAL^1, CALL^n
// pmc-case: 1 dialect=pmc kind=stdout backend="cocass/mcc"
int f() {
    return 2147483648;
}
int main() {
    int a = f;
    printf("%ld", a());
    return 0;
}
