// What is noted about a run, over all its schedules.
#pragma once

#include "languages/clight/oracle/rules.hpp"
#include "languages/clight/oracle/writers.hpp"
#include "languages/common/gen/reducers.hpp"
#include "languages/common/oracle/recorder.hpp"

namespace pmc::languages::clight {

struct Journal {
    Recorder& recorder;
    /// May be null.
    Values* values = nullptr;
    /// The depth in a trace of the steps that no other thread can see. Absent: they are left out.
    std::optional<std::size_t> local_depth;

    /// The last rule that was tried.
    RuleId rule = RuleId::Stop;
    Span span;
    /// The first step that Clight defines and C does not. The run goes on, as it may yet get stuck.
    std::optional<Obstacle> untranslatable;
    Writers writers;

    void fire(RuleId fired, Span where) {
        rule = fired;
        if (!where.nowhere()) span = where;
        recorder.fire(rule, span);
    }
    void doubt(std::string reason) {
        if (!untranslatable) untranslatable = {std::move(reason), span};
    }
};

}  // namespace pmc::languages::clight
