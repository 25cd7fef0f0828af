#include "oracle/trace/context_observer.hpp"

#include <bit>

namespace pmc::oracle {

ContextObserver::ContextObserver(Run& run) : NullObserver(run), chi_(run.chi) {
    constexpr std::size_t usual_nesting = 64;
    frames_.reserve(usual_nesting);
    premises_.reserve(2 * usual_nesting);
    links_.reserve(usual_nesting);
}

void ContextObserver::conclude_chain(RuleId rule) {
    const Frame& frame = frames_.back();
    link(frame, rule);
    for (; links_.size() > frame.links_from; links_.pop_back())
        mark_covered(links_.back() + static_cast<std::uint32_t>(chi_.flag));
    const std::uint32_t premise = premise_number(frame.position, frame.first_rule, chi_.flag);
    // Each comparator call is a premise of the libc call. Drop repeats, so that the list stays
    // short.
    const bool repeats = frame.is_block && frames_.size() > 1 &&
                         premises_.size() > frames_[frames_.size() - 2].premises_from &&
                         premises_.back() == premise;
    if (!repeats) premises_.push_back(premise);
}

void ContextObserver::report(Evaluation& evaluation) const {
    constexpr std::size_t usual_contexts = 256;
    std::vector<std::uint32_t>& contexts = evaluation.coverage.contexts;
    contexts.reserve(usual_contexts);
    for (std::uint32_t word = 0; word < covered_.size(); ++word) {
        for (std::uint64_t bits = covered_[word]; bits != 0; bits &= bits - 1) {
            const std::uint32_t context =
                64 * word + static_cast<std::uint32_t>(std::countr_zero(bits));
            if (!is_idle_context(context)) contexts.push_back(context);
        }
    }
}

}  // namespace pmc::oracle
