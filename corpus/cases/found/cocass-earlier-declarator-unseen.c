// expect: exit 0
// observed: build failure: FATAL ERROR: parser: prog.c, line 2(15)-2(16): cannot read from undeclared a.
// why: rule LOCAL^1
// pmc-case: 1 dialect=pmc kind=build backend="cocass/mcc"
int main() {
    int a, b = a;
    return 0;
}
