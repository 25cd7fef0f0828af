// The pattern is the program's own text, with a placeholder for each part that does not matter. It
// leaves out whole statements that only set up a variable or show a result, and it cuts a statement
// down to one expression if that fails by itself. Three dots join the pieces that are left.

#include "harness/generalise/pattern_text.hpp"

#include <algorithm>
#include <map>

#include "support/text/edits.hpp"
#include "support/text/one_line.hpp"
#include "support/text/text.hpp"

namespace pmc::harness {
namespace {

constexpr std::size_t longest_pattern = 240;

/// The innermost expression of the statement that fails by itself, if any does.
const JudgedPart* focus_of(const JudgedPart& judged) {
    const JudgedPart* focus = judged.fails_alone ? &judged : nullptr;
    for (const JudgedPart& child : judged.children) {
        if (child.part->sort < Part::Sort::Expression) continue;
        if (const JudgedPart* const inner = focus_of(child)) focus = inner;
    }
    return focus;
}

bool holds_what_matters(const JudgedPart& judged) {
    const JudgedPart* const focus =
        judged.part->sort < Part::Sort::Expression ? focus_of(judged) : nullptr;
    if (focus != nullptr) return holds_what_matters(*focus);
    return judged.matters || std::ranges::any_of(judged.children, holds_what_matters);
}

bool holds_a_cure(const JudgedPart& judged) {
    return judged.has_a_cure || std::ranges::any_of(judged.children, holds_a_cure);
}

class PatternWriter {
  public:
    explicit PatternWriter(const Source& source) : source_(source) {}

    PatternText write(const std::vector<JudgedPart>& roots) {
        std::vector<const JudgedPart*> shown = chosen(roots, holds_what_matters);
        // No experiment can remove a statement that sets something up. Trust the cures to say where
        // the bug is.
        const auto is_cured = [](const JudgedPart* piece) {
            return !piece->is_setup && holds_a_cure(*piece);
        };
        if (std::ranges::any_of(shown, is_cured))
            std::erase_if(shown, [](const JudgedPart* piece) {
                return piece->is_setup && !holds_a_cure(*piece);
            });
        const bool is_focused = !shown.empty();
        if (!is_focused)
            shown = chosen(roots, [](const JudgedPart& root) { return root.placeholder.empty(); });
        if (shown.empty()) shown = chosen(roots, [](const JudgedPart&) { return true; });
        for (const JudgedPart*& piece : shown) {
            const JudgedPart* const focus = is_focused ? focus_of(*piece) : nullptr;
            if (focus != nullptr) piece = focus;
            count_names(*piece);
        }
        std::vector<std::string> pieces;
        for (const JudgedPart* piece : shown) {
            std::string text = text_of(*piece);
            // Without its function, a parameter's name says nothing.
            if (piece->part->sort == Part::Sort::Parameter && piece->placeholder.empty())
                text = "<parameter>";
            pieces.push_back(piece->needs_its_value ? "(" + text + ") used as a value" : text);
        }
        std::string text = on_one_line(join(pieces, " ... "), longest_pattern);
        if (!likewise_.empty()) text += " (also with " + join(likewise_, ", ") + ")";
        return {std::move(text), std::move(shown), std::move(constructs_)};
    }

  private:
    static std::vector<const JudgedPart*> chosen(const std::vector<JudgedPart>& roots,
                                                 const auto& is_chosen) {
        std::vector<const JudgedPart*> found;
        for (const JudgedPart& root : roots) {
            if (is_chosen(root)) found.push_back(&root);
        }
        return found;
    }

    void count_names(const JudgedPart& judged) {
        if (!judged.placeholder.empty()) return;
        if (judged.part->sort == Part::Sort::Variable) ++uses_[source_.text(judged.part->span)];
        if (judged.part->sort == Part::Sort::Declaration)
            declarations_.push_back(judged.part->span);
        for (const JudgedPart& child : judged.children) count_names(child);
    }

    /// A variable keeps its name if the pattern mentions it twice.
    [[nodiscard]] std::string variable_text(const JudgedPart& judged) {
        const Part& part = *judged.part;
        const std::string_view name = source_.text(part.span);
        if (uses_[name] > 1 || std::ranges::count(declarations_, part.declaration) > 0)
            return std::string(name);
        return "<" + std::string(judged.matters ? part.noun : "variable") + ">";
    }

    std::string text_of(const JudgedPart& judged) {
        const Part& part = *judged.part;
        const bool is_an_operand =
            part.sort == Part::Sort::Number || part.sort == Part::Sort::Variable;
        const bool is_a_construct = judged.placeholder.empty() && !judged.takes_any_operator &&
                                    (!is_an_operand || judged.matters);
        if (is_a_construct || judged.keeps_its_rule) constructs_.push_back(&part);
        if (!judged.placeholder.empty()) return "<" + judged.placeholder + ">";
        if (part.sort == Part::Sort::Variable) return variable_text(judged);

        const auto inside = [&](Span span) {
            return Span{span.begin - part.span.begin, span.end - part.span.begin};
        };
        Edit edit;
        for (const JudgedPart& child : judged.children)
            edit.push_back({inside(child.part->span), text_of(child)});
        if (judged.takes_any_operator) {
            edit.push_back({inside(part.sign), "<operator>"});
        } else {
            add_alternatives(judged);
        }
        return edited(source_.text(part.span), std::move(edit));
    }

    void add_alternatives(const JudgedPart& judged) {
        for (const Experiment& other : judged.alternatives) {
            if (std::ranges::count(likewise_, other.replacement->label) == 0)
                likewise_.push_back(other.replacement->label);
        }
    }

    const Source& source_;
    std::map<std::string_view, int> uses_;
    std::vector<Span> declarations_;
    std::vector<std::string> likewise_;
    std::vector<const Part*> constructs_;
};

}  // namespace

PatternText write_pattern(const Source& source, const std::vector<JudgedPart>& parts) {
    return PatternWriter(source).write(parts);
}

}  // namespace pmc::harness
