#!/usr/bin/env python3
"""Times the oracle against `pmc cc`'s executables, and against itself on longer programs.

usage: oracle_speed.py BUILD_FOLDER

Each figure is the least processor time of three runs of the whole command.
"""
import os
import subprocess
import sys
import tempfile
from pathlib import Path

MOST_SLOWDOWN = 15
# Ten times the lines may cost this much more than ten times the time or memory.
SLACK = 1.5

PROGRAMS = {
    "sieve": """
int main() {
    int n = 1000000, count, composite = malloc(8 * n);
    for (int round = 0; round < 5; round++) {
        count = 0;
        for (int i = 0; i < n; i++) composite[i] = 0;
        for (int i = 2; i < n; i++) {
            if (composite[i]) continue;
            count++;
            for (int j = 2 * i; j < n; j += i) composite[j] = 1;
        }
    }
    printf("%ld\\n", count);
    return 0;
}
""",
    "Fibonacci": """
int fib(int n) { if (n < 2) return n; return fib(n - 1) + fib(n - 2); }
int main() { printf("%ld\\n", fib(35)); return 0; }
""",
    "exceptions": """
int check(int i) { if (i % 3) throw Odd(i); return i; }
int relay(int i) { int v = 0; try { v = check(i); } finally { v++; } return v; }
int main() {
    int sum = 0;
    for (int i = 0; i < 5000000; i++) {
        try { sum += relay(i); } catch (Odd x) { sum -= x; }
    }
    printf("%ld\\n", sum);
    return 0;
}
""",
}


def many_functions(lines):
    count = lines // 10
    text = "#define STEP(x) ((x) * 3 + 1)\n"
    for n in range(count):
        text += (f"int g{n} = {n};\nint f{n}(int a) {{\n    int s = 0;\n"
                 f"    for (int i = 0; i < 3; i++)\n        s += STEP(a + i);\n"
                 f"    try {{ if (s & 1) throw E(s); }}\n    catch (E x) {{ g{n} = x; }}\n"
                 f"    return (s + g{n}) % 1000;\n}}\n")
    calls = "".join(f"    t = f{n}(t);\n" for n in range(count))
    return f"{text}int main() {{\n    int t = 0;\n{calls}    printf(\"%ld\\n\", t);\n    return 0;\n}}\n"


def one_function(lines):
    body = "".join(f"    int v{n + 1} = (v{n} * 7 + {n}) % 1000;\n" for n in range(lines))
    return f"int main() {{\n    int v0 = 1;\n{body}    printf(\"%ld\\n\", v{lines});\n    return 0;\n}}\n"


def measure(*words):
    """Seconds, peak MiB and output."""
    runs = []
    for _ in range(3):
        with subprocess.Popen(words, stdout=subprocess.PIPE) as child:
            output = child.stdout.read()
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0:
            sys.exit(f"{words} ended with status {child.returncode}")
        runs.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output))
    return min(runs)


def against_native(pmc, source):
    passed = True
    for name, text in PROGRAMS.items():
        source.write_text(text)
        subprocess.run([pmc, "cc", source], check=True)
        native, _, expected = measure(source.with_suffix(""))
        oracle, _, output = measure(pmc, "run", source)
        if output != expected:
            sys.exit(f"{name}: the oracle prints {output}, and the executable {expected}")
        print(f"{name:15} oracle {oracle:.3f} s, executable {native:.3f} s: {oracle / native:.0f}×")
        passed &= oracle <= MOST_SLOWDOWN * native
    return passed


def growth(pmc, source):
    passed = True
    for make in (many_functions, one_function):
        figures = []
        for lines in (10_000, 100_000):
            source.write_text(make(lines))
            figures.append(measure(pmc, "run", source))
        (short_time, short_memory, _), (long_time, long_memory, _) = figures
        print(f"{make.__name__:15} 10,000 lines {short_time:.3f} s, {short_memory:.0f} MiB; "
              f"100,000 lines {long_time:.3f} s, {long_memory:.0f} MiB: "
              f"{long_time / short_time:.1f}× the time, {long_memory / short_memory:.1f}× the memory")
        passed &= max(long_time / short_time, long_memory / short_memory) <= 10 * SLACK
    return passed


def main():
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    pmc = Path(sys.argv[1]).resolve() / "pmc"
    with tempfile.TemporaryDirectory() as folder:
        passed = [part(pmc, Path(folder) / "prog.c") for part in (against_native, growth)]
    sys.exit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
