#!/usr/bin/env python3
"""Runs the test suite of COCass through `pmc run`, `pmc cc` and `pmc-diff`.

usage: oracle_suite.py BUILD_FOLDER COCASS_FOLDER [cc] [run] [failures] [diff] [diff-cocass]

The suite's own Python files say what is right. They and the programs, some of which fork and send
signals, run on a copy, in a process namespace that can write nowhere else.
"""
import collections
import contextlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

COPY = Path("/tmp/suite")
NO_VERDICT = 125


def confine(build, suite, parts):
    shown = [word for folder in (build, suite, Path(__file__).resolve().parent)
             for word in ("--ro-bind", folder, folder)]
    os.execvp("bwrap", ["bwrap", "--ro-bind", "/", "/", "--dev", "/dev", "--tmpfs", "/tmp", *shown,
                        "--unshare-pid", "--unshare-net", "--proc", "/proc", "--new-session",
                        "--die-with-parent", "--setenv", "PMC_SUITE_CONFINED", "1",
                        sys.executable, Path(__file__).resolve(), build, suite, *parts])


def call(*words):
    return subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, timeout=300,
                          encoding="utf-8", errors="replace", check=False)


def programs():
    """Each program's name, the names that its file in verify/ defines, and its runs."""
    for path in sorted(Path("verify").glob("*/*.py")):
        names = {}
        exec(path.read_text(), names)
        yield f"{path.parent.name}/{path.stem}", names, names["data" if "expect" in names else "cfg"]


def is_right(name, names, run):
    executable = f"./tests/{name}"
    if "expect" not in names:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.suppress(IndexError, ValueError):
            return bool(names["verify"](executable, *run))
        return False
    ran = call(executable, *run)
    # An assertion names its file as it was given, and the suite gives it without "./".
    seen = (ran.returncode, ran.stdout, ran.stderr.replace('("./tests/', '("tests/'))
    return seen == tuple(names["expect"](executable, *run))


def report(title, counts):
    print(title)
    for label, count in sorted(counts.items()):
        print(f"  {count:4}  {label}")
    return not any(label.startswith("WRONG") for label in counts)


def compiled():
    counts = collections.Counter()
    for name, names, runs in programs():
        built = call("pmc", "cc", f"tests/{name}.c").returncode == 0
        for run in runs:
            counts["right" if built and is_right(name, names, run) else f"WRONG {name}"] += 1
    return report("pmc cc", counts)


def evaluated():
    counts = collections.Counter()
    for name, names, runs in programs():
        if name.startswith("sys/"):
            continue
        stand_in = Path(f"tests/{name}")
        stand_in.write_text(f"#!/bin/sh\npmc run {shlex.quote(f'./tests/{name}.c')} -- \"$@\" 2>errors\n"
                            "status=$?; echo $status >status; cat errors >&2; exit $status\n")
        stand_in.chmod(0o755)
        for run in runs:
            right = is_right(name, names, run)
            reason = re.search(r"(undefined|unsupported|limit): .*", Path("errors").read_text())
            stuck = reason and int(Path("status").read_text()) == NO_VERDICT
            counts[f"{name}: {reason[0]}" if stuck else "right" if right else f"WRONG {name}"] += 1
    return report("pmc run, outside tests/sys", counts)


def compared(backend):
    counts = collections.Counter()
    for name, names, runs in programs():
        for run in runs if "expect" in names else [[]]:
            ran = call("pmc-diff", f"tests/{name}.c", "--backend", backend, "--", *run)
            first_line = (ran.stdout + ran.stderr).splitlines()[0]
            labels = {0: "agree", 3: "no mismatch; " + first_line.partition(": ")[2][:60]}
            counts[labels.get(ran.returncode, f"WRONG {first_line}")] += 1
    return report(f"pmc-diff --backend {backend}", counts)


def rejected():
    counts = collections.Counter()
    for path in sorted(Path("failures").glob("*.c")):
        marked = [number for number, line in enumerate(path.read_text().splitlines(), 1)
                  if "//!" in line]
        if not marked:
            continue
        ran = call("pmc", "cc", str(path))
        place = re.match(rf"{re.escape(str(path))}:(\d+):\d+", ran.stderr)
        right = ran.returncode == 2 and place and int(place[1]) in marked
        counts["rejected at a marked line" if right else f"WRONG {path}: {ran.stderr}"] += 1
    return report("failures/", counts)


def main():
    parts = {"cc": compiled, "run": evaluated, "failures": rejected,
             "diff": lambda: compared("native"), "diff-cocass": lambda: compared("./mcc")}
    if len(sys.argv) < 3 or not set(sys.argv[3:]) <= set(parts):
        sys.exit(__doc__)
    build, suite = (Path(word).resolve() for word in sys.argv[1:3])
    if "PMC_SUITE_CONFINED" not in os.environ:
        confine(build, suite, sys.argv[3:])
    os.environ["PATH"] = f"{build}:{os.environ['PATH']}"
    shutil.copytree(suite, COPY, ignore=shutil.ignore_patterns(".git"))
    os.chdir(COPY)
    sys.path.insert(0, str(COPY))
    passed = [parts[part]() for part in sys.argv[3:] or parts]
    sys.exit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
