// expect: exit 8
int last(int a, int b, int c, int d, int e, int f, int g, int h) { return h; }

int main() {
    return last(1, 2, 3, 4, 5, 6, 7, 8);
}
