// expect: exit 10
int main() {
    int x = 1;
    x += (x = 5);
    return x;
}
