// expect: exit 1
// observed: exit 0
// why: rules RETURN^Some, PROG; behaves as if main always returned 0
// run: pmc cc --dialect cmm --fault main-returns-zero bug-1.c -o prog && ./prog
// pmc-case: 1 dialect=cmm kind=status backend="native+main-returns-zero"
int main() {
    return 1;
}
