// Makes a part of each function, statement and expression in the outline. The outline has no types,
// so the replacements are written for numbers and truth values alike, and the language's parser
// drops those that do not fit.

#include "languages/common/gen/parts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "languages/common/gen/spans.hpp"
#include "support/text/text.hpp"

namespace pmc::languages {
namespace {

class PartList {
  public:
    explicit PartList(const ReducerInput& input)
        : input_(input),
          outline_(input.outline),
          statements_(in_order(outline_.statements)),
          expressions_(in_order(outline_.expressions)),
          observers_(input.replacement_terms.output_statements) {
        if (observers_.empty()) observers_.push_back(input.replacement_terms.storing_statement);
    }

    std::vector<Part> all() && {
        for (const Span definition : in_order(outline_.definitions)) add_definition(definition);
        for (const Span statement : statements_) add_statement(statement);
        for (const Span expression : expressions_) add_expression(expression);
        return std::move(parts_);
    }

  private:
    using Kind = Replacement::Kind;

    Replacement& offer(Kind kind, std::string label, Span span, std::string text) {
        return parts_.back().replacements.emplace_back(
            Replacement{kind, std::move(label),
                        edited(outline_.source().main_text(), Edit{{span, std::move(text)}})});
    }

    void add_definition(Span span) {
        const auto is_entry = [&](const Outline::Signature& function) {
            return encloses(span, function.name.span) &&
                   function.name.text == input_.replacement_terms.entry;
        };
        if (std::ranges::any_of(outline_.functions, is_entry)) return;
        const bool has_code = !parts_of(span, statements_).empty();
        parts_.push_back({has_code ? Part::Sort::Function : Part::Sort::Declaration, span});
        // A definition that changes no result may still confuse a compiler.
        offer(Kind::Respelling, "left out", span, "");
    }

    [[nodiscard]] Part::Sort sort_of_statement(Span span) const {
        if (outline_.text(span).starts_with('{')) return Part::Sort::Block;
        if (!parts_of(span, statements_).empty()) return Part::Sort::Statement;
        const auto starts_it = [&](Span type) { return type.begin == span.begin; };
        if (std::ranges::any_of(outline_.types, starts_it)) return Part::Sort::Declaration;
        const auto tokens = tokens_in(outline_, span);
        const bool assigns = tokens.size() > 2 && (tokens[1].text == "=" || tokens[1].text == ":=");
        return assigns ? Part::Sort::Initialisation : Part::Sort::Statement;
    }

    void add_statement(Span span) {
        parts_.push_back({sort_of_statement(span), span});
        if (parts_.back().sort == Part::Sort::Declaration) return;
        for (const std::string_view value : {"7", "42"})
            offer(Kind::Statement, std::string(value), span,
                  replace_all(observers_.front(), "{}", value));
    }

    /// The only token of the expression that is in no operand and is no parenthesis.
    [[nodiscard]] Span sign_of(Span span, const std::vector<Span>& operands) const {
        std::vector<Span> signs;
        for (const Token& token : tokens_in(outline_, span)) {
            const auto holds_it = [&](Span operand) { return encloses(operand, token.span); };
            if (token.text != "(" && token.text != ")" && std::ranges::none_of(operands, holds_it))
                signs.push_back(token.span);
        }
        return signs.size() == 1 && operands.size() == 2 ? signs.front() : Span{};
    }

    void add_expression(Span span) {
        const std::string_view text = outline_.text(span);
        const std::vector<Span> operands = parts_of(span, expressions_);
        const auto in_a_number = [&](const Part& part) {
            return part.sort == Part::Sort::Number && encloses(part.span, span);
        };
        if (std::ranges::any_of(parts_, in_a_number)) return;
        // Parentheses around an expression are no part of their own.
        if (operands.size() == 1 && text.starts_with('(') &&
            tokens_in(outline_, span).size() == tokens_in(outline_, operands[0]).size() + 2)
            return;

        Part& part = parts_.emplace_back(Part{.span = span, .value = parse_integer(text)});
        const auto tokens = tokens_in(outline_, span);
        if (part.value) {
            part.sort = Part::Sort::Number;
            for (const std::int64_t other : other_values(*part.value))
                offer(Kind::Value, std::to_string(other), span, std::to_string(other)).value =
                    other;
        } else if (tokens.size() == 1 && tokens[0].kind == Token::Kind::Identifier) {
            part.sort = Part::Sort::Variable;
        }
        part.sign = sign_of(span, operands);
        if (!part.sign.nowhere()) offer_operators(span, operands);
        offer_same_value(span);
        offer_contexts(span);
    }

    void offer_operators(Span span, const std::vector<Span>& operands) {
        for (const std::string_view sign : split(input_.replacement_terms.operators, ' ')) {
            const auto operand = [&](std::size_t index) {
                const bool is_bare = tokens_in(outline_, operands[index]).size() == 1;
                return replace_all(is_bare ? "$" : "($)", "$", outline_.text(operands[index]));
            };
            if (sign == outline_.text(parts_.back().sign)) continue;
            const auto is_outer = [&](Span other) {
                return other != span && encloses(other, span);
            };
            const std::string text = fmt::format("{} {} {}", operand(0), sign, operand(1));
            offer(Kind::Operator, std::string(sign), span,
                  std::ranges::any_of(expressions_, is_outer) ? "(" + text + ")" : text);
        }
    }

    void offer_same_value(Span span) {
        const Values::Seen* const seen = input_.values.find(span);
        const std::string value = seen != nullptr ? seen->first : "1";
        if (value != outline_.text(span)) offer(Kind::Literal, "", span, value);
        const bool is_truth = value == "true" || value == "false";
        using Forms = std::vector<std::string_view>;
        for (const std::string_view form : is_truth ? Forms{"($ && true)", "($ and true)", "(!!$)"}
                                                    : Forms{"($ + 0)", "(1 * $)", "(0 + $)"})
            offer(Kind::Compound, std::string(form), span, replace_all(form, "$", value));
    }

    void offer_contexts(Span span) {
        const auto around = std::find_if(statements_.rbegin(), statements_.rend(),
                                         [&](Span statement) { return encloses(statement, span); });
        if (around == statements_.rend()) return;
        for (const std::string_view observer : observers_) {
            offer(Kind::Context, std::string(observer), *around,
                  replace_all(observer, "{}", outline_.text(span)));
        }
    }

    const ReducerInput& input_;
    const Outline& outline_;
    std::vector<Span> statements_;
    std::vector<Span> expressions_;
    /// Statements that show the value of `{}`.
    std::vector<std::string_view> observers_;
    std::vector<Part> parts_;
};

}  // namespace

std::vector<Part> parts_in(const ReducerInput& input) { return PartList(input).all(); }

}  // namespace pmc::languages
