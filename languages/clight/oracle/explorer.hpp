// Searches all schedules, breadth first, and visits no state twice.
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

    /// Throws Stuck if any schedule does.
    void explore();

    /// Each with the state in which it ends.
    [[nodiscard]] const std::map<Behaviour, State>& behaviours() const { return behaviours_; }
    [[nodiscard]] std::size_t states() const { return arrivals_.size(); }
    [[nodiscard]] bool may_hang() const { return has_fair_cycle(graph_); }
    /// A shortest one.
    [[nodiscard]] std::vector<Move> schedule_to(State state) const;
    /// After `explore` has thrown.
    [[nodiscard]] std::vector<Move> last_schedule() const;

  private:
    struct Arrival {
        State from = 0;
        Move move;
    };
    struct Waiting {
        Machine machine;
        State state = 0;
        std::uint64_t words = 0;
    };

    /// Whether it led to a new state.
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
