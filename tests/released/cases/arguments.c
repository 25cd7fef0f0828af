// expect: exit 1
// args: "-3"
// observed: exit 0
// why: rules IDX, LT^true, LOCAL^1; behaves as if a library function's int result were not sign-extended
// run: pmc diff --backend native+library-result-unsigned arguments.c
// pmc-case: 1 dialect=pmc kind=status backend="native+library-result-unsigned"
int main(int a, int b) {
    return atoi(b[1]) < 0;
}
