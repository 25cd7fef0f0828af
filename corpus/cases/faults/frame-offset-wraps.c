// expect: exit 1
int main() {
    int a = 1, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q = 2;
    return a;
}
