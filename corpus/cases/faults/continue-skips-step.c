// expect: exit 2
int main() {
    int i;
    for (i = 0; i < 2; i++) continue;
    return i;
}
