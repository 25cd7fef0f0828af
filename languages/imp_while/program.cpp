#include "languages/imp_while/program.hpp"

#include <fmt/format.h>

#include "support/deep_stack.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::imp_while {
namespace {

constexpr std::uint64_t default_store_fuel = 200'000'000;
constexpr std::uint64_t words_in_an_integer = std::uint64_t{1} << 14;
/// Some languages in which students write their interpreters refuse to print more than a few
/// thousand digits.
constexpr std::uint64_t words_in_a_generated_integer = 32;

const ReplacementTerms& replacement_terms() {
    static const ReplacementTerms replacement_terms{.empty_statement = "skip",
                                                    .constants = {"0", "1", "true", "false"},
                                                    .simpler_tokens = {{"*", "+"}},
                                                    .operators = "+ - * and or",
                                                    .storing_statement = "shown := {}"};
    return replacement_terms;
}

}  // namespace

StoreRun::StoreRun(std::span<const Rule> rules, const Outline& outline, const Variables& variables,
                   const RunOptions& options, Values* values)
    : recorder(rules, outline.source(), options, default_store_fuel),
      store(variables.size()),
      variables_(variables),
      values_(values),
      most_words_(options.strict ? words_in_a_generated_integer : words_in_an_integer) {}

Integer StoreRun::record(Integer value, Span expression) {
    if (!value.narrow()) {
        if (!first_wide) first_wide = expression;
        if (value.words() > most_words_)
            throw Stuck{
                Outcome::Limit,
                {fmt::format("an integer has more than {} bits", 64 * most_words_), expression}};
        // Charge as much fuel as a multiplication of this size takes time.
        recorder.spend(value.words() + value.words() * value.words() / 64, expression);
    }
    if (values_ != nullptr && value.words() <= words_in_a_generated_integer)
        values_->add(expression, value.text());
    return value;
}

std::string StoreRun::store_text() const {
    std::vector<std::string> entries;
    for (const auto& [name, slot] : variables_) {
        if (store[slot]) entries.push_back(fmt::format("{} ↦ {}", name, store[slot]->text()));
    }
    return fmt::format("{{{}}}", abbreviate(join(entries, ", "), 100));
}

std::string StoreRun::output() const {
    std::string text;
    for (const auto& [name, slot] : variables_) {
        if (store[slot]) text += fmt::format("{} = {}\n", name, store[slot]->text());
    }
    return text;
}

StoreProgram::StoreProgram(Outline outline, Variables variables, std::span<const Rule> rules)
    : TextProgram(std::move(outline), replacement_terms()),
      variables_(std::move(variables)),
      rules_(rules) {}

Evaluation StoreProgram::run(const RunOptions& options, Values* values) const {
    StoreRun state(rules_, outline(), variables_, options, values);
    try {
        if (derive(state) == End::Store)
            return state.recorder.ended({{.output = state.output(), .ending = Finished{}}});
        return state.recorder.ended(
            {{.errors = fmt::format("uncaught {}\n", error_name), .ending = Thrown{error_name}}});
    } catch (const Stuck& stuck) {
        return state.recorder.stopped(stuck);
    }
}

std::optional<Span> StoreProgram::first_wide() const {
    std::call_once(measured_, [&] {
        StoreRun state(rules_, outline(), variables_, {}, nullptr);
        try {
            on_deep_stack([&] { static_cast<void>(derive(state)); });
        } catch (const Stuck&) {
            // The values up to the point where the run got stuck still count.
        }
        first_wide_ = state.first_wide;
    });
    return first_wide_;
}

Features StoreProgram::features() const {
    Features features = TextProgram::features();
    if (first_wide()) features.emplace(wide_feature);
    return features;
}

}  // namespace pmc::languages::imp_while
