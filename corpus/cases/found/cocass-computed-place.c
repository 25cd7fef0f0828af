// expect: exit 0
// observed: build failure: FATAL ERROR: parser: prog.c, line 2(11)-2(27): not an lvalue, cannot assign
// why: rules IDX^&, CALL^n, PTR^<-
// pmc-case: 1 dialect=pmc kind=build backend="cocass/mcc"
int main() {
    return malloc(8)[0] = 0;
}
