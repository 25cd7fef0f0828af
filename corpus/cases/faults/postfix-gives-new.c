// expect: exit 4
int main() {
    int x = 4;
    int* p = &x;
    return p[0]++;
}
