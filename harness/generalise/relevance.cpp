// Walks the parts from the outside in, as DDSET does. A part becomes a placeholder if the program
// still fails with most other parts of its kind, and the walk then skips what is inside it. "Most"
// is enough, because a wrong computation often gives the right result by chance.
//
// An operator needs more care, since another operator may fail because of another bug. See
// alternatives.cpp.

#include "harness/generalise/relevance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <functional>
#include <iterator>

#include "harness/generalise/alternatives.hpp"
#include "support/text/edits.hpp"

namespace pmc::harness {
namespace {

struct Outcomes {
    std::vector<Experiment> all;

    [[nodiscard]] std::size_t failed() const {
        return static_cast<std::size_t>(std::ranges::count_if(all, &Experiment::fails));
    }
    [[nodiscard]] bool most_fail() const { return !all.empty() && 3 * failed() >= 2 * all.size(); }
    [[nodiscard]] bool half_fail() const { return !all.empty() && 2 * failed() >= all.size(); }
    [[nodiscard]] bool all_pass() const { return !all.empty() && failed() == 0; }

    /// Those whose new value is chosen.
    [[nodiscard]] Outcomes where(const auto& is_chosen) const {
        Outcomes some{all};
        std::erase_if(some.all, [&](const Experiment& each) {
            return !each.replacement->value || !is_chosen(*each.replacement->value);
        });
        return some;
    }
};

/// The numbers that fail in the place of a literal, in words around a noun.
struct ValueClass {
    std::string before;
    std::string after;
    /// Whether the class says something about the bug, and not only when it shows.
    bool is_telling = false;
};

std::string threshold_text(std::int64_t value) {
    const auto bits = static_cast<std::uint64_t>(value);
    return value > 256 && std::has_single_bit(bits) ? fmt::format("2^{}", std::countr_zero(bits))
                                                    : std::to_string(value);
}

/// Absent if no simple class describes the failing values.
std::optional<ValueClass> class_of(std::int64_t own, const Outcomes& values) {
    const auto splits_at = [&](const auto& is_inside, const auto& is_outside) {
        const Outcomes inside = values.where(is_inside);
        return inside.most_fail() && values.where(is_outside).all_pass();
    };
    using Value = std::int64_t;
    if (own < 0 &&
        splits_at([](Value each) { return each < 0; }, [](Value each) { return each >= 0; }))
        return ValueClass{"negative ", "", true};
    const auto is_above = [&](Value each) { return each > own; };
    if (own > 2 && values.where([&](Value each) { return each == own - 1; }).all_pass() &&
        splits_at(is_above, [&](Value each) { return each >= 0 && each < own; }))
        return ValueClass{"", fmt::format(" of {} or more", threshold_text(own)), true};
    constexpr Value small = 100;
    if (own > small && splits_at(is_above, [](Value each) { return each >= 0 && each <= small; }))
        return ValueClass{"large ", "", true};
    const auto is_a_truth_value = [](Value each) { return each == 0 || each == 1; };
    const Outcomes others = values.where(std::not_fn(is_a_truth_value));
    if (!is_a_truth_value(own) && others.failed() == others.all.size() &&
        splits_at(std::not_fn(is_a_truth_value), is_a_truth_value) &&
        values.where(is_a_truth_value).all.size() == 2)
        return ValueClass{"", " other than 0 and 1", true};
    const Outcomes nonzero = values.where([](Value each) { return each != 0; });
    if (own != 0 && nonzero.failed() == nonzero.all.size() &&
        splits_at([](Value each) { return each != 0; }, [](Value each) { return each == 0; }))
        return ValueClass{"nonzero "};
    return values.most_fail() ? std::optional(ValueClass{}) : std::nullopt;
}

std::vector<JudgedPart> as_a_tree(const std::vector<Part>& parts) {
    std::vector<const Part*> ordered;
    ordered.reserve(parts.size());
    for (const Part& part : parts) ordered.push_back(&part);
    std::ranges::stable_sort(
        ordered, {}, [](const Part* part) { return std::pair(part->span.begin, ~part->span.end); });
    std::vector<JudgedPart> roots;
    for (const Part* part : ordered) {
        std::vector<JudgedPart>* level = &roots;
        while (!level->empty() && encloses(level->back().part->span, part->span))
            level = &level->back().children;
        if (level->empty() || level->back().part->span.end <= part->span.begin)
            level->push_back({part});
    }
    return roots;
}

class Judge {
  public:
    Judge(const Failure& failure, const std::vector<Part>& parts, Experiments& experiments)
        : failure_(failure),
          parts_(parts),
          experiments_(experiments),
          necessary_(failure.trial.program->features()),
          in_every_form_(necessary_) {}

