#include "languages/clight/oracle/stepper.hpp"

#include "languages/clight/oracle/state_text.hpp"

namespace pmc::languages::clight {

void Stepper::run() {
    while (!thread_.pending) {
        switch (thread_.focus) {
        case Focus::Statement: statement(*thread_.stmt); break;
        case Focus::Expression: expression(*thread_.expr); break;
        case Focus::Place: place(*thread_.expr); break;
        case Focus::Value:
            if (const Frame top = thread_.frames.back(); top.expr != nullptr) {
                value_in_expression(top);
            } else {
                value_in_statement(top);
            }
            break;
        case Focus::Arguments: enter(); break;
        case Focus::Allocate: allocate(); break;
        case Focus::Bind: bind(); break;
        case Focus::External:
            fire(RuleId::ExternalRet, {});
            evaluate(nullptr, Focus::Outcome);
            break;
        case Focus::Outcome: outcome(); break;
        case Focus::Ended: return;
        }
    }
}

void Stepper::trace() {
    Recorder& recorder = journal_.recorder;
    const auto admitted = recorder.add_judgement(*journal_.local_depth, journal_.span);
    if (!admitted) return;
    Judgement& judgement = recorder.judgement(*admitted);
    judgement.rule = recorder.name_of(journal_.rule);
    judgement.subject = StateText(unit_, memory_, recorder).state(thread_, number_);
}

}  // namespace pmc::languages::clight
