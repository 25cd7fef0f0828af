// expect: exit 1
int main() {
    return atoi("-1") < 0;
}
