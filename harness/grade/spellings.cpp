#include "harness/grade/spellings.hpp"

#include <algorithm>

#include "support/text/text.hpp"

namespace pmc::harness::grade {
namespace {

Spelling spelling_of(Trial trial, const Speller& speller) {
    const Invocation& invocation = trial.expected.invocation;
    std::string work = trial.program->text() + quote(invocation.input);
    for (const std::string& word : invocation.arguments) work += quote(word);
    for (const std::string& entry : invocation.environment) work += "$" + quote(entry);
    for (const Invocation::File& file : invocation.files)
        work += "<" + quote(file.path) + quote(file.contents);
    Features uses = speller.constructs_of(*trial.program);
    return {std::move(trial), std::move(uses), stable_hash(work)};
}

}  // namespace

bool Spelling::uses_any(const Features& constructs) const {
    return std::ranges::any_of(constructs,
                               [&](const std::string& each) { return uses.contains(each); });
}

std::optional<Trial> gradable_trial(ProgramPtr program, const Invocation& invocation,
                                    std::optional<std::uint64_t> fuel) {
    if (!program) return std::nullopt;
    Evaluation expected =
        program->evaluate({.invocation = invocation, .fuel = fuel, .strict = true});
    if (!expected.has_verdict() || program->refusable()) return std::nullopt;
    return Trial{std::move(program), std::move(expected)};
}

Spellings::Spellings(Trial first, Features kept, std::shared_ptr<const Speller> speller)
    : speller_(std::move(speller)),
      first_(spelling_of(std::move(first), *speller_)),
      kept_(std::move(kept)),
      others_(speller_->style_count()) {}

const Spelling* Spellings::at(std::size_t number) const {
    if (number == 0) return &first_;
    Lazy& other = others_.at(number - 1);
    std::call_once(other.made, [&] {
        // Allow many more steps, since a style may turn one operator into a loop over a word's
        // bits.
        const Evaluation& original = first_.trial.expected;
        const std::uint64_t fuel = 10 * original.steps + 5'000'000;
        auto trial = gradable_trial(speller_->respell(first_.trial, kept_, number - 1),
                                    original.invocation, fuel);
        if (trial && trial->expected.outcome == original.outcome)
            other.spelling = spelling_of(std::move(*trial), *speller_);
    });
    return other.spelling ? &*other.spelling : nullptr;
}

}  // namespace pmc::harness::grade
