// expect: exit 1
int main() {
    int i = 0;
    do {
        if (++i < 3) continue;
    } while (0);
    return i;
}
