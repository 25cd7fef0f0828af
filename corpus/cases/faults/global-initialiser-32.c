// expect: exit 0
int g = -1;

int main() {
    printf("%ld\n", g);
    return 0;
}
