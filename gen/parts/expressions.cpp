// The replacements of ±C's expressions. In the forms below, `$` stands for a value, `@` for the new
// variable, and `#` for the new function.

#include <fmt/format.h>

#include "gen/features/features.hpp"
#include "gen/parts/site.hpp"
#include "support/match.hpp"
#include "support/text/text.hpp"
#include "syntax/build.hpp"
#include "syntax/operators.hpp"
#include "syntax/predefined.hpp"
#include "syntax/print.hpp"
#include "syntax/walk.hpp"

namespace pmc::gen::parts {
namespace {

using namespace syntax;

std::string in_parentheses(std::string_view text) { return fmt::format("({})", text); }

/// Computes the value from small literals with no sign, so that a bug with literals stays away.
std::string computed(std::int64_t value) {
    constexpr std::int64_t base = 1 << 15;

    if (value < 0) return fmt::format("(0 - {})", computed(-value));
    if (value < base) return std::to_string(value);
    return fmt::format("({} * {} + {})", computed(value / base), base, value % base);
}

/// Another string in the place of a format would only stop the program from showing its result.
bool is_a_format(const Expr& expression) {
    const auto* const string = expression.as<String>();
    return string != nullptr && string->bytes.find('%') != std::string::npos;
}

/// The other binary operators. The one that most often shares its code comes first.
std::vector<std::string_view> operators_beside(std::string_view own) {
    std::vector<std::string_view> signs{"+",  "-",  "*",  "&", "/", "%",  "<",  "<=", ">",
                                        ">=", "==", "!=", "|", "^", "<<", ">>", "&&", "||"};
    const auto place = static_cast<std::size_t>(std::ranges::find(signs, own) - signs.begin());
    // Partners stand side by side in the list.
    if (place < signs.size()) {
        const auto partner = signs.begin() + static_cast<std::ptrdiff_t>(place ^ 1U);
        std::rotate(signs.begin(), partner, partner + 1);
    }
    std::erase(signs, own);
    return signs;
}

bool calls_something(const Expr& expression) {
    bool calls = false;
    walk(expression, [&](const Expr& node) { calls = calls || node.is<Call>(); });
    return calls;
}

class ExpressionOffers {
  public:
    ExpressionOffers(const Site& site, const Expr& expression, Part& part)
        : site_(site), expression_(expression), part_(part) {}

    void for_value() {
        if (is_a_format(expression_)) return;
        const auto seen = site_.profile.expressions.find(&expression_);
        // Any value will do for an expression that never ran.
        const std::optional<std::int64_t> value =
            seen != site_.profile.expressions.end() ? seen->second.first : part_.value.value_or(1);
        // A value with bits that were never written is unknown too, and may stand for any number.
        if (!expression_.is<String>()) same_number(value.value_or(1));
        if (!value || expression_.is<String>()) another_address();
        other_literals();
        if (!part_.value) other_operators();
        contexts(value.has_value() && !expression_.is<String>());
    }

    void other_operators() {
        match(
            expression_.node(), [&](const Unary& unary) { in_place_of(unary); },
            [&](const Binary& binary) { in_place_of(binary); },
            [&](const Assign& assign) { in_place_of(assign); },
            [&](const Conditional& choice) { in_place_of(choice); },
            [&](const Call& call) { in_place_of(call); }, [](const auto&) {});
    }

  private:
    [[nodiscard]] std::string filled(std::string_view form, std::string_view value) const {
        const std::string named =
            replace_all(replace_all(form, "@", site_.new_variable), "#", site_.new_function);
        return replace_all(named, "$", value);
    }
    [[nodiscard]] std::string operand(const Expr& child) const {
        return in_parentheses(site_.text(child.span));
    }

    Replacement& offer(Kind kind, std::string_view label, std::string_view text, Edit more = {}) {
        more.push_back({expression_.span, in_parentheses(text)});
        return site_.offer(part_, kind, label, std::move(more));
    }

    /// `setting` gives the new variable its value.
    void through_a_variable(std::string_view noun, const std::string& setting,
                            std::initializer_list<std::string_view> compounds) {
        if (site_.function == nullptr) return;
        const Edit local{site_.declare_local(site_.new_variable), site_.run_first(setting)};
        offer(Kind::Variable, fmt::format("local {}", noun), site_.new_variable, local);
        offer(Kind::Variable, fmt::format("global {}", noun), site_.new_variable,
              {at_top(filled("int @;", "")), site_.run_first(setting)});
        for (const std::string_view form : compounds)
            offer(Kind::Compound, form, filled(form, ""), local);
    }

