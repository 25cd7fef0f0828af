// expect: exit 2
int one(int x) { return 1; }
int two(int x) { return 2; }

int main() {
    int f = one;
    return f(f = two);
}
