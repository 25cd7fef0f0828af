// expect: exit 1
int main() {
    int x = 2;
    return !(x < 2);
}
