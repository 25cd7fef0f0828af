// expect: exit 0
int sum(int count, ...) {
    int list;
    int total = 0;
    va_start(list);
    while (count--) total += va_arg(list);
    return total;
}

int main() {
    int f = sum;
    printf("%ld %ld %ld %ld\n", sum(0), sum(3, 1, 2, 3), sum(9, 1, 2, 3, 4, 5, 6, 7, 8, 9),
           f(9, 1, 2, 3, 4, 5, 6, 7, 8, 9));
    return 0;
}