    Relevance run() && {
        experiments_.run_ahead(parts_);
        Relevance relevance{as_a_tree(parts_)};
        for (JudgedPart& root : relevance.parts) judge(root, Alone::MayFail);
        find_alternatives(failure_, relevance.parts, experiments_);
        for (const JudgedPart& root : relevance.parts) drop_operators(root);
        for (const std::string& feature : necessary_) {
            if (!in_every_form_.contains(feature)) relevance.incidental.insert(feature);
        }
        relevance.necessary = std::move(necessary_);
        return relevance;
    }

  private:
    using Kind = Replacement::Kind;
    using Sort = Part::Sort;
    /// Whether an expression might fail without the expression around it.
    enum class Alone : std::uint8_t { MayFail, Passes };

    Outcomes tried(const Part& part, Kind kind) { return {experiments_.results(part, kind)}; }

    static void keep_shared(Features& features, const Outcomes& outcomes) {
        for (const Experiment& each : outcomes.all) {
            if (each.passes()) continue;
            std::erase_if(features, [&](const std::string& feature) {
                return !each.variant->features.contains(feature);
            });
        }
    }

    void abstract(JudgedPart& judged, std::string placeholder, const Outcomes& evidence) {
        judged.placeholder = std::move(placeholder);
        keep_shared(necessary_, evidence);
    }

    void judge(JudgedPart& judged, Alone alone) {
        const Part& part = *judged.part;
        switch (part.sort) {
        case Sort::Function: judged.matters = is_cured_by_respelling(part); break;
        case Sort::Declaration: judge_declaration(judged); break;
        case Sort::Initialisation:
        case Sort::Block:
        case Sort::Statement: judge_statement(judged); break;
        case Sort::Number: judge_number(judged); break;
        case Sort::String: judge_string(judged); break;
        case Sort::Expression:
        case Sort::Variable:
        case Sort::Parameter: judge_expression(judged); break;
        }
        if (part.sort >= Sort::Expression) {
            const bool is_worth_a_call =
                alone == Alone::MayFail && judged.placeholder != "expression";
            if (experiments_.are_cheap() || is_worth_a_call) judge_context(judged);
            alone = judged.fails_alone ? Alone::MayFail : Alone::Passes;
        }
        if (!judged.placeholder.empty()) judged.children.clear();
        for (JudgedPart& child : judged.children) judge(child, alone);
    }

    bool is_cured_by_respelling(const Part& part) {
        Outcomes plainer = tried(part, Kind::Respelling);
        std::ranges::copy(tried(part, Kind::Unhiding).all, std::back_inserter(plainer.all));
        keep_shared(necessary_, plainer);
        return plainer.failed() < plainer.all.size();
    }

    void judge_declaration(JudgedPart& judged) {
        judged.matters = is_cured_by_respelling(*judged.part);
        // A variable that moves no longer hides the same thing.
        if (judged.matters) return;
        const Outcomes elsewhere = tried(*judged.part, Kind::Storage);
        keep_shared(necessary_, elsewhere);
        const bool is_used = std::ranges::count(parts_, judged.part->span, &Part::declaration) > 0;
        judged.matters = elsewhere.all_pass() && (!judged.children.empty() || !is_used);
    }

    void judge_statement(JudgedPart& judged) {
        const Outcomes others = tried(*judged.part, Kind::Statement);
        if (others.most_fail()) return abstract(judged, "statement", others);
        judged.matters = judged.part->sort == Sort::Statement ||
                         (judged.part->sort == Sort::Initialisation && others.all_pass());
        judged.is_setup = others.all.empty();
    }

    void judge_string(JudgedPart& judged) {
        const Outcomes others = tried(*judged.part, Kind::Value);
        if (!others.most_fail()) {
            judged.matters = !others.all.empty();
            return;
        }
        const Outcomes variables = tried(*judged.part, Kind::Variable);
        if (variables.most_fail()) keep_shared(necessary_, variables);
        abstract(judged, variables.most_fail() ? "address" : "string", others);
    }

