// expect: exit 1
// observed: exit 0
// why: rule PROG; behaves as if main always returned 0
// run: pmc cc --dialect cmm --fault main-returns-zero status-191d554f6426.c -o prog && ./prog
// pmc-case: 1 dialect=cmm kind=status seed=2 number=0 backend="native+main-returns-zero"
int main() {
    return 1;
}