    void same_number(std::int64_t value) {
        // No literal is this large, and computing it would bring the operators back.
        if (!fits_a_literal(value) && (value == INT64_MIN || !fits_a_literal(-value))) return;
        // The value is written without the construct that is being replaced.
        const std::string number = part_.value ? computed(value) : print(build::number(value));
        if (!part_.value) offer(Kind::Literal, "", number);
        // A shrunk program is full of 0 and 1, so these forms leave other numbers in temporaries.
        through_a_variable(
            "number", filled("@ = $;", number),
            {"@ + 5 - 5", "@ * 3 / 3", "@ != 77 ? @ : 77", "9 - (9 - @)", "@ * (@ < @ + 4)"});
        if (site_.function == nullptr) {
            offer(Kind::Compound, "", filled("$ + 0", number));
            return;
        }
        offer(Kind::Call, "with an argument", filled("#($)", number),
              {at_top(filled("int #(int @) { return @; }", ""))});
        offer(Kind::Call, "with none", filled("#()", ""),
              {at_top(filled("int #() { return $; }", number))});
        offer(Kind::Effect, "", filled("putchar(90), $", number));
    }

    void another_address() {
        through_a_variable("address", filled("@ = malloc(32); @[0] = 65; @[1] = 66;", ""),
                           {"@ + 8", "8 + @"});
        if (site_.function == nullptr) return;
        offer(Kind::Call, "", filled("#()", ""),
              {at_top(filled("int #() { int @; @ = malloc(32); @[0] = 65; return @; }", ""))});
    }

    void other_literals() {
        if (part_.value) {
            for (const std::int64_t other : other_values(*part_.value))
                offer(Kind::Value, std::to_string(other), std::to_string(other)).value = other;
            const auto* const number = expression_.as<Number>();
            if (number != nullptr && !number->spelling.empty())
                offer(Kind::Respelling, "decimal", print(build::number(number->value)));
        } else if (expression_.is<String>()) {
            for (const std::string_view other : {R"("a")", R"("some words")", R"("0123456789")"})
                offer(Kind::Value, other, other);
        }
    }

    void in_place_of(const Unary& unary) {
        const std::string inner = operand(unary.operand);
        const std::string own = fmt::format("{}{}{}", is_postfix(unary.op) ? "x" : "",
                                            spelling(unary.op), is_postfix(unary.op) ? "" : "x");
        const auto other = [&](std::string_view label, std::string_view form) {
            if (label != own) offer(Kind::Operator, label, replace_all(form, "$", inner));
        };
        if (unary.op == UnaryOp::Dereference) return other("[]", "$[0]");
        if (is_increment(unary.op) || unary.op == UnaryOp::AddressOf) {
            for (const std::string_view form : {"++$", "$++", "$ = 1", "--$", "$--", "$ += 1"})
                other(replace_all(form, "$", "x"), form);
            return;
        }
        if (unary.op == UnaryOp::Not) {
            other("?:", "$ ? 0 : 1");
            other("==", "$ == 0");
        }
        for (const std::string_view form : {"-$", "~$", "!$"})
            other(replace_all(form, "$", "x"), form);
    }

    /// The token between two operands.
    void find_sign(const Expr& left, std::string_view sign) {
        const std::size_t at = site_.program.source->main_text().find(sign, left.span.end);
        if (at < expression_.span.end)
            part_.sign = {static_cast<std::uint32_t>(at),
                          static_cast<std::uint32_t>(at + sign.size())};
    }

    void in_place_of(const Binary& binary) {
        const std::string left = operand(binary.left);
        const std::string right = operand(binary.right);
        if (binary.op == BinaryOp::Index) {
            offer(Kind::Operator, "*x", fmt::format("*({} + 8 * {})", left, right));
            return;
        }
        find_sign(binary.left, spelling(binary.op));
        if (binary.op == BinaryOp::LogicalAnd)
            offer(Kind::Operator, "?:", fmt::format("{} ? {} : 0", left, right));
        if (binary.op == BinaryOp::LogicalOr)
            offer(Kind::Operator, "?:", fmt::format("{} ? 1 : {}", left, right));
        for (const std::string_view sign : operators_beside(spelling(binary.op)))
            offer(Kind::Operator, sign, fmt::format("{} {} {}", left, sign, right));
        // The mirrored comparison has the same result, and many compilers rewrite one to the other.
        if (binary.op >= BinaryOp::Less && binary.op <= BinaryOp::GreaterEqual) {
            std::string sign(spelling(binary.op));
            sign[0] = sign[0] == '<' ? '>' : '<';
            offer(Kind::Operator, sign, fmt::format("{} {} {}", right, sign, left));
        }
    }

