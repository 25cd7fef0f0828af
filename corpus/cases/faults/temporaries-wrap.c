// expect: exit 7
int main() {
    int a = 1, b = 2;
    return a + a + a + a + a + b;
}
