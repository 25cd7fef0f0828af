// expect: exit 0
// observed: build failure: FATAL ERROR: parser: prog.c, line 3(11)-3(18): not an lvalue, cannot assign
// why: rules LOCAL^1, PTR^<-
// pmc-case: 1 dialect=pmc kind=build backend="cocass/mcc"
int main() {
    int EOF;
    return EOF = 0;
}
