#include "core/observation.hpp"

#include <fmt/format.h>

#include "support/match.hpp"
#include "support/process/signal_names.hpp"

namespace pmc {

std::string summary_of(const Ending& ending) {
    return match(
        ending, [](const Finished& finished) { return fmt::format("exit {}", finished.status); },
        [](const Thrown& thrown) {
            return thrown.value ? fmt::format("uncaught {} {}", thrown.name, *thrown.value)
                                : "uncaught " + thrown.name;
        },
        [](const Crashed& crashed) {
            const auto name = signal_abbreviation(crashed.signal);
            return name ? fmt::format("crash SIG{}", *name)
                        : fmt::format("crash signal {}", crashed.signal);
        },
        [](const TimedOut&) { return std::string("timeout"); },
        [](const Flooded&) { return std::string("endless output"); },
        [](const BuildFailed&) { return std::string("build failure"); },
        [](const Accepted&) { return std::string("accepted"); });
}

}  // namespace pmc
