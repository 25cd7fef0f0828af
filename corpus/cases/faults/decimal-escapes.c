// expect: exit 27
int main() {
    return *"\033" & BYTE;
}