    void judge_number(JudgedPart& judged) {
        const Part& part = *judged.part;
        if (is_cured_by_respelling(part)) {
            judged.matters = true;
            return;
        }
        const Outcomes values = tried(part, Kind::Value);
        const std::optional<ValueClass> value_class = class_of(part.value.value_or(0), values);
        Outcomes forms = tried(part, Kind::Variable);
        if (forms.all.empty()) forms = tried(part, Kind::Compound);
        const bool takes_any_form = forms.most_fail();
        // One new variable alone may cure the program by moving others on the stack.
        judged.needs_a_literal = forms.all.size() > 1 && forms.all_pass();
        if (takes_any_form) keep_shared(in_every_form_, forms);
        judged.matters =
            value_class ? value_class->is_telling : !is_ordinary(part.value.value_or(0));
        judged.has_a_cure = judged.matters;
        if (!value_class) return;
        judged.placeholder =
            value_class->before + (takes_any_form ? "expression" : "literal") + value_class->after;
        judged.keeps_its_rule = value_class->is_telling && !takes_any_form;
        if (value_class->is_telling && !is_ordinary(part.value.value_or(0))) return;
        keep_shared(necessary_, values);
        if (takes_any_form) keep_shared(necessary_, forms);
    }

    void judge_expression(JudgedPart& judged) {
        const Part& part = *judged.part;
        const Outcomes literals = tried(part, Kind::Literal);
        const Outcomes variables = tried(part, Kind::Variable);
        if (literals.most_fail() && !variables.all_pass()) {
            keep_shared(necessary_, variables);
            return abstract(judged, "expression", literals);
        }
        if (variables.most_fail() && tried(part, Kind::Compound).half_fail())
            return abstract(judged, literals.all.empty() ? "address" : "non-constant expression",
                            variables);
        judged.matters = part.sort != Sort::Variable || needs_its_storage(part);
        // The other forms use a variable too, so they show nothing if that fails by itself.
        if (part.sort != Sort::Expression || variables.failed() > 0) return;
        for (const auto& [kind, placeholder] :
             {std::pair(Kind::Compound, "compound expression"), std::pair(Kind::Call, "call"),
              std::pair(Kind::Effect, "expression with an effect"),
              std::pair(Kind::Library, "call of a library function")}) {
            const Outcomes forms = tried(part, kind);
            if (kind == Kind::Call ? !forms.most_fail() : !forms.half_fail()) continue;
            judged.keeps_its_rule = kind == Kind::Call || kind == Kind::Library;
            return abstract(judged, placeholder, forms);
        }
    }

    bool needs_its_storage(const Part& variable) {
        const auto declaration = std::ranges::find(parts_, variable.declaration, &Part::span);
        return declaration != parts_.end() && tried(*declaration, Kind::Storage).all_pass();
    }

    /// The first context is the plainest. If that passes, then two others have to fail, since one
    /// of them may be the original's own.
    void judge_context(JudgedPart& judged) {
        const Outcomes contexts = tried(*judged.part, Kind::Context);
        judged.fails_alone =
            !contexts.all.empty() && (contexts.all.front().fails() || contexts.failed() >= 2);
        if (judged.fails_alone) keep_shared(necessary_, contexts);
        const Outcomes unused = tried(*judged.part, Kind::Discard);
        keep_shared(necessary_, unused);
        judged.needs_its_value = judged.fails_alone && unused.all_pass();
        judged.has_a_cure = judged.has_a_cure || unused.all_pass();
    }

    /// A bug that shows with any operator is about the rest of the program, if anything is left.
    void drop_operators(const JudgedPart& judged) {
        for (const JudgedPart& child : judged.children) drop_operators(child);
        if (!judged.takes_any_operator) return;
        Features rest = necessary_;
        keep_shared(rest, {judged.alternatives});
        const Features signature = failure_.trial.program->bug_signature();
        const auto is_left = [&](const std::string& feature) { return rest.contains(feature); };
        if (std::ranges::any_of(signature, is_left)) necessary_ = std::move(rest);
    }

    const Failure& failure_;
    const std::vector<Part>& parts_;
    Experiments& experiments_;
    Features necessary_;
    Features in_every_form_;
};

}  // namespace

Relevance judge_parts(const Failure& failure, const std::vector<Part>& parts,
                      Experiments& experiments) {
    return Judge(failure, parts, experiments).run();
}

}  // namespace pmc::harness
