// expect: exit 0
int say(int n) {
    printf("%ld\n", n);
    return n;
}
int pair(int a, int b) { return 0; }

int main() {
    return pair(say(1), say(2));
}
