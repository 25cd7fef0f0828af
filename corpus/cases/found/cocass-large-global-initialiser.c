// expect: exit 0
// observed: build failure: FATAL ERROR: parser: prog.c, line 1(4)-1(5): initialisation of global variables must be a compile-time constant
// why: rule DECL^CST
// pmc-case: 1 dialect=pmc kind=build backend="cocass/mcc"
int a = 0 + 1048576;
int main() {
    return 0;
}
