#include "oracle/libc/comparator.hpp"

#include <array>
#include <utility>

namespace pmc::oracle {
namespace {

/// Marks the run as inside a comparator, and logs its stores in the journal, until the scope ends.
class CallbackScope {
  public:
    CallbackScope(Run& run, Callback callback, Journal& journal)
        : run_(run), outer_(std::exchange(run.callback, callback)), journal_(journal) {
        journal.outer = std::exchange(run.memory.journal, &journal);
    }
    CallbackScope(const CallbackScope&) = delete;
    CallbackScope& operator=(const CallbackScope&) = delete;
    ~CallbackScope() {
        run_.callback = outer_;
        run_.memory.journal = journal_.outer;
    }

  private:
    Run& run_;
    std::optional<Callback> outer_;
    Journal& journal_;
};

}  // namespace

Comparator::Comparator(LibcCall& call, Value function)
    : call_(call),
      run_(call.run),
      function_(function),
      dispute_(call.dispute(unspecified::comparisons)),
      journal_{.older_blocks = run_.memory.blocks_made()} {}

/// C reads the result as an `int`.
Comparator::Order Comparator::order_of(Value result) {
    const Value order = run_.arithmetic.as_int(result);
    const auto holds = [&](RuleId comparison) {
        const Value truth = run_.arithmetic.apply(comparison, order, Value{}, *run_.monitor.site);
        return run_.monitor.require(truth, 1, "the comparator's result") != 0;
    };
    if (holds(RuleId::LtTrue)) return Order::Less;
    return holds(RuleId::EqTrue) ? Order::Equal : Order::Greater;
}

Comparator::Answer Comparator::answer(Value left, Value right, Callback::Kind kind) {
    // A comparator call that is nested in a probe is a probe too.
    if (run_.is_probing()) kind = Callback::Kind::Probe;
    const CallbackScope scope(run_, {kind, dispute_}, journal_);
    const Value result = run_.call_back(function_, std::array{left, right});
    if (run_.raised()) return Exception{run_.chi.exception, result};
    return order_of(result);
}

Comparator::Answer Comparator::call(Value left, Value right) {
    const Answer given = answer(left, right, Callback::Kind::Call);
    run_.memory.dispute_changes(journal_, dispute_, Memory::Changes::Keep);
    return given;
}

Comparator::Answer Comparator::probe(Value left, Value right) {
    const Answer given = answer(left, right, Callback::Kind::Probe);
    run_.chi = {};
    run_.memory.dispute_changes(journal_, dispute_, Memory::Changes::Undo);
    return given;
}

void Comparator::run_probes(const LibcChoice& otherwise, const std::function<bool()>& probes) {
    if (run_.monitor.doubt().control) return;
    bool passed = false;
    if (!run_.run_unrecorded([&] { passed = probes(); })) {
        run_.memory.dispute_changes(journal_, dispute_, Memory::Changes::Undo);
        call_.depends_on(unspecified::comparisons);
    } else if (!passed) {
        call_.depends_on(otherwise);
    }
}

}  // namespace pmc::oracle
