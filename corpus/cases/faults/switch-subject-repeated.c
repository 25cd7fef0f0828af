// expect: exit 1
int main() {
    int n = 0;
    switch (n++) {
    case 5: break;
    case 6: break;
    }
    return n;
}
