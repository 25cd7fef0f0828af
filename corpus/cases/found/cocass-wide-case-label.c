// expect: exit 0
// observed: build failure: prog.s:25: Error: operand type mismatch for `cmp'
// why: rule SWITCH
// pmc-case: 1 dialect=pmc kind=build backend="cocass/mcc"
int main() {
    switch (0) {
    case 2147483648:
    }
    return 0;
}
