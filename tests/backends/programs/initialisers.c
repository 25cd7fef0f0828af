// expect: exit 0
// The same expressions, computed while compiling and while running.
int a = -7 / 2, b = -7 % 2, c = -7 >> 1, d = 1 << 65, e = 3 && 7, f = 0 && 1 / 0, g = 2 || 1 / 0;
int h = (1 << 63) * -1, i = (-1 < 1) + (1 <= -1) * 2 + (1 > -1) * 4 + (-1 >= 1) * 8 + (1 != 2) * 16;
int j = !0 ? ~0 & (BYTE ^ 1 | 1) : 1 % 0;
char* s = "a\"?" "?/\\\0011";

int main() {
    char* format = "%ld %ld %ld %ld %ld %ld %ld %ld %ld %ld\n";
    printf(format, a, b, c, d, e, f, g, h, i, j);
    printf(format, -7 / 2, -7 % 2, -7 >> 1, 1 << 65, 3 && 7, 0 && 1 / 0, 2 || 1 / 0, (1 << 63) * -1,
           (-1 < 1) + (1 <= -1) * 2 + (1 > -1) * 4 + (-1 >= 1) * 8 + (1 != 2) * 16,
           !0 ? ~0 & (BYTE ^ 1 | 1) : 1 % 0);
    puts(s);
    return 0;
}
