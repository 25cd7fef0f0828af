// expect: exit 0
// observed: exit 255
// why: rule LOCAL^1; behaves as if a predefined constant won over a local of the same name
// pmc-case: 1 dialect=pmc kind=status backend="cocass/mcc"
int main() {
    int EOF = 0;
    return EOF;
}
