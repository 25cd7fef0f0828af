// expect: exit 14
int twice(int x) { return x + x; }

int main() {
    int y = 10;
    return twice(2) + y;
}
