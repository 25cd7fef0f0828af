// expect: exit 0
// observed: build failure: FATAL ERROR: parser: prog.c, line 2(11)-2(12): redefinition of a
// why: rule LOCAL^1
// pmc-case: 1 dialect=pmc kind=build backend="cocass/mcc"
int main() {
    int a, a;
    return 0;
}
