// expect: exit 2
int main() {
    switch (3) {
    case 1:
    case 2:
    case 4: return 1;
    default: return 2;
    }
    return 3;
}
