// expect: exit 7
int main() {
    int* a = malloc(16);
    int i = 0;
    a[0] = 7;
    a[1] = 8;
    return (i = 1, a)[i];
}
