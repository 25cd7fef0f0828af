// An explicit-state model checker. It searches all schedules breadth first, and remembers the
// fingerprint of each state so that it expands no state twice. It collects the behaviours of the
// final states, and keeps the graph of states for the check for fair cycles.
#pragma once

#include <deque>
#include <map>
#include <unordered_map>

#include "languages/clight/oracle/fairness.hpp"

namespace pmc::languages::clight {

class Explorer {
  public:
    using State = std::uint32_t;

    Explorer(const Unit& unit, Model model, Journal& journal)
        : unit_(unit), model_(model), journal_(journal) {}

    /// Throws Stuck if any schedule gets stuck.
    void explore();

    /// Every behaviour that was found, with the state in which it ends.
    [[nodiscard]] const std::map<Behaviour, State>& behaviours() const { return behaviours_; }
    [[nodiscard]] std::size_t states() const { return arrivals_.size(); }
    [[nodiscard]] bool may_hang() const { return has_fair_cycle(graph_); }
    /// A shortest schedule that leads to the state.
    [[nodiscard]] std::vector<Move> schedule_to(State state) const;
    /// The schedule that was tried last. After `explore` has thrown, it leads to where the run got
    /// stuck.
    [[nodiscard]] std::vector<Move> last_schedule() const;

  private:
    /// The move by which a state was first reached.
    struct Arrival {
        State from = 0;
        Move move;
    };
    struct Waiting {
        Machine machine;
        State state = 0;
        std::uint64_t words = 0;
    };

    /// Makes the move, and returns whether it led to a new state.
    bool follow(const Waiting& from, Move move);
    State visit(Machine machine);

    const Unit& unit_;
    Model model_;
    Journal& journal_;
    std::unordered_map<Fingerprint, State, Fingerprint::Hash> visited_;
    std::deque<Waiting> frontier_;
    std::uint64_t frontier_words_ = 0;
    std::vector<Arrival> arrivals_;
    std::optional<Arrival> last_;
    StateGraph graph_;
    std::map<Behaviour, State> behaviours_;
};

}  // namespace pmc::languages::clight
