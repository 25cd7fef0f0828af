"""Makes a Moodle download of 40 correct compilers, each handed in another way.

Work is a dict from a path to its contents. A name that ends in `*` has the run bit. Wherever a
stale product or an earlier attempt lies beside the sources, it is a compiler that does not work.
Grading the class takes gcc, make, cmake, ocamlopt, dune and cargo.
"""

import gzip
import io
import json
import shlex
import struct
import subprocess
import tarfile
import tempfile
import time
import unicodedata
import zipfile
import zlib
from pathlib import Path

MACH_O = b"\xcf\xfa\xed\xfe\x0c\0\0\x01" + bytes(2000)
BROKEN = "#!/bin/sh\necho 'an old version' >&2\nexit 1\n"
YESTERDAY = time.time() - 86400


def entries(work):
    for name, contents in work.items():
        data = contents.encode() if isinstance(contents, str) else contents
        yield name.rstrip("*"), 0o755 if name.endswith("*") else 0o644, data


def within(folder, work):
    return {f"{folder}/{name}": contents for name, contents in work.items()}


def as_zip(work, windows=False):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, mode, data in entries(work):
            entry = zipfile.ZipInfo(name.replace("/", "\\") if windows else name, time.localtime(YESTERDAY)[:6])
            entry.create_system, entry.external_attr = (0, 0x20) if windows else (3, (0o100000 | mode) << 16)
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def as_tar(work, compression="gz", date=YESTERDAY):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode=f"w:{compression}") as archive:
        for name, mode, data in entries(work):
            entry = tarfile.TarInfo(name)
            entry.mode, entry.size, entry.mtime = mode, len(data), date
            archive.addfile(entry, io.BytesIO(data))
    return out.getvalue()


def as_rar(work):
    """RAR 4 without compression, since no free tool writes the format."""
    def block(kind, flags, fields):
        head = struct.pack("<BHH", kind, flags, 7 + len(fields)) + fields
        return struct.pack("<H", zlib.crc32(head) & 0xFFFF) + head

    out = b"Rar!\x1a\x07\0" + block(0x73, 0, bytes(6))
    for name, _, data in entries(work):
        path = name.replace("/", "\\").encode()
        fields = struct.pack("<IIBIIBBHI", len(data), len(data), 2, zlib.crc32(data), 0x58210000, 20, 0x30, len(path), 0x20)
        out += block(0x74, 0x8000, fields + path) + data
    return out + block(0x7B, 0x4000, b"")


