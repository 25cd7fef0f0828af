// expect: exit 0
// observed: crash SIGSEGV
// why: rules PTR^&, LOCAL^1
// pmc-case: 1 dialect=pmc kind=crash backend="cocass/mcc"
int main() {
    int a = 0;
    return &*a;
}
