// Collects context coverage, as an observer of the interpreter. A context needs the outer rule,
// which is known only after its premises have run. So each concluded judgement is pushed on
// `premises_`, and is turned into a context when its parent concludes.
//
// A campaign runs every program under this observer, so it is all in line.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "oracle/run.hpp"
#include "oracle/trace/null_observer.hpp"

namespace pmc::oracle {

// The interpreter knows its observer's type, so these functions hide those of the base on purpose.
// NOLINTBEGIN(bugprone-derived-method-shadowing-base-method)
class ContextObserver : public NullObserver {
  public:
    explicit ContextObserver(Run& run);

    void enter(const Term& term) {
        if (muted_) return;
        Frame& frame = frames_.emplace_back();
        frame.premises_from = static_cast<std::uint32_t>(premises_.size());
        frame.links_from = static_cast<std::uint32_t>(links_.size());
        frame.position = term.premise;
        frame.is_block = term.form == Form::Block;
    }

    void axiom(const Term& term, RuleId rule, Value /*value*/) {
        if (!muted_) premises_.push_back(premise_number(term.premise, rule, chi_.flag));
    }

    void proceed(RuleId rule, const Term& /*rest*/) {
        if (muted_) return;
        Frame& frame = frames_.back();
        attribute_premises(frame, rule);
        if (frame.is_chain) {
            link(frame, rule);
        } else {
            frame.is_chain = true;
            frame.first_rule = rule;
        }
        frame.latest_rule = rule;
    }

    void conclude(RuleId rule, Value /*value*/) {
        if (muted_) return;
        const Frame& frame = frames_.back();
        attribute_premises(frame, rule);
        if (frame.is_chain) {
            conclude_chain(rule);
        } else {
            premises_.push_back(premise_number(frame.position, rule, chi_.flag));
        }
        frames_.pop_back();
    }

    void operate(const Term& term, Value /*left*/, Value /*right*/, Value /*result*/) {
        if (!muted_) premises_.push_back(premise_number(2, term.operation, Flag::Nil));
    }
    void mute(bool muted) { muted_ = muted; }
    void report(Evaluation& evaluation) const;

  private:
    struct Frame {
        std::uint32_t premises_from = 0;
        std::uint32_t links_from = 0;
        std::uint8_t position = 0;
        bool is_block = false;
        /// Whether `proceed` has linked several rules, from `first_rule` to `latest_rule`.
        bool is_chain = false;
        RuleId first_rule{};
        RuleId latest_rule{};
    };

    /// A context's number is the sum of a part for its rule, and this part for its premise.
    static std::uint32_t premise_number(std::size_t position, RuleId rule, Flag flag) {
        return context_number(RuleId{}, position, rule, flag);
    }
    void mark_covered(std::uint32_t context) {
        covered_[context / 64] |= std::uint64_t{1} << (context % 64);
    }
    /// Records the contexts of the frame's pending premises, now that their rule is known.
    void attribute_premises(const Frame& frame, RuleId rule) {
        const std::uint32_t outer = context_number(rule, 0, RuleId{}, Flag::Nil);
        for (; premises_.size() > frame.premises_from; premises_.pop_back())
            mark_covered(outer + premises_.back());
    }
    /// Notes that `rule` concludes the last premise of the chain's latest rule.
    void link(const Frame& frame, RuleId rule) {
        const std::uint32_t context =
            context_number(frame.latest_rule, tail_premise, rule, Flag::Nil);
        if (std::find(links_.begin() + frame.links_from, links_.end(), context) == links_.end())
            links_.push_back(context);
    }
    void conclude_chain(RuleId rule);

    const Raised& chi_;
    bool muted_ = false;
    std::vector<Frame> frames_;
    std::vector<std::uint32_t> premises_;
    /// The contexts of the open chains, with the flag nil. The real flag is known only when a chain
    /// ends.
    std::vector<std::uint32_t> links_;
    std::array<std::uint64_t, context_count / 64 + 1> covered_{};
};
// NOLINTEND(bugprone-derived-method-shadowing-base-method)

}  // namespace pmc::oracle