def made_by(command, work, product):
    with tempfile.TemporaryDirectory() as folder:
        for name, mode, data in entries(work):
            file = Path(folder, name)
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(data)
            file.chmod(mode)
        subprocess.run(command, shell=True, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        return Path(folder, product).read_bytes()


def as_7z(work):
    return made_by("cmake -E tar cf .7z --format=7zip *", work, ".7z")


def crlf(work):
    return {name.rstrip("*"): text.replace("\n", "\r\n") for name, text in work.items()}


def ways_to_hand_in(compiler):
    """`compiler` is the command that each submission calls, less the source file."""
    words = ", ".join(json.dumps(word, ensure_ascii=False) for word in compiler)
    script = f'#!/bin/sh\nexec {shlex.join(compiler)} "$1"\n'
    main_c = ("#include <unistd.h>\n"
              f"int main(int c, char** v) {{ char* w[] = {{{words}, v[1], 0}}; return execv(w[0], w); }}\n")
    main_ml = (f"let () = exit (Sys.command ({json.dumps(shlex.join(compiler) + ' ', ensure_ascii=False)}"
               " ^ Filename.quote Sys.argv.(1)))\n")
    main_rs = (f"fn main() {{ let w = [{words}];\n"
               "let ended = std::process::Command::new(w[0]).args(&w[1..]).args(std::env::args().skip(1)).status();\n"
               "std::process::exit(ended.unwrap().code().unwrap_or(1)) }\n")
    make = {"main.c": main_c, "Makefile": "mcc: main.o\n\tgcc -o mcc \\\n\t  main.o\nmain.o: main.c\n\tgcc -c main.c\n"}
    ocaml = {"main.ml": main_ml, "Makefile": "mcc: main.cmx\n\tocamlopt -o mcc main.cmx\nmain.cmx: main.ml\n\tocamlopt -c main.ml\n"}
    shell = {"main.c": main_c, "build.sh*": "#!/bin/sh\nset -e\nmkdir -p bin\ngcc main.c -o bin/compiler\n"}
    cmake = {"src/main.c": main_c, "src/check.c": "int main() { return 0; }\n",
             "CMakeLists.txt": "cmake_minimum_required(VERSION 3.10)\nproject(p C)\n"
                               "add_executable(zinc src/main.c)\nadd_executable(unit_tests src/check.c)\n"}
    dune = {"dune-project": "(lang dune 2.0)\n", "bin/main.ml": main_ml, "bin/dune": "(executable (name main))\n",
            "test/all.ml": "let () = ()\n", "test/dune": "(test (name all))\n"}
    cargo = {"Cargo.toml": '[package]\nname = "oxide"\nversion = "0.1.0"\nedition = "2018"\n',
             "src/main.rs": main_rs, "build.rs": "fn main() {}\n"}
    old = {**make, "main.c": "int main() { return 1; }\n"}
    old_binary, old_object = (made_by("make", old, name) for name in ["mcc", "main.o"])
    cache = "CMAKE_HOME_DIRECTORY:INTERNAL=/Users/me/p\nCMAKE_CACHEFILE_DIR:INTERNAL=/Users/me/p/build\n"
    project = within("projet", make)
    report = {"rapport.pdf": "%PDF-1.4\n"}
    return {
        "loose files": make,
        "a zip": {"projet.zip": as_zip(project)},
        "a tar.gz beside a report": {"projet.tar.gz": as_tar(project), **report},
        "a tar.xz beside a Word file": {"p.tar.xz": as_tar(make, "xz"), "r.docx": as_zip({"[Content_Types].xml": ""})},
        "a tar.bz2 beside a zip of tests": {"p.tar.bz2": as_tar(make, "bz2"), "tests.zip": as_zip({"Makefile": "all:\n"})},
        "a 7z": {"projet.7z": as_7z(project)},
        "a rar": {"projet.rar": as_rar(project)},
        "a tar.gz in a zip": {"rendu.zip": as_zip({"projet.tar.gz": as_tar(project), **report})},
        "a zip in a 7z in a tar": {"a.tar": as_tar({"b.7z": as_7z({"c.zip": as_zip(project)})}, "")},
        "two attempts": {"projet.zip": as_zip(old), "projet (1).zip": as_zip(make)},
        "a folder for each attempt": {"v9/p.tgz": as_tar(old), "v10/p.tgz": as_tar(make)},
        "a name that a browser numbered": {"projet.tar(1).gz": as_tar(project)},
        "no ending": {"download": as_zip(project)},
        "a tar.gz called .zip": {"projet.zip": as_tar(project)},
        "compressed twice": {"projet.tar.gz": gzip.compress(as_tar(project))},
        "a zip from macOS": {"Archive.zip": as_zip({**project, "__MACOSX/projet/._Makefile": b"\0\5\26\7"})},
        "a zip with backslashes": {"projet.zip": as_zip(within("Mon projet/src", make), windows=True)},
        "a zip of ../projet": {"projet.zip": as_zip(within("..", project))},
        "a report with its own makefile": {"p.zip": as_zip({**project, "rapport/Makefile": "all:\n\tpdflatex r\n"})},
        "a Mach-O mcc": {"p.tgz": as_tar({**make, "main.o": MACH_O, "mcc*": MACH_O})},
        "an old object": {"p.tgz": as_tar({**make, "main.o": old_object})},
        "an old binary with the sources' time": {"p.zip": as_zip({**make, "main.o": old_object, "mcc*": old_binary})},
        "an old script": {"p.zip": as_zip({**make, "mcc*": BROKEN})},
        "old OCaml objects": {"p.zip": as_zip({**ocaml, "main.cmx": "Caml1999Y011", "main.cmi": "Caml1999I011", "main.o": MACH_O})},
        "times in the future": {"p.tgz": as_tar({**make, "mcc*": old_binary}, date=time.time() + 1e8)},
        "an old binary above the sources": {"p.zip": as_zip({**within("src", make), "mcc*": old_binary})},
        "an object with no source": {"p.zip": as_zip({"given.o": made_by("make", make, "main.o"),
                                                      "Makefile": "mcc: given.o\n\tgcc -o mcc given.o\n"})},
        "a binary with no sources": {"mcc": made_by("make", make, "mcc")},
        "a script with CRLF": crlf({"mcc": script}),
        "a script that calls what is built": {"p.zip": as_zip({**shell, "mcc": '#!/bin/sh\nexec "${0%/*}/bin/compiler" "$1"\n',
                                                               "bin/compiler*": old_binary})},
        "a makefile with CRLF": {"p.zip": as_zip(crlf(make), windows=True)},
        "a makefile that runs a Windows script": {"p.zip": as_zip(crlf({
            "main.c": main_c, "tools/cc.sh": "#!/bin/sh\ngcc main.c -o mcc\n", "Makefile": "all:\n\ttools/cc.sh\n"}), windows=True)},
        "build.sh": {"p.tgz": as_tar(shell)},
        "build.sh from Windows": {"p.rar": as_rar(crlf(shell))},
        "CMake": {"p.zip": as_zip(cmake)},
        "CMake with another machine's cache": {"p.zip": as_zip({
            **cmake, "build/CMakeCache.txt": cache, "build/zinc*": old_binary, "CMakeCache.txt": cache,
            "Makefile": "# CMAKE generated file: DO NOT EDIT!\nall:\n\t/opt/homebrew/bin/cmake\n"})},
        "dune": {"p.tgz": as_tar(within("compilo", dune))},
        "dune with an old _build": {"p.zip": as_zip({**dune, "_build/default/bin/main.exe*": MACH_O, "_build/log": ""})},
        "cargo": {"p.7z": as_7z(cargo)},
        "cargo with an old target": {"p.zip": as_zip({**cargo, "target/release/oxide*": MACH_O, "target/debug/mcc*": old_binary})},
    }


def make_class(folder, compiler):
    """Returns the download, and for each row that it should give, how that was handed in."""
    first_names = ["Élodie", "Jean", "Zoë", "Łukasz", "Inès", "Wei", "Søren", "Amir"]
    last_names = ["Martin", "Müller", "O'Brien", "Nguyễn", "Le Goff"]
    students = [f"{first} {last}" for first in first_names for last in last_names]
    students[-1] = students[0]
    download, rows = {}, {}
    for number, (student, (way, work)) in enumerate(zip(students, ways_to_hand_in(compiler).items(), strict=True), 101):
        spelling = unicodedata.normalize("NFD" if number % 2 else "NFC", student)
        download |= within(f"{spelling}_{number}_assignsubmission_file", work)
        rows[f"{student} ({number})" if students.count(student) > 1 else student] = way
    path = folder / "COMP-Projet-4711.zip"
    path.write_bytes(as_zip(download))
    return path, rows
