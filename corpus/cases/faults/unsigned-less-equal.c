// expect: exit 1
int main() {
    int x = -1;
    return x <= 1;
}
