// Parses expressions by precedence climbing (`climb`) over the table in operators.cpp. Each
// function parses the grammar rule in the comment above it.
//
// The precedences are those of C. Where the course's parser would need more parentheses, the source
// is marked as not portable.
#include "syntax/parse_expression.hpp"

#include "syntax/build.hpp"
#include "syntax/parse_literal.hpp"

namespace pmc::syntax {
namespace {

using build::expr;

// arguments: "(" [ assignment { "," assignment } ] ")"
std::vector<Expr> parse_arguments(TokenCursor& tokens) {
    std::vector<Expr> arguments;
    tokens.expect("(");
    if (tokens.accept(")")) return arguments;
    do {
        arguments.push_back(parse_expression(tokens, Precedence::Assignment));
    } while (tokens.accept(","));
    tokens.expect(")");
    return arguments;
}

// primary: NAME [ arguments ] | constant | string | "(" expression ")"
Expr parse_primary(TokenCursor& tokens) {
    const Span start = tokens.peek().span;
    if (tokens.at(Token::Kind::Identifier)) {
        Name name{std::string(tokens.take().text)};
        if (!tokens.at("(")) return expr(std::move(name), start);
        Call call{std::move(name), parse_arguments(tokens)};
        return expr(std::move(call), tokens.since(start));
    }
    if (tokens.at(Token::Kind::Number) || tokens.at(Token::Kind::Character)) {
        return expr(parse_constant(tokens), start);
    }
    if (tokens.at(Token::Kind::String)) {
        String string = parse_string(tokens);
        return expr(std::move(string), tokens.since(start));
    }
    if (!tokens.accept("(")) tokens.fail_expecting("an expression");
    const bool named_pointer_type = tokens.peek(1).text == "*" && tokens.peek(2).text == ")";
    const Token::Kind next = tokens.peek(2).kind;
    const bool named_type = tokens.at(Token::Kind::Identifier) && tokens.peek(1).text == ")" &&
                            (next == Token::Kind::Identifier || next == Token::Kind::Number);
    if (base_type(tokens.peek()) || named_pointer_type || named_type) {
        tokens.fail_as_foreign(start, "a cast", "every value is a 64-bit word, so leave it out");
    }
    Expr inner = parse_expression(tokens);
    tokens.expect(")");
    return inner;
}

// postfix: primary { "[" expression "]" | "++" | "--" }
Expr parse_postfix(TokenCursor& tokens) {
    const Span start = tokens.peek().span;
    Expr operand = parse_primary(tokens);
    while (tokens.at("[") || tokens.at("++") || tokens.at("--")) {
        tokens.push_down();
        if (tokens.accept("[")) {
            Expr position = parse_expression(tokens);
            tokens.expect("]");
            operand = build::index(std::move(operand), std::move(position));
        } else {
            const bool up = tokens.take().text == "++";
            operand = build::unary(up ? UnaryOp::PostIncrement : UnaryOp::PostDecrement,
                                   std::move(operand));
        }
        operand.span = tokens.since(start);
    }
    if (tokens.at("(")) {
        tokens.fail_as_foreign(tokens.since(start), "a call of anything but a name",
                               "put the function in a variable and call that");
    }
    return operand;
}

// unary: postfix | ( "+" | "-" | "~" | "!" | "&" | "*" | "++" | "--" ) unary
Expr parse_unary(TokenCursor& tokens) {
    const auto op =
        tokens.at(Token::Kind::Punctuator) ? prefix_operator(tokens.peek().text) : std::nullopt;
    if (!op) return parse_postfix(tokens);
    const Span start = tokens.take().span;
    Expr operand = parse_expression(tokens, Precedence::Prefix);
    return expr(Unary{*op, std::move(operand)}, tokens.since(start));
}

struct Infix {
    Precedence precedence;
    /// Absent for `=` and `?`.
    std::optional<BinaryOp> op;
};

std::optional<Infix> infix_at(const Token& token) {
    if (token.kind != Token::Kind::Punctuator) return std::nullopt;
    // Most operands end at one of these.
    if (token.text[0] == ';' || token.text[0] == ')' || token.text[0] == ']') return std::nullopt;
    if (token.text == "?") return Infix{Precedence::Conditional};
    if (const auto op = infix_operator(token.text)) return Infix{syntax_of(*op).precedence, op};
    if (!token.text.ends_with('=')) return std::nullopt;
    return Infix{Precedence::Assignment,
                 infix_operator(token.text.substr(0, token.text.size() - 1))};
}

struct Operand {
    Expr tree;
    /// The precedence of the outermost infix operator that is not in parentheses.
    Precedence precedence = Precedence::Prefix;
};

// expression: unary { OPERATOR expression | "?" expression ":" expression }
Operand climb(TokenCursor& tokens, Precedence loosest) {
    const TokenCursor::Level level(tokens);
    const Span start = tokens.peek().span;
    Operand left{parse_unary(tokens)};
    for (auto infix = infix_at(tokens.peek()); infix && infix->precedence >= loosest;
         infix = infix_at(tokens.peek())) {
        tokens.push_down();
        tokens.take();
        if (infix->precedence == Precedence::Assignment) {
            Expr value = parse_expression(tokens, Precedence::Assignment);
            left.tree = expr(Assign{infix->op, std::move(left.tree), std::move(value)});
        } else if (infix->precedence == Precedence::Conditional) {
            Expr if_true = parse_expression(tokens);
            tokens.expect(":");
            left.tree = build::conditional(std::move(left.tree), std::move(if_true),
                                           parse_expression(tokens, Precedence::Conditional));
        } else {
            Operand right = climb(tokens, Precedence(static_cast<int>(infix->precedence) + 1));
            const BinarySyntax& course = syntax_of(*infix->op);
            if (left.precedence < course.left || right.precedence < course.right) {
                tokens.note_unportable();
            }
            left.tree = build::binary(*infix->op, std::move(left.tree), std::move(right.tree));
        }
        left.tree.span = tokens.since(start);
        left.precedence = infix->precedence;
    }
    return left;
}

}  // namespace

Expr parse_expression(TokenCursor& tokens, Precedence loosest) {
    return climb(tokens, loosest).tree;
}

std::optional<Type::Base> base_type(const Token& token) { return base_type_names.find(token.text); }

}  // namespace pmc::syntax
