// expect: exit 0
int say(int n) {
    printf("%ld\n", n);
    return n;
}

int main() {
    return say(1) > say(2);
}
