#include "core/course_conventions.hpp"

namespace pmc {

std::optional<int> CourseConventions::signal_for(const Ending& ending) const {
    const auto* thrown = std::get_if<Thrown>(&ending);
    for (const Trap& trap : traps) {
        if (thrown != nullptr && thrown->name == trap.exception) return trap.signal;
    }
    return std::nullopt;
}

std::string CourseConventions::heading(const Evaluation& evaluation) const {
    return heading_format ? heading_format->write(evaluation) : "";
}

std::optional<Claim> CourseConventions::claim_in(std::string_view text) const {
    return heading_format ? heading_format->read(text) : std::nullopt;
}

}  // namespace pmc
