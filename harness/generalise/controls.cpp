#include "harness/generalise/controls.hpp"

#include <algorithm>

#include "harness/generalise/experiments.hpp"
#include "support/text/text.hpp"

namespace pmc::harness {
namespace {

bool brings_its_own_constructs(const Replacement& replacement) {
    using Kind = Replacement::Kind;
    const Kind kind = replacement.kind;
    return kind == Kind::Variable || kind == Kind::Compound || kind == Kind::Call ||
           kind == Kind::Effect || kind == Kind::Value;
}

/// The first small program that prints something.
ProgramPtr trivial_program(const Language& language) {
    constexpr std::uint64_t most_tried = 20;
    for (std::uint64_t number = 0; number < std::min(language.small_program_count(), most_tried);
         ++number) {
        const ProgramPtr program =
            language.generate({.number = number, .size = Recipe::smallest_size});
        if (program->evaluate({}).observation().output.find_first_of("123456789") !=
            std::string::npos)
            return reparse(language, program->text());
    }
    return nullptr;
}

}  // namespace

Controls::Controls(const Language& language, const Backend& backend, VerdictCache& verdicts)
    : language_(language),
      backend_(backend),
      verdicts_(verdicts),
      trivial_(trivial_program(language)) {}

bool Controls::are_trivial(const Features& features) const {
    return trivial_ && contains_all(trivial_->features(), features);
}

void Controls::run() {
    const std::vector<Part> parts = trivial_->parts();
    const auto number = std::ranges::find(parts, Part::Sort::Number, &Part::sort);
    if (number == parts.end()) return;
    const auto key_of = [](const Replacement& each) {
        return stable_hash("control " + each.program);
    };
    std::vector<std::pair<const Replacement*, Trial>> unknown;
    for (const Replacement& each : number->replacements) {
        if (!brings_its_own_constructs(each) || verdicts_.behaviour(key_of(each))) continue;
        Trial trial{reparse(language_, each.program)};
        if (trial.program) trial.expected = trial.program->evaluate({.strict = true});
        if (trial.program && trial.expected.is_defined()) {
            unknown.emplace_back(&each, std::move(trial));
        } else {
            verdicts_.add(key_of(each), std::nullopt);
        }
    }
    std::vector<const Trial*> trials;
    trials.reserve(unknown.size());
    for (const auto& each : unknown) trials.push_back(&each.second);
    const std::vector<Observation> observed = observe_variants(backend_, trials);
    for (std::size_t index = 0; index < trials.size(); ++index)
        verdicts_.add(key_of(*unknown[index].first), symptom_in(*trials[index], observed[index]));
    for (const Replacement& each : number->replacements) {
        if (verdicts_.has_failed(key_of(each))) failing_.emplace(each.kind, each.label);
    }
}

bool Controls::fails(const Replacement& replacement) {
    if (!trivial_ || !brings_its_own_constructs(replacement)) return false;
    if (!std::exchange(have_run_, true)) run();
    return failing_.contains({replacement.kind, replacement.label});
}

}  // namespace pmc::harness
