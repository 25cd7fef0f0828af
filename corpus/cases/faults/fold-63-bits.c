// expect: exit 1
int main() {
    return (1 << 62) > 0;
}
