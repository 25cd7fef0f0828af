// The candidates are the variants that passed, and the programs that are one step of shrinking
// away, all of which pass if the shrinking was complete. Each costs the number of tokens in which
// it differs, and more if it may pass only by chance. The cheapest that passes by hand is the twin.

#include "harness/generalise/twin.hpp"

#include <algorithm>
#include <map>

#include "harness/check/compare.hpp"
#include "support/text/tokens.hpp"

namespace pmc::harness {
namespace {

constexpr std::size_t most_twins_tried = 5;
/// A twin that is this near is not worth a search for a nearer one.
constexpr std::size_t near_enough = 3;

constexpr std::size_t by_chance = 6;

/// Where a part stands, as seen from the pattern.
enum class Standing : std::uint8_t { Outside, Piece, Inside };

std::size_t doubt_of(const JudgedPart& judged, Standing standing, const Replacement& replacement) {
    // Such a part only sets up or shows the wrong value.
    if (standing == Standing::Outside) return by_chance + 2;
    switch (replacement.kind) {
    case Replacement::Kind::Value: return judged.matters ? 0 : by_chance;
    case Replacement::Kind::Operator: return judged.takes_any_operator ? by_chance : 2;
    case Replacement::Kind::Statement: return by_chance;
    case Replacement::Kind::Context: return 3;
    case Replacement::Kind::Library:
    case Replacement::Kind::Discard:
    case Replacement::Kind::Storage:
    case Replacement::Kind::Unhiding:
    case Replacement::Kind::Respelling: return 0;
    // Replacing a whole piece with its value leaves nothing to compare.
    default: return standing == Standing::Piece ? by_chance : 0;
    }
}

void add_cures(const JudgedPart& judged, Standing around,
               const std::vector<const JudgedPart*>& pieces, const Experiments& experiments,
               std::vector<Cure>& cures) {
    Standing standing = around == Standing::Outside ? around : Standing::Inside;
    if (std::ranges::count(pieces, &judged) > 0) standing = Standing::Piece;
    // A variable's storage is changed at its declaration, which the pattern need not show.
    const bool declares = judged.part->sort == Part::Sort::Declaration;
    for (const Experiment& each : experiments.passed(*judged.part))
        cures.push_back(
            {&judged, each,
             doubt_of(judged, declares ? Standing::Inside : standing, *each.replacement)});
    for (const JudgedPart& child : judged.children)
        add_cures(child, standing, pieces, experiments, cures);
}

/// Each `%` in the text with the letters after it.
std::string conversions_in(std::string_view text) {
    std::string found;
    for (std::size_t at = 0; (at = text.find('%', at)) != std::string_view::npos; ++at)
        found += text.substr(at, text.find_first_not_of("cdhilosuxX", at + 1) - at);
    return found;
}

class TwinCandidates {
  public:
    explicit TwinCandidates(const Failure& failure)
        : failure_(failure), text_(failure.trial.program->text()) {}

    void add(const Cure& cure) {
        // Printing a program takes time, so stop at those that are far behind.
        if (by_cost_.size() >= most_twins_tried &&
            std::next(by_cost_.begin(), most_twins_tried - 1)->first <= cure.doubt + 1)
            return;
        const Trial& trial = cure.experiment.variant->trial;
        if (ProgramPtr printed = trial.program->without_source())
            add({std::move(printed), trial.expected}, cure.doubt);
    }

    void add_smaller(const Backend& backend) {
        if (!by_cost_.empty() && by_cost_.begin()->first <= near_enough) return;
        constexpr std::size_t each_site_alone = 1'000'000;
        for (ShrinkCandidates smaller(failure_.trial, each_site_alone); smaller.has_next();) {
            std::optional<ShrinkCandidate> made = smaller.try_next();
            if (!made || backend.excuse(made->trial)) continue;
            // With a part of its format gone, a program may no longer show the wrong value.
            const bool shows_less =
                conversions_in(made->trial.program->text()) != conversions_in(text_);
            add(std::move(made->trial), near_enough + (shows_less ? by_chance : 1));
        }
    }

    [[nodiscard]] const std::multimap<std::size_t, Trial>& by_cost() const { return by_cost_; }

  private:
    void add(Trial trial, std::size_t doubt) {
        const std::size_t distance = token_distance(text_, trial.program->text());
        if (distance == 0) return;
        const Observation& right = trial.expected.observation();
        const bool has_same_result =
            behaviour_hash(right) == behaviour_hash(failure_.trial.expected.observation());
        // A program whose right result is the original's wrong one may pass with the bug in it.
        const bool hides_the_bug = behaviour_hash(right) == behaviour_hash(failure_.observed);
        by_cost_.emplace(
            distance + doubt + (has_same_result ? 0U : 1U) + (hides_the_bug ? by_chance : 0U),
            std::move(trial));
    }

    const Failure& failure_;
    std::string text_;
    std::multimap<std::size_t, Trial> by_cost_;
};

}  // namespace

std::vector<Cure> cures_among(const std::vector<JudgedPart>& parts,
                              const std::vector<const JudgedPart*>& pieces,
                              const Experiments& experiments) {
    std::vector<Cure> cures;
    for (const JudgedPart& root : parts)
        add_cures(root, Standing::Outside, pieces, experiments, cures);
    return cures;
}

std::optional<PassingRun> find_twin(const Failure& failure, std::vector<Cure> cures,
                                    const Backend& backend, const ShrinkOptions& options) {
    TwinCandidates candidates(failure);
    std::ranges::stable_sort(cures, {}, &Cure::doubt);
    for (const Cure& cure : cures) candidates.add(cure);
    candidates.add_smaller(backend);
    std::size_t tried = 0;
    for (const auto& [cost, trial] : candidates.by_cost()) {
        if (!trial.expected.has_verdict()) continue;
        if (tried == most_twins_tried || (tried > 0 && Clock::now() >= options.deadline)) break;
        ++tried;
        Observation observed = backend.run(trial, Timeout::Short);
        if (!compare(trial.expected, observed)) return PassingRun{trial, std::move(observed)};
    }
    return std::nullopt;
}

}  // namespace pmc::harness
