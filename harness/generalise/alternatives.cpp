// If `a - b` fails and `a * b` does too, that may be one bug or two. The second operator counts as
// an alternative only if an experiment shows one cause, in one of these ways:
//
// - It has the same right result and the same wrong result, or the two results are exchanged, or it
//   is refused with the same message. Results such as 0 and 1 often agree by chance, so it must
//   also fail and pass with mostly the same other numbers as the first one.
// - The same cures work for both. A cure is a replacement in an operand that makes the program
//   pass.
// - So many other operators fail that separate bugs are unlikely, and none has a known bug.

#include "harness/generalise/alternatives.hpp"

#include <algorithm>
#include <map>

#include "harness/check/compare.hpp"
#include "support/text/edits.hpp"

namespace pmc::harness {
namespace {

/// A replacement, described so that it can be found again in a variant of the program.
struct PortableReplacement {
    std::string part_text;
    /// How many earlier parts have the same text.
    std::size_t occurrence = 0;
    Replacement::Kind kind = Replacement::Kind::Literal;
    std::string label;

    /// Many operators agree on a value such as 0, whatever their bugs.
    [[nodiscard]] bool is_weak() const { return kind == Replacement::Kind::Value; }
};

std::vector<const Part*> parts_with_text(const Program& program,
                                         const std::vector<const Part*>& parts,
                                         std::string_view text) {
    std::vector<const Part*> found = parts;
    std::erase_if(found,
                  [&](const Part* part) { return program.source()->text(part->span) != text; });
    std::ranges::sort(found, {}, [](const Part* part) { return part->span.begin; });
    return found;
}

/// Null if the program, which has these parts, has no such replacement.
const Replacement* find_again(const PortableReplacement& wanted, const Program& program,
                              const std::vector<Part>& parts) {
    std::vector<const Part*> listed;
    listed.reserve(parts.size());
    for (const Part& part : parts) listed.push_back(&part);
    const std::vector<const Part*> namesakes = parts_with_text(program, listed, wanted.part_text);
    if (namesakes.empty()) return nullptr;
    for (const Replacement& each :
         namesakes[std::min(wanted.occurrence, namesakes.size() - 1)]->replacements) {
        if (each.kind == wanted.kind && each.label == wanted.label) return &each;
    }
    return nullptr;
}

class AlternativeSearch {
  public:
    AlternativeSearch(const Failure& failure, Experiments& experiments)
        : failure_(failure), experiments_(experiments) {}

    void run(std::vector<JudgedPart>& roots) {
        for (JudgedPart& root : roots) collect(root);
        for (Suspect& suspect : suspects_) {
            if (suspect.may_be_chance) plan_numbers(suspect);
            plan_cures(suspect);
        }
        const std::vector<const Variant*> cured = experiments_.run(programs_);
        for (const Suspect& suspect : suspects_) {
            if ((suspect.is_shown && agrees_on_numbers(suspect, cured)) ||
                cures_carry_over(suspect, cured))
                suspect.judged->alternatives.push_back(suspect.experiment);
        }
        constexpr std::size_t least_for_any = 5;
        for (const auto& [judged, tried] : tried_) {
            const std::size_t found = judged->alternatives.size();
            judged->takes_any_operator =
                found >= std::min(least_for_any, std::max<std::size_t>(tried, 2)) &&
                2 * found >= tried && !judged->part->sign.nowhere();
        }
    }

  private:
    struct Suspect {
        JudgedPart* judged = nullptr;
        Experiment experiment;
        bool is_shown = false;
        /// Whether its only evidence is a result that many wrong computations give.
        bool may_be_chance = false;
        /// The original's result with each other number, and the place in `programs_` of the same
        /// change to the suspect.
        std::vector<std::pair<Variant::Result, std::size_t>> numbers;
        /// The cures that are tried on it, each with its place in `programs_`.
        std::vector<std::pair<PortableReplacement, std::size_t>> cures;
    };

