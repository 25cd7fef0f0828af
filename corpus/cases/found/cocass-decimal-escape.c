// expect: exit 0
// stdout: "\351"
// observed: exit 0, stdout "\233"
// why: rule CALL^n
// pmc-case: 1 dialect=pmc kind=stdout backend="cocass/mcc"
int main() {
    printf("%s", "\351");
    return 0;
}
