// expect: exit 0
int g = 0x1100000000000000;

int main(int argc, char** argv) {
    int unwritten;
    int copy = unwritten;
    int x = 0x2200000000000000;
    char* heap = strdup("c");
    printf("%ld %ld %ld %ld %ld\n", *("ab" + 2) & BYTE, *(&g + 7) & BYTE, *(&x + 7) & BYTE,
           *(argv[0] + strlen(argv[0])) & BYTE, *heap & BYTE);
    return 0;
}
