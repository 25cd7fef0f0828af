// expect: exit 6
int main() {
    int x = 1;
    return (x = 5) + x;
}
