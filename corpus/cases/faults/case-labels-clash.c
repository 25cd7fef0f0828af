// expect: exit 1
int main() {
    int x = 0;
    switch (x) {
        case 0: x = 1;
    }
    switch (x) {
        case 0: x = 2;
    }
    return x;
}