    [[nodiscard]] bool fails_just_so(const Variant& variant) const {
        const Observation& right = failure_.trial.expected.observation();
        const Observation& other_right = variant.trial.expected.observation();
        const auto same = [](const Observation& left, const Observation& other) {
            return behaviour_hash(left) == behaviour_hash(other);
        };
        if (variant.result != Variant::Result::Fails) return false;
        if (!std::holds_alternative<Finished>(failure_.observed.ending))
            return std::holds_alternative<BuildFailed>(variant.observed.ending) ||
                   (!variant.has_other_trigger &&
                    behave_alike(variant.observed, failure_.observed));
        return (same(right, other_right) && same(failure_.observed, variant.observed)) ||
               (same(right, variant.observed) && same(failure_.observed, other_right));
    }

    void collect(JudgedPart& judged) {
        all_parts_.push_back(judged.part);
        for (JudgedPart& child : judged.children) collect(child);
        if (judged.part->sort == Part::Sort::Number && judged.matters) telling_.push_back(&judged);
        if (!judged.placeholder.empty()) return;
        const std::vector<Experiment> others =
            experiments_.results(*judged.part, Replacement::Kind::Operator);
        const auto is_unexplained = [](const Experiment& each) {
            return each.fails() && !each.variant->has_other_trigger;
        };
        const auto unexplained =
            static_cast<std::size_t>(std::ranges::count_if(others, is_unexplained));
        const bool are_many =
            unexplained >= 4 || (unexplained >= 2 && unexplained == others.size());
        tried_.emplace_back(&judged, others.size());
        judged.has_a_cure = judged.has_a_cure || std::ranges::any_of(others, &Experiment::passes);
        for (const Experiment& other : others) {
            if (other.passes()) continue;
            const bool is_one_of_many = are_many && is_unexplained(other);
            const bool is_alike = fails_just_so(*other.variant);
            const bool has_a_result = std::holds_alternative<Finished>(failure_.observed.ending);
            suspects_.push_back({.judged = &judged,
                                 .experiment = other,
                                 .is_shown = is_alike || is_one_of_many,
                                 .may_be_chance = is_alike && !is_one_of_many && has_a_result});
        }
    }

    [[nodiscard]] PortableReplacement portable(const JudgedPart& judged,
                                               const Experiment& experiment) const {
        const Program& program = *failure_.trial.program;
        const std::string_view text = program.source()->text(judged.part->span);
        const std::vector<const Part*> namesakes = parts_with_text(program, all_parts_, text);
        const auto occurrence =
            static_cast<std::size_t>(std::ranges::find(namesakes, judged.part) - namesakes.begin());
        return {std::string(text), occurrence, experiment.replacement->kind,
                experiment.replacement->label};
    }

    void add_cures(const JudgedPart& judged, std::vector<PortableReplacement>& cures) const {
        for (const Experiment& each : experiments_.passed(*judged.part)) {
            const Replacement::Kind kind = each.replacement->kind;
            if (kind <= Replacement::Kind::Value && kind != Replacement::Kind::Library)
                cures.push_back(portable(judged, each));
        }
        for (const JudgedPart& child : judged.children) add_cures(child, cures);
    }

    void plan_numbers(Suspect& suspect) {
        constexpr std::size_t most_of_a_result = 4;
        if (!experiments_.are_cheap()) return;
        const Program& program = *suspect.experiment.variant->trial.program;
        const std::vector<Part> parts = program.parts();
        for (const JudgedPart& operand : suspect.judged->children) {
            if (operand.part->sort != Part::Sort::Number) continue;
            std::map<Variant::Result, std::size_t> planned;
            for (const Experiment& each :
                 experiments_.results(*operand.part, Replacement::Kind::Value)) {
                const Replacement* const same = find_again(portable(operand, each), program, parts);
                if (same == nullptr || ++planned[each.variant->result] > most_of_a_result) continue;
                suspect.numbers.emplace_back(each.variant->result, programs_.size());
                programs_.push_back(same->program);
            }
        }
    }

