// expect: uncaught rax 15
// Names of registers, labels, the runtime and the C library.
int rax = 1;
int L1 = 2;
int stderr = 3;
int handlers = 4;
int word;

int malloc(int strings) { return strings; }
int fflush(int result) { return 0; }
int exit(int t0) { return 0; }
int fprintf() { return 0; }
int longjmp() { return 0; }
int _start(int setjmp) { return setjmp; }

int main() {
    puts("ok");
    exit(1);
    throw rax(rax + L1 + stderr + handlers + word + malloc(_start(5)));
}
