// expect: exit 0
int a;
int b;

int main() {
    a += 5;
    return b;
}
