// expect: exit 3
int main() {
    return 3;
}
