// Each reducer is a function that lists its edits, and each edit is one site. `TextProgram::reduce`
// applies the chosen edits and parses the result. The table of reducers is near the end of the
// file.

#include "languages/common/gen/reducers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "languages/common/gen/spans.hpp"
#include "support/text/text.hpp"

namespace pmc::languages {
namespace {

using Edits = std::vector<Edit>;

std::string as_an_operand(const Outline& outline, Span expression) {
    const std::string_view text = outline.text(expression);
    return tokens_in(outline, expression).size() == 1 ? std::string(text)
                                                      : fmt::format("({})", text);
}

void offer(Edits& edits, const Outline& outline, Span span, std::string_view text) {
    if (outline.text(span) != text) edits.push_back({{span, std::string(text)}});
}

Edits deletions(const std::vector<Span>& spans) {
    Edits edits;
    for (const Span span : spans) edits.push_back({{span, ""}});
    return edits;
}

Edits drop_definitions(const ReducerInput& input) {
    return deletions(in_order(input.outline.definitions, input.outline.comments));
}

Edits drop_optional_parts(const ReducerInput& input) {
    return deletions(in_order(input.outline.optional));
}

/// `if (c) { a; b; }` becomes `{ a; b; }` or `a; b;`.
Edits hoist_statements(const ReducerInput& input) {
    const Outline& outline = input.outline;
    const std::vector<Span> bodies = in_order(outline.bodies);
    const std::vector<Span> statements = in_order(outline.statements);
    Edits edits;
    for (const Span statement : statements) {
        for (const Span inner :
             in_order(parts_of(statement, bodies), parts_of(statement, statements)))
            offer(edits, outline, statement, outline.text(inner));
    }
    return edits;
}

template <std::string Values::Seen::*Which>
Edits use_values(const ReducerInput& input) {
    Edits edits;
    for (const Span expression : in_order(input.outline.expressions)) {
        const Values::Seen* const seen = input.values.find(expression);
        if (seen == nullptr || (Which == &Values::Seen::last && seen->first == seen->last))
            continue;
        offer(edits, input.outline, expression, seen->*Which);
    }
    return edits;
}

Edits hoist_operands(const ReducerInput& input) {
    const std::vector<Span> expressions = in_order(input.outline.expressions);
    Edits edits;
    for (const Span expression : expressions) {
        for (const Span operand : parts_of(expression, expressions))
            offer(edits, input.outline, expression, input.outline.text(operand));
    }
    return edits;
}

/// Replaces a statement with the output of one of its expressions. A wrong value then shows at
/// once, and the code that carried it to the output can be deleted.
Edits output_early(const ReducerInput& input) {
    const std::vector<Span> expressions = in_order(input.outline.expressions);
    Edits edits;
    for (const Span statement : in_order(input.outline.statements)) {
        const std::vector<Span> parts = parts_of(statement, expressions);
        if (parts.empty() || input.outline.text(statement).starts_with('{')) continue;
        for (const Span shown : in_order({parts.front(), parts.back()})) {
            for (const std::string_view pattern : input.replacement_terms.output_statements)
                offer(edits, input.outline, statement,
                      replace_all(pattern, "{}", input.outline.text(shown)));
        }
    }
    return edits;
}

Edits empty_statements(const ReducerInput& input) {
    Edits edits;
    for (const Span statement : in_order(input.outline.statements))
        offer(edits, input.outline, statement, input.replacement_terms.empty_statement);
    return edits;
}

Edits use_constants(const ReducerInput& input) {
    Edits edits;
    const std::vector<Span> expressions = in_order(input.outline.expressions);
    for (const std::string_view constant : input.replacement_terms.constants) {
        for (const Span expression : expressions) offer(edits, input.outline, expression, constant);
    }
    return edits;
}

/// The span of a list item, with the comma that must be deleted with it.
Span item_span(const std::vector<Span>& items, std::size_t index) {
    if (index + 1 < items.size()) return {items[index].begin, items[index + 1].begin};
    return index == 0 ? items[index] : Span{items[index - 1].end, items[index].end};
}

Edits drop_parameters(const ReducerInput& input) {
    std::map<std::pair<std::string_view, std::size_t>, Edit> by_parameter;
    for (const auto* signatures : {&input.outline.functions, &input.outline.calls}) {
        for (const Outline::Signature& each : *signatures) {
            for (std::size_t index = 0; index < each.items.size(); ++index)
                by_parameter[{each.name.text, index}].push_back({item_span(each.items, index), ""});
        }
    }
    Edits edits;
    for (auto& entry : by_parameter) edits.push_back(std::move(entry.second));
    return edits;
}

/// Deletes `name = value`, and puts the value in each use up to the name's next binding.
Edits substitute_bindings(const ReducerInput& input) {
    const Outline& outline = input.outline;
    Edits edits;
    for (const Outline::Binding& binding : outline.bindings) {
        Span reach{binding.statement.end, outline.input.tokens.back().span.begin};
        for (const Span definition : outline.definitions) {
            if (encloses(definition, binding.statement) && definition != binding.statement)
                reach.end = definition.end;
        }
        const auto next =
            std::ranges::find_if(outline.bindings, [&](const Outline::Binding& other) {
                return other.name == binding.name && encloses(reach, other.value);
            });
        if (next != outline.bindings.end()) reach.end = next->value.end;
        Edit edit{{binding.statement, ""}};
        for (const Token& token : tokens_in(outline, reach)) {
            const bool is_rebound = next != outline.bindings.end() &&
                                    encloses(next->statement, token.span) &&
                                    !encloses(next->value, token.span);
            if (token.text == binding.name && !is_rebound)
                edit.push_back({token.span, as_an_operand(outline, binding.value)});
        }
        if (edit.size() > 1) edits.push_back(std::move(edit));
    }
    return edits;
}

/// The function's result expression, with the call's arguments in place of the parameters.
std::string instance_of(const Outline& outline, const Outline::Signature& function,
                        const Outline::Signature& call) {
    std::string text;
    std::uint32_t copied = function.result->begin;
    for (const Token& token : tokens_in(outline, *function.result)) {
        for (std::size_t index = 0; index < std::min(function.items.size(), call.items.size());
             ++index) {
            if (tokens_in(outline, function.items[index]).back().text != token.text) continue;
            text.append(outline.text({copied, token.span.begin}))
                .append(as_an_operand(outline, call.items[index]));
            copied = token.span.end;
            break;
        }
    }
    return fmt::format("({}{})", text, outline.text({copied, function.result->end}));
}

Edits inline_functions(const ReducerInput& input) {
    Edits edits;
    for (const Outline::Signature& function : input.outline.functions) {
        if (!function.result) continue;
        Edit edit{{function.span, ""}};
        for (const Outline::Signature& call : input.outline.calls) {
            if (call.name.text == function.name.text)
                edit.push_back({call.span, instance_of(input.outline, function, call)});
        }
        if (edit.size() > 1) edits.push_back(std::move(edit));
    }
    return edits;
}

/// Deletes the entry function, and makes a function with no parameters the entry instead.
Edits promote_functions(const ReducerInput& input) {
    Edit without_entry;
    for (const Outline::Signature& function : input.outline.functions) {
        if (function.name.text == input.replacement_terms.entry)
            without_entry.push_back({function.span, ""});
    }
    Edits edits;
    for (const Outline::Signature& function : input.outline.functions) {
        if (without_entry.empty() || !function.items.empty() ||
            function.name.text == input.replacement_terms.entry)
            continue;
        edits.emplace_back(without_entry)
            .push_back({{function.span.begin, function.name.span.end},
                        fmt::format("{} {}", input.replacement_terms.plain_type,
                                    input.replacement_terms.entry)});
    }
    return edits;
}

Edits simplify_spelling(const ReducerInput& input) {
    Edits edits;
    for (const Span type : in_order(input.outline.types))
        offer(edits, input.outline, type, input.replacement_terms.plain_type);
    for (const Token& token : input.outline.input.tokens) {
        for (const auto& [odd, simple] : input.replacement_terms.simpler_tokens) {
            if (token.text == odd) offer(edits, input.outline, token.span, simple);
        }
    }
    return edits;
}

double magnitude_of(const Token& number) {
    return std::strtod(std::string(number.text).c_str(), nullptr);
}

Edits lower_numbers(const ReducerInput& input) {
    Edits edits;
    for (const Token& token : input.outline.input.tokens) {
        if (token.kind != Token::Kind::Number) continue;
        const double value = std::min(magnitude_of(token), 1e300);
        const double power = std::exp2(std::floor(std::log2(std::max(value, 1.0))));
        for (const double lower : std::set<double>{2, std::sqrt(value), value / 16, value / 2,
                                                   power, value - 1, value}) {
            if (lower >= 0 && lower <= value)
                offer(edits, input.outline, token.span, fmt::format("{:.0f}", std::floor(lower)));
        }
    }
    return edits;
}

Edits shorten_names(const ReducerInput& input) {
    std::string free = "abcdefghijkmnpqrstuvwxyz";
    std::map<std::string_view, Edit> uses;
    std::vector<std::string_view> names;
    for (const Token& token : input.outline.input.tokens) {
        if (token.kind != Token::Kind::Identifier || token.text == input.replacement_terms.entry)
            continue;
        if (token.text.size() == 1) {
            std::erase(free, token.text[0]);
            continue;
        }
        if (!uses.contains(token.text)) names.push_back(token.text);
        uses[token.text].push_back({token.span, ""});
    }
    Edits edits;
    for (std::size_t index = 0; index < std::min(names.size(), free.size()); ++index) {
        for (Change& change : edits.emplace_back(std::move(uses[names[index]])))
            change.text = free[index];
    }
    return edits;
}

}  // namespace

void Values::add(Span expression, const std::string& value) {
    seen_.try_emplace({expression.begin, expression.end}, Seen{value}).first->second.last = value;
}

const Values::Seen* Values::find(Span expression) const {
    const auto found = seen_.find({expression.begin, expression.end});
    return found == seen_.end() ? nullptr : &found->second;
}

SimplerTokens simpler_c_tokens(const SimplerTokens& more) {
    SimplerTokens pairs{{"*", "+"},  {"-", "+"},  {"^", "+"},   {"|", "+"},     {"%", "/"},
                        {"+=", "="}, {"-=", "="}, {"*=", "="},  {"^=", "="},    {"<=", "<"},
                        {">", "<"},  {">=", "<"}, {"!=", "=="}, {"while", "if"}};
    pairs.insert(pairs.end(), more.begin(), more.end());
    return pairs;
}

// The reducers that remove the most come first, because each removal leaves fewer sites for the
// later ones to try.
std::span<const Reducer> reducers() {
    static constexpr auto table = std::to_array<Reducer>({
        // Delete definitions and statements.
        {drop_definitions, ReducerTier::Primary},
        {drop_optional_parts, ReducerTier::Primary},
        {hoist_statements, ReducerTier::Primary},
        // Cut the dependencies that keep other code from being deleted.
        {use_values<&Values::Seen::first>, ReducerTier::Secondary},
        {hoist_operands, ReducerTier::Secondary},
        {output_early, ReducerTier::Secondary},
        {promote_functions, ReducerTier::Secondary},
        {drop_parameters, ReducerTier::Secondary},
        {empty_statements, ReducerTier::Secondary},
        {use_values<&Values::Seen::last>, ReducerTier::Secondary},
        {substitute_bindings, ReducerTier::Secondary},
        {inline_functions, ReducerTier::Secondary},
        // Bring what is left to a canonical form, so that programs with one bug look alike.
        {use_constants, ReducerTier::Secondary},
        {simplify_spelling, ReducerTier::Secondary},
        {lower_numbers, ReducerTier::Secondary},
        {shorten_names, ReducerTier::Secondary},
    });
    return table;
}

Complexity complexity_of(const Outline& outline, const ReplacementTerms& replacement_terms) {
    // A name weighs more than a negative number, so replacing a variable with its value is a gain.
    constexpr std::size_t size_of_a_name = 3;
    Complexity complexity{.size = outline.comments.size()};
    for (const Token& token : outline.input.tokens) {
        complexity.size += token.kind == Token::Kind::Identifier ? size_of_a_name : 1;
        complexity.penalty += token.text.size();
        if (token.kind == Token::Kind::Number)
            complexity.penalty +=
                static_cast<std::size_t>(16 * std::log2(1 + std::min(magnitude_of(token), 1e300)));
        for (const auto& entry : replacement_terms.simpler_tokens)
            complexity.penalty += token.text == entry.first ? 8U : 0U;
    }
    return complexity;
}

}  // namespace pmc::languages