    void in_place_of(const Assign& assign) {
        const std::string target(site_.text(assign.target.span));
        const std::string own = fmt::format("{}=", assign.op ? spelling(*assign.op) : "");
        find_sign(assign.target, own);
        offer(Kind::Operator, "x++", in_parentheses(target) + "++");
        if (!assign.target.is<Name>()) offer(Kind::Operator, "&x", "&" + in_parentheses(target));
        for (const std::string_view sign :
             {"=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="}) {
            if (sign != own) {
                offer(Kind::Operator, sign,
                      fmt::format("({}) {} {}", target, sign, operand(assign.value)));
            }
        }
    }

    void in_place_of(const Conditional& choice) {
        const std::string condition = operand(choice.condition);
        offer(Kind::Operator, "&&", fmt::format("{} && {}", condition, operand(choice.if_true)));
        offer(Kind::Operator, "||", fmt::format("{} || {}", condition, operand(choice.if_false)));
        offer(Kind::Operator, "!x", "!" + condition);
    }

    void in_place_of(const Call& call) {
        if (call.callee.binding.kind != Binding::Kind::Library) return;
        using Calls = std::vector<std::string_view>;
        const Calls others =
            library_result(call.callee.text) == ResultType::Word
                ? Calls{"labs(65536 * 65536 + 1)",
                        "memset(malloc(300000), 65, 16)",
                        R"(strtol("4294967297", 0, 10))",
                        R"(strchr(strcpy(malloc(300000), "abcdefghijk"), 98))",
                        R"(strdup("abcdefghijk"))",
                        R"(atol("4294967297"))",
                        R"(atol("-4294967297"))"}
                : Calls{R"(atoi("-2"))", "toupper(EOF)", R"(atoi("-70000"))", "tolower(65)"};
        for (const std::string_view other : others) {
            if (!other.starts_with(call.callee.text + "(")) offer(Kind::Library, other, other);
        }
    }

    void contexts(bool is_a_number) {
        if (site_.statement == nullptr || site_.statement->is<Declaration>()) return;
        const Stmt& around = *site_.statement;
        const std::string_view own = site_.text(expression_.span);
        const auto instead = [&](Kind kind, std::string_view label, const std::string& code) {
            site_.offer(part_, kind, label, {{around.span, code}});
        };
        const auto shown_by = [&](std::string_view form) {
            const std::string code = replace_all(form, "$", own);
            instead(Kind::Context, form,
                    fmt::format("{{ {}{} }}", code, around.is<Return>() ? " return 0;" : ""));
        };
        shown_by(is_a_number                ? R"(printf("%ld", ($));)"
                 : expression_.is<String>() ? R"(printf("%s", $);)"
                                            : "$;");
        const auto* const evaluate = around.as<Evaluate>();
        const bool is_used = evaluate == nullptr || &*evaluate->expression != &expression_;
        if (is_a_number && calls_something(expression_)) {
            shown_by(filled(R"(int @; @ = ($); printf("%ld", @);)", "$"));
        } else if (is_a_number && is_used) {
            instead(Kind::Context, "returned", fmt::format("return {};", own));
        }
        if (!is_used || !is_effect(expression_) || expression_.is<Call>()) return;
        // A compiler may lose the value of an assignment only where it does not pass it on at once.
        for (const std::string_view form :
             {R"(printf("%ld", ($) - 3);)", R"(printf("%ld", ($) == 5);)",
              "if ($) putchar(65); else putchar(66);"})
            shown_by(form);
        // The variable is read again, so that the program still shows what was stored.
        const Expr* stored = nullptr;
        for_each_child(expression_, [&](const Expr& child) { stored = stored ? stored : &child; });
        offer(Kind::Discard, "", fmt::format("{}, {}", own, site_.text(stored->span)));
    }

    const Site& site_;
    const Expr& expression_;
    Part& part_;
};

}  // namespace

void offer_for_value(const Site& site, const Expr& expression, Part& part) {
    ExpressionOffers(site, expression, part).for_value();
}

void offer_for_place(const Site& site, const Expr& expression, Part& part) {
    ExpressionOffers(site, expression, part).other_operators();
}

}  // namespace pmc::gen::parts
