// expect: exit 1
// stdin: "ab"
// observed: exit 255
// why: rules SUB, CALL^n; behaves as if arithmetic operands were evaluated left to right
// run: pmc diff --backend native+operands-left-to-right input.c
// pmc-case: 1 dialect=pmc kind=status backend="native+operands-left-to-right"
int main() { return getchar() - getchar(); }
