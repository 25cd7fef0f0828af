#include "cli/manual.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "languages/registry.hpp"
#include "support/text/text.hpp"

namespace pmc::cli {
namespace {

constexpr std::string_view man_opening = R"(.SH NAME
pmc, pmc\-diff \- test compilers against a formal semantics
.SH SYNOPSIS
.B pmc
.I COMMAND
.RI [ ARGUMENT ]...
.br
.B pmc\-diff
.RI [ OPTION ]...
.IR FILE ...
.SH DESCRIPTION
pmc runs a program under an oracle, which follows the rules of its language, and through a compiler.
It compares output, exit flag and final memory, and shrinks a program on which the two differ.
.B pmc\-diff
is short for
.BR "pmc diff" .
.SH COMMANDS
)";

constexpr std::string_view man_closing = R"(.SH EXIT STATUS
.TP
0
Done, and no mismatch. For grade: every submission was graded, whatever its score.
.TP
1
A mismatch.
.TP
2
A wrong call, a file that cannot be read or is not well\-formed, or a missing tool.
.TP
3
For diff only: no mismatch, but the oracle gave no verdict.
.PP
.B pmc run
ends as the program does.
.SH ENVIRONMENT
.TP
.B TMPDIR
Where programs are built and run. The default is /tmp.
.TP
.B NO_COLOR
Turns colour off.
.SH EXAMPLES
.TP
.B pmc fuzz \-\-backend ./mcc \-\-time 60s
Look for bugs in a compiler that is called as \fB./mcc prog.c\fR.
.TP
.B pmc\-diff \-\-backend ./mcc \-\-shrink prog.c
Find out why it gets one program wrong.
.SH SEE ALSO
The manual, in share/doc/pmc/docs under the prefix where pmc is installed.
)";

constexpr std::string_view completion_script = R"sh(# Written by `pmc help --bash-completion`.
_pmc() {
    local word=$2 before=$3 command=${COMP_WORDS[1]} flags='' choices=''
    [[ $1 == *pmc-diff ]] && command=diff
    # Bash takes the sign in --flag=value for a word.
    [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD - 2]}
    case $command in
@FLAGS@    esac
    case $before in
@VALUES@    esac
    if [[ $1 != *pmc-diff ]] && { ((COMP_CWORD == 1)) || [[ $command == help ]]; }; then
        choices='@COMMANDS@ help --help --version'
    elif [[ -z $choices && $word == -* ]]; then
        choices=$flags
    fi
    # With no match, bash offers files.
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _pmc pmc pmc-diff
)sh";

std::string roff(std::string_view text) {
    std::string escaped;
    while (const auto next = first_character(text)) {
        if (next->code == '\\') {
            escaped += "\\e";
        } else if (next->code == '-') {
            escaped += "\\-";
        } else if (next->code == '\n') {
            escaped += ' ';
        } else if (next->code > '~') {
            escaped += fmt::format("\\[u{:04X}]", static_cast<std::uint32_t>(next->code));
        } else {
            escaped += text.front();
        }
        text.remove_prefix(next->bytes);
    }
    // roff would read a line that starts with a dot or an apostrophe as a request.
    return "\\&" + escaped;
}

std::string man_section(const Synopsis& command) {
    std::string call = "pmc " + command.name + " [OPTION]...";
    std::string list;
    for (const Synopsis::Argument& argument : command.arguments) {
        if (argument.flags.empty()) {
            call += fmt::format(" {}{}",
                                argument.required ? argument.value : "[" + argument.value + "]",
                                argument.repeats ? "..." : "");
        }
        list += fmt::format(".TP\n\\fB{}\\fR{}\\fI{}\\fR\n{}\n", roff(join(argument.flags, ", ")),
                            argument.flags.empty() ? "" : " ", roff(argument.value),
                            roff(argument.help));
    }
    return fmt::format(".SS \"{}\"\n{}\n{}", roff(call),
                       roff(command.summary + ". " + command.footer), list);
}

/// The values to complete, keyed by their flags in the form of a bash `case` pattern.
std::map<std::string, std::set<std::string>> known_values() {
    std::map<std::string, std::set<std::string>> values{
        {"-b | --backend", {"native", "gcc", "gcc-O2", "clang", "clang-O2", "tcc"}},
        {"--fail-on", {"any", "new"}}};
    for (const LanguageFamily& family : languages::families()) {
        values["--language"].emplace(family.name);
        for (const auto& dialect : family.dialects) {
            values["--dialect"].emplace(dialect->dialect);
            for (const FaultInfo& fault : dialect->backends->faults()) {
                values["--fault"].insert(fault.name);
                values["-b | --backend"].insert(std::string(fault_prefix) + fault.name);
            }
        }
    }
    return values;
}

}  // namespace

std::string man_page(std::span<const Synopsis> commands) {
    std::string page = fmt::format(".TH PMC 1 \"\" \"pmc {}\"\n{}", PMC_VERSION, man_opening);
    for (const Synopsis& command : commands) page += man_section(command);
    return page.append(man_closing);
}

std::string bash_completion(std::span<const Synopsis> commands) {
    std::vector<std::string> names;
    std::string flag_cases;
    for (const Synopsis& command : commands) {
        names.push_back(command.name);
        std::vector<std::string> flags;
        for (const Synopsis::Argument& argument : command.arguments)
            flags.insert(flags.end(), argument.flags.begin(), argument.flags.end());
        flag_cases += fmt::format("    {}) flags='{}' ;;\n", command.name, join(flags, " "));
    }
    std::string value_cases;
    for (const auto& [flags, values] : known_values()) {
        value_cases += fmt::format("    {}) choices='{}' ;;\n", flags,
                                   join({values.begin(), values.end()}, " "));
    }
    return replace_all(
        replace_all(replace_all(completion_script, "@FLAGS@", flag_cases), "@VALUES@", value_cases),
        "@COMMANDS@", join(names, " "));
}

}  // namespace pmc::cli
