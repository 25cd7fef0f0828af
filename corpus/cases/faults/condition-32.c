// expect: exit 1
int main() {
    int x = 4294967296;
    if (x) return 1;
    return 0;
}
