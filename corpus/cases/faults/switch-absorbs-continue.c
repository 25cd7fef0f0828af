// expect: exit 0
int main() {
    for (int i = 0; i < 1; i++) {
        switch (i) {
            case 0: continue;
        }
        return 1;
    }
    return 0;
}
