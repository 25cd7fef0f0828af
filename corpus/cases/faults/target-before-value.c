// expect: exit 1
int main() {
    int* a = malloc(16);
    int i = 0;
    a[1] = 0;
    a[i] = ++i;
    return a[1];
}
