// expect: exit 7
int last(int a, int b, int c, int d, int e, int f, int g) { return g; }

int main() {
    return last(1, 2, 3, 4, 5, 6, 7);
}
