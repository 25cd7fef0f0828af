// expect: exit 0
// stdout: "BA"
// observed: exit 0, stdout "AB"
// why: rule CALL^n; behaves as if arguments were evaluated left to right
// run: pmc cc --fault args-left-to-right stdout-85567e1f24f1.c -o prog && ./prog
// pmc-case: 1 dialect=pmc kind=stdout seed=1 number=3 backend="native+args-left-to-right"
int main() {
    printf("", putchar(65), putchar(66));
    return 0;
}
