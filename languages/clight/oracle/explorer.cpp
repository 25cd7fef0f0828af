#include "languages/clight/oracle/explorer.hpp"

namespace pmc::languages::clight {

void Explorer::explore() {
    Machine first(unit_, model_);
    first.start(journal_);
    visit(std::move(first));
    while (!frontier_.empty()) {
        const Waiting next = std::move(frontier_.front());
        frontier_.pop_front();
        frontier_words_ -= next.words;
        // If a thread is paused in a long loop, follow only its move. Once that leads to a known
        // state, the loop is spinning, so the other moves must be followed too.
        const std::optional<Move> alone = next.machine.private_move();
        if (alone && follow(next, *alone)) continue;
        for (const Move move : next.machine.moves()) {
            if (move != alone) follow(next, move);
        }
    }
}

bool Explorer::follow(const Waiting& from, Move move) {
    last_ = {from.state, move};
    Machine machine = from.machine;
    machine.make(move, journal_);
    const std::size_t known = states();
    graph_.edges.push_back({from.state, visit(std::move(machine)), move});
    return states() > known;
}

Explorer::State Explorer::visit(Machine machine) {
    constexpr std::uint64_t most_waiting_words = std::uint64_t{32} << 20;
    const Fingerprint hash = machine.fingerprint();
    // Copying and hashing a word takes about as long as a rule.
    journal_.recorder.spend(hash.words(), journal_.span);
    const auto [entry, is_new] = visited_.try_emplace(hash, static_cast<State>(states()));
    const State state = entry->second;
    if (!is_new) return state;
    arrivals_.push_back(last_.value_or(Arrival{}));
    std::uint32_t& empty = graph_.empty_buffers.emplace_back();
    for (std::size_t number = 0; number < machine.threads().size(); ++number)
        empty |= (machine.threads()[number].buffer.empty() ? 1U : 0U) << number;
    if (machine.behaviour().status) {
        behaviours_.emplace(machine.behaviour(), state);
        return state;
    }
    if ((frontier_words_ += hash.words()) > most_waiting_words)
        throw Stuck{Outcome::Limit, {"its schedules have too many states to keep"}};
    frontier_.push_back({std::move(machine), state, hash.words()});
    return state;
}

std::vector<Move> Explorer::schedule_to(State state) const {
    std::vector<Move> schedule;
    for (; state != 0; state = arrivals_[state].from) schedule.push_back(arrivals_[state].move);
    std::ranges::reverse(schedule);
    return schedule;
}

std::vector<Move> Explorer::last_schedule() const {
    if (!last_) return {};
    std::vector<Move> schedule = schedule_to(last_->from);
    schedule.push_back(last_->move);
    return schedule;
}

}  // namespace pmc::languages::clight
