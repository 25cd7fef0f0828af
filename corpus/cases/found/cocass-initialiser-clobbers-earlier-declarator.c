// expect: exit 1
// observed: exit 0
// why: rules IDX, LOCAL^1
// pmc-case: 1 dialect=pmc kind=status backend="cocass/mcc"
int main() {
    int a = 1, b = ""[0];
    return a;
}
