#include "harness/campaign/backlog.hpp"

namespace pmc::harness {

std::optional<WaitingFailure> Backlog::add(WaitingFailure failure) {
    constexpr std::size_t most_waiting = 1500;
    // Every candidate that hangs costs a timeout, so another symptom of the same bug should go
    // first.
    const std::size_t weight = failure.suspect.symptom.kind == Symptom::Class::Timeout ? 3 : 1;
    const std::pair rank(failure.is_audit,
                         weight * failure.suspect.trial.program->complexity().size);
    waiting_.emplace(rank, std::move(failure));
    if (waiting_.size() <= most_waiting) return std::nullopt;
    return std::move(waiting_.extract(std::prev(waiting_.end())).mapped());
}

std::optional<WaitingFailure> Backlog::take(Audits audits) {
    if (waiting_.empty() || (audits == Audits::Left && waiting_.begin()->second.is_audit))
        return std::nullopt;
    return std::move(waiting_.extract(waiting_.begin()).mapped());
}

std::map<std::uint64_t, std::size_t> Backlog::unexplained() const {
    std::map<std::uint64_t, std::size_t> lines;
    for (const auto& [rank, failure] : waiting_) {
        if (!failure.is_audit) lines.emplace(failure.number, failure.lines);
    }
    return lines;
}

}  // namespace pmc::harness
