// expect: exit 9
int third(int a, int b, int c) { return c; }

int main() {
    int x = 7;
    return third(x / 2, 0, 9);
}
