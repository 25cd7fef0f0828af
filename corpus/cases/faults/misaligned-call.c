// expect: exit 3
int main() {
    int x = 1;
    return atoi("2") + x;
}
