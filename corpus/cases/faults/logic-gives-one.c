// expect: exit 5
int main() {
    int x = 5;
    return x && x;
}
