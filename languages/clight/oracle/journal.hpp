// What the oracle records about a run, over all its schedules. Machine states are copied during the
// search, so these records are kept outside them.
#pragma once

#include "languages/clight/oracle/rules.hpp"
#include "languages/clight/oracle/writers.hpp"
#include "languages/common/gen/reducers.hpp"
#include "languages/common/oracle/recorder.hpp"

namespace pmc::languages::clight {

struct Journal {
    Recorder& recorder;
    /// Collects the values of expressions for the shrinker. May be null.
    Values* values = nullptr;
    /// The trace depth for steps that no other thread can see. If it is absent, the trace leaves
    /// those steps out.
    std::optional<std::size_t> local_depth;

    /// The last rule that was tried.
    RuleId rule = RuleId::Stop;
    Span span;
    /// The first step that Clight defines and C does not. The run goes on after it, since a later
    /// step may still be undefined.
    std::optional<Obstacle> untranslatable;
    Writers writers;

    void fire(RuleId fired, Span where) {
        rule = fired;
        if (!where.nowhere()) span = where;
        recorder.fire(rule, span);
    }
    void mark_untranslatable(std::string reason) {
        if (!untranslatable) untranslatable = {std::move(reason), span};
    }
};

}  // namespace pmc::languages::clight
