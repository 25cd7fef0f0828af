// expect: exit 3
int main() {
    int x = 0;
    switch (x) {
        case 0: x += 1;
        default: x += 2;
    }
    return x;
}
