// expect: exit 0
// The outer qsort needs its registers back after a throw has crossed the inner one.
int* inner;

int throwing(int* a, int* b) { throw Stop(7); }

int compare(int* a, int* b) {
    int caught = 0;
    try {
        qsort(inner, 4, 8, throwing);
    } catch (Stop x) {
        caught = x;
    }
    return (*a - *b) * caught;
}

int main() {
    int* outer = malloc(40);
    inner = calloc(4, 8);
    for (int i = 0; i < 5; i++) outer[i] = (i * 3) % 5 + 1;
    qsort(outer, 5, 8, compare);
    for (int i = 0; i < 5; i++) printf("%ld ", outer[i]);
    putchar('\n');
    return 0;
}
