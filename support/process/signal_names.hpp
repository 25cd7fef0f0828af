// The names of Linux's signals. glibc has `sigabbrev_np` only since version 2.32.
#pragma once

#include <optional>
#include <string_view>

namespace pmc {

/// Such as "SEGV". Absent for a real-time signal.
std::optional<std::string_view> signal_abbreviation(int signal);

}  // namespace pmc
