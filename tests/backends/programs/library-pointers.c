// expect: exit 0
int apply(int f, int x) { return f(x); }

int main() {
    int print = printf;
    print("%d %d %d %d %d %d %d %d\n", 1, 2, 3, 4, 5, 6, 7, 8);
    printf("%ld %ld %ld %ld\n", apply(atoi, "-5"), apply(&atol, "4294967296"), print == &printf,
           apply == &apply);
    int* words = malloc(24);
    words[0] = 'c';
    words[1] = 'a';
    words[2] = 'b';
    qsort(words, 3, 8, strcmp);
    printf("%s %s %s\n", words, &words[1], words + 16);
    return 0;
}
