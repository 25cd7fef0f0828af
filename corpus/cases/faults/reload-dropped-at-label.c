// expect: exit 5
int main() {
    int x = 5;
    if (x < 0) x = 1;
    return x;
}
