// expect: exit 0
// stdout: "4611686018427387904"
// observed: exit 0, stdout "-4611686018427387904"
// why: rules MUL, CALL^n; behaves as if constant expressions were folded in 63 bits
// pmc-case: 1 dialect=pmc kind=stdout backend="cocass/mcc"
int main() {
    printf("%ld", 1152921504606846976 * 4);
    return 0;
}
