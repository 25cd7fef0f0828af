#include "support/process/signal_names.hpp"

#include <array>

namespace pmc {

std::optional<std::string_view> signal_abbreviation(int signal) {
    static constexpr auto from_one = std::to_array<std::string_view>(
        {"HUP",  "INT",    "QUIT", "ILL",   "TRAP", "ABRT", "BUS",  "FPE",
         "KILL", "USR1",   "SEGV", "USR2",  "PIPE", "ALRM", "TERM", "STKFLT",
         "CHLD", "CONT",   "STOP", "TSTP",  "TTIN", "TTOU", "URG",  "XCPU",
         "XFSZ", "VTALRM", "PROF", "WINCH", "POLL", "PWR",  "SYS"});
    if (signal < 1 || signal > std::ssize(from_one)) return std::nullopt;
    return from_one[static_cast<std::size_t>(signal - 1)];
}

}  // namespace pmc
