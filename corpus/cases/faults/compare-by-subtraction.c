// expect: exit 1
int main() {
    int big = 3;
    big = big << 61;
    return -big < big;
}