    static bool agrees_on_numbers(const Suspect& suspect, const std::vector<const Variant*>& run) {
        std::size_t tried = 0;
        std::size_t agreed = 0;
        for (const auto& [original, index] : suspect.numbers) {
            if (run[index] == nullptr || run[index]->result == Variant::Result::NotRun) continue;
            ++tried;
            agreed += run[index]->result == original ? 1U : 0U;
        }
        return 4 * agreed >= 3 * tried;
    }

    /// The other operator's expression starts where the original did, or just inside a parenthesis.
    void plan_discarding(Suspect& suspect, const std::vector<Part>& parts) {
        for (const Part& part : parts) {
            const auto discard = std::ranges::find(part.replacements, Replacement::Kind::Discard,
                                                   &Replacement::kind);
            if (part.span.begin < suspect.judged->part->span.begin ||
                discard == part.replacements.end())
                continue;
            suspect.cures.emplace_back(PortableReplacement{.kind = discard->kind},
                                       programs_.size());
            programs_.push_back(discard->program);
            return;
        }
    }

    void plan_cures(Suspect& suspect) {
        if (suspect.is_shown) return;
        std::vector<PortableReplacement> cures;
        for (const JudgedPart& operand : suspect.judged->children) add_cures(operand, cures);
        // An operand's value may come from a variable that is set elsewhere.
        for (const JudgedPart* number : telling_) {
            if (!encloses(suspect.judged->part->span, number->part->span))
                add_cures(*number, cures);
        }
        const bool is_cured_by_discarding = std::ranges::any_of(
            experiments_.passed(*suspect.judged->part), [](const Experiment& each) {
                return each.replacement->kind == Replacement::Kind::Discard;
            });
        if (cures.empty() && !is_cured_by_discarding) return;
        std::ranges::stable_sort(cures, {}, &PortableReplacement::kind);
        const Program& program = *suspect.experiment.variant->trial.program;
        const std::vector<Part> parts = program.parts();
        if (is_cured_by_discarding) plan_discarding(suspect, parts);
        if (cures.empty()) return;
        const std::size_t most = experiments_.are_cheap() ? 6 : cures.front().is_weak() ? 2 : 1;
        for (const PortableReplacement& cure : cures) {
            const Replacement* const same = find_again(cure, program, parts);
            if (suspect.cures.size() >= most || same == nullptr) continue;
            suspect.cures.emplace_back(cure, programs_.size());
            programs_.push_back(same->program);
        }
    }

    static bool cures_carry_over(const Suspect& suspect, const std::vector<const Variant*>& cured) {
        std::size_t weight = 0;
        std::size_t tried = 0;
        std::size_t passed = 0;
        for (const auto& [cure, index] : suspect.cures) {
            if (cured[index] == nullptr || cured[index]->result == Variant::Result::NotRun)
                continue;
            ++tried;
            if (cured[index]->result != Variant::Result::Passes) continue;
            ++passed;
            weight += cure.is_weak() ? 1U : 2U;
        }
        return weight >= 2 && 4 * passed >= 3 * tried;
    }

    const Failure& failure_;
    Experiments& experiments_;
    std::vector<const Part*> all_parts_;
    /// The numbers whose value the bug needs.
    std::vector<const JudgedPart*> telling_;
    /// Each part with the number of other operators that were tried in it.
    std::vector<std::pair<JudgedPart*, std::size_t>> tried_;
    std::vector<Suspect> suspects_;
    std::vector<std::string> programs_;
};

}  // namespace

void find_alternatives(const Failure& failure, std::vector<JudgedPart>& parts,
                       Experiments& experiments) {
    AlternativeSearch(failure, experiments).run(parts);
}

}  // namespace pmc::harness
