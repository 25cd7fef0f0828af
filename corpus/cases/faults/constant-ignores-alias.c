// expect: exit 2
int main() {
    int x = 1;
    int* p = &x;
    *p = 2;
    return x;
}
