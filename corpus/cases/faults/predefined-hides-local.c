// expect: exit 3
int main() {
    int BSIZE = 3;
    return BSIZE;
}
