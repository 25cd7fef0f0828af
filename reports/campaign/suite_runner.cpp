#include "reports/campaign/suite_runner.hpp"

#include <fmt/format.h>

#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

constexpr std::string_view runner_script = R"sh(#!/bin/sh
# Runs the programs beside this file through a compiler. Each must print what its .stdout file
# holds, and end as its `expect:` line says. Nothing here is sandboxed.
#
#     ./run.sh PATH [FLAG]...                a compiler that is called as `PATH @FLAGS@prog@EXT@`
#     ./run.sh 'COMMAND {src} -o {exe}'      any other compiler
#     ./run.sh 'COMMAND {src}'               an interpreter
#
# TIMEOUT is the seconds allowed for each build and each run; the default is 20.
# The status is 0 if all pass, 1 if one fails, and 2 for a wrong call.

if [ $# -eq 0 ] || [ "$1" = --help ] || [ "$1" = -h ]; then
    sed -n '2,10s/^# \{0,1\}//p' "$0" >&2
    exit 2
fi
suite=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd) || exit 2
limit=${TIMEOUT:-20}
case $* in
*'{src}'*)
    template=$(printf '%s\n' "$*" | sed -e "s/['\"]\({[a-z]*}\)['\"]/\1/g" \
        -e 's/{src}/"$1"/g' -e 's/{exe}/"$2"/g') ;;
*)
    template=
    compiler=$(command -v -- "$1") && [ -f "$compiler" ] && [ -x "$compiler" ] ||
        { echo "run.sh: the compiler '$1' is no executable file" >&2; exit 2; }
    case $compiler in /*) ;; *) compiler=$PWD/$compiler ;; esac
    shift ;;
esac

scratch=$(mktemp -d) || exit 2
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM HUP
work=$scratch/work
# Keeps a program that prints for ever from filling the disk.
ulimit -f 200000

limited() { timeout -k 1 "$limit" "$@" </dev/null; }

compile() {
    if [ -n "$template" ]; then
        limited sh -c "$template" sh "$work/prog@EXT@" "$work/prog"
    else
        (cd "$work" && limited "$compiler" "$@" @FLAGS@prog@EXT@)
    fi
}

# Leaves the program as $work/prog. A compiler's own status says little, so it is ignored.
build() {
    compile "$@"
    for name in prog.out a.out prog.exe; do
        [ -s "$work/prog" ] || { [ -s "$work/$name" ] && mv "$work/$name" "$work/prog"; }
    done
    for name in prog.s prog.asm prog@EXT@.s; do
        [ -s "$work/prog" ] ||
            { [ -s "$work/$name" ] && gcc -no-pie -x assembler "$work/$name" @RUNTIME@-o "$work/prog"; }
    done
    [ -s "$work/prog" ]
}

# Prints what is wrong with the program $source, if anything is.
judge() {
    rm -rf "$work" && mkdir "$work" && cp "$source" "$work/prog@EXT@" || { echo "cannot copy it"; return; }
    expected=$(sed -n -e '1,2s|^// expect: ||p' "$source" | sed -e 's/^exit //'@TRAPS@)
    if [ "$expected" = rejected ]; then
        compile "$@" >"$scratch/log" 2>&1 && echo "it is ill-formed, but the compiler's status is 0"
        return
    elif [ -n "$template" ] && [ "${template#*'"$2"'}" = "$template" ]; then
        limited sh -c "$template" sh "$work/prog@EXT@" >"$scratch/output"
    elif build "$@" >"$scratch/log" 2>&1; then
        (cd "$work" && limited ./prog >"$scratch/output")
    else
        echo "it does not build"
        tail -n 5 "$scratch/log" | cut -c 1-200 | tr -cd '\n -~' | sed 's/^/    /'
        return
    fi
    status=$?
    if [ "$status" != "$expected" ]; then
        echo "the status is $status, not $expected (124 can be a timeout, and 139 a crash)"
    elif ! cmp -s "${source%.*}.stdout" "$scratch/output"; then
        echo "the output differs"
        diff -a "${source%.*}.stdout" "$scratch/output" | head -n 6 | cut -c 1-200 |
            tr -cd '\n -~' | sed 's/^/    /'
    fi
}

passed=0 failed=0
for source in "$suite"/*@EXT@; do
    [ -f "${source%.*}.stdout" ] || continue
    complaint=$(judge "$@" 2>/dev/null)
    if [ -z "$complaint" ]; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        printf 'FAIL %s: %s\n' "${source##*/}" "$complaint"
    fi
done
echo "$passed passed, $failed failed"
[ $((passed + failed)) -gt 0 ] || exit 2
[ "$failed" -eq 0 ]
)sh";

}  // namespace

std::string suite_runner(std::string_view extension, const CourseConventions& conventions) {
    std::string flags;
    for (const std::string& flag : conventions.flags) flags += shell_word(flag) + " ";
    std::string traps;
    for (const CourseConventions::Trap& trap : conventions.traps)
        traps += fmt::format(" -e 's/^uncaught {}$/{}/'", trap.exception, 128 + trap.signal);
    std::string script = replace_all(runner_script, "@EXT@", extension);
    script = replace_all(replace_all(script, "@FLAGS@", flags), "@TRAPS@", traps);
    return replace_all(script, "@RUNTIME@",
                       conventions.runtime.empty() ? "" : R"(-x c "$suite/runtime.c" )");
}

}  // namespace pmc::reports
