// expect: exit 1
int main() {
    int* a = malloc(16);
    int i = 0;
    a[0] = 0;
    a[i++] += 1;
    return i;
}
