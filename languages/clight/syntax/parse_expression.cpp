// Parses expressions, with one function for each level of C's grammar, and precedence climbing for
// the binary operators. Most functions return an Operand, whose outermost effect has not been
// emitted yet: see effects.hpp.

#include <fmt/format.h>

#include "languages/clight/oracle/operators.hpp"
#include "languages/clight/syntax/parser.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::clight {
namespace {

Op op_of_step(std::string_view sign) { return sign == "++" ? Op::Plus : Op::Minus; }

}  // namespace

Operand Parser::outlined(decltype(Operand::form) form, Span start) {
    return {std::move(form), mark(&Outline::expressions, start)};
}

std::uint32_t Parser::constant() {
    const Expr* read = nullptr;
    const bool is_pure = effects_.collect([&] { read = value(conditional()); }).empty();
    const std::optional<Value> folded = is_pure ? fold(*typing_.integer(read)) : std::nullopt;
    if (!folded) fail(read->span, "this is no constant");
    return folded->word();
}

// expression = assignment { "," assignment }
Operand Parser::expression() {
    Operand last = assignment();
    while (accept(",")) {
        effects_.discard(std::move(last));
        last = assignment();
    }
    return last;
}

// assignment = conditional [ ( "=" | op"=" ) assignment ]
Operand Parser::assignment() {
    const Level depth(*this);
    const Span start = here();
    Operand left = conditional();
    const std::string_view sign = peek().text;
    if (!at(Token::Kind::Punctuator) || !sign.ends_with('=')) return left;
    if (!std::holds_alternative<const Expr*>(left.form))
        fail(left.span, "this cannot be assigned to");
    const Expr* const place = typing_.assignable(value(std::move(left)));
    take();
    const Expr* source = value(assignment());
    if (const auto op = op_signs.find(sign.substr(0, sign.size() - 1))) {
        feature("op=");
        feature(op_signs[*op]);
        source = typing_.binary(*op, place, source, since(start));
    }
    return outlined(Assign{place, typing_.as_if_assigned(source, place->type)}, start);
}

// conditional = binary [ "?" expression ":" conditional ]
Operand Parser::conditional() {
    const Span start = here();
    Operand first = binary(1);
    if (!accept("?")) return first;
    const Level depth(*this);
    feature("?");
    const Expr* const test = value(std::move(first));
    Effects::Arm then = effects_.arm([&] { return expression(); });
    expect(":");
    Effects::Arm otherwise = effects_.arm([&] { return conditional(); });
    return effects_.conditional(test, std::move(then), std::move(otherwise),
                                mark(&Outline::expressions, start));
}

// binary = unary { op unary }, by precedence
Operand Parser::binary(int least) {
    const Level depth(*this);
    const Span start = here();
    Operand so_far = unary();
    while (true) {
        const std::optional<Op> op = op_signs.find(peek().text);
        if (!op || precedence_of(*op) < least) return so_far;
        feature(take().text);
        push_down();
        const Expr* const left = value(std::move(so_far));
        const auto read_right = [&] { return binary(precedence_of(*op) + 1); };
        if (short_circuits(*op)) {
            Effects::Arm right = effects_.arm(read_right);
            so_far =
                effects_.logical(*op, left, std::move(right), mark(&Outline::expressions, start));
        } else {
            const Expr* const right = value(read_right());
            so_far = outlined(typing_.binary(*op, left, right, since(start)), start);
        }
    }
}

// unary = ( "-" | "+" | "~" | "!" | "*" | "&" | "++" | "--" | "(" type ")" ) unary
//       | sizeof | postfix
Operand Parser::unary() {
    const Level depth(*this);
    const Span start = here();
    if (accept("sizeof")) return size_of(start);
    if (at("(") && starts_type(peek(1))) {
        take();
        feature("cast");
        const Type* const type = type_name();
        expect(")");
        Operand operand = unary();
        if (type != void_type())
            return outlined(typing_.cast(value(std::move(operand)), type, since(start)), start);
        effects_.discard(std::move(operand));
        return outlined(Operand::Nothing{}, start);
    }
    const std::string_view sign = peek().text;
    const bool counts = at("++") || at("--");
    if (!counts && (sign.size() != 1 || sign.find_first_of("-+~!*&") != 0)) return postfix();
    feature(counts ? "++" : "unary" + std::string(sign));
    take();
    const Expr* const operand = value(unary());
    const Span span = since(start);
    if (counts) {
        const Expr* const next =
            typing_.binary(op_of_step(sign), operand, typing_.number(1, span), span);
        return outlined(
            Assign{typing_.assignable(operand), typing_.as_if_assigned(next, operand->type)},
            start);
    }
    if (sign == "*") return outlined(typing_.deref(operand, span), start);
    if (sign == "&") return outlined(typing_.address(operand, span), start);
    if (sign == "+")
        return outlined(
            typing_.cast(operand, typing_.unary(Unary::Sign::Negate, operand, span)->type, span),
            start);
    return outlined(typing_.unary(static_cast<Unary::Sign>(sign[0]), operand, span), start);
}

// sizeof = "sizeof" ( "(" type ")" | unary )
Operand Parser::size_of(Span start) {
    feature("sizeof");
    const Type* type = nullptr;
    if (at("(") && starts_type(peek(1))) {
        take();
        type = type_name();
        expect(")");
    } else {
        type = type_of(effects_.arm([&] { return unary(); }).operand);
    }
    if (type->size == 0) fail(since(start), fmt::format("a '{}' has no size", spelled(*type)));
    return outlined(typing_.make(Sizeof{type}, unsigned_type(), since(start)), start);
}

// postfix = primary { "[" expression "]" | "." name | "->" name | arguments | "++" | "--" }
Operand Parser::postfix() {
    const Span start = here();
    Operand so_far = outlined(primary().form, start);
    while (at("[") || at(".") || at("->") || at("(") || at("++") || at("--")) {
        push_down();
        const Expr* left = value(std::move(so_far));
        if (at("(")) {
            so_far = call(left, start);
        } else if (accept("[")) {
            const Expr* const index = value(expression());
            expect("]");
            const Span span = since(start);
            so_far =
                outlined(typing_.deref(typing_.binary(Op::Plus, left, index, span), span), start);
        } else if (at("++") || at("--")) {
            feature("++");
            so_far =
                outlined(Operand::Step{typing_.assignable(left), op_of_step(take().text)}, start);
        } else {
            if (take().text == "->") left = typing_.deref(left, left->span);
            const Token& name = expect_name("a member's name");
            so_far = outlined(typing_.member(left, name, since(start)), start);
        }
    }
    return so_far;
}

// arguments = "(" [ assignment { "," assignment } ] ")"
std::vector<const Expr*> Parser::arguments(const Token& name, std::size_t count) {
    std::vector<const Expr*> read;
    Outline::Signature signature{name};
    expect("(");
    while (!accept(")")) {
        if (!read.empty() && !accept(",")) fail_expecting("',' or ')'");
        const Span start = here();
        read.push_back(value(assignment()));
        signature.items.push_back(since(start));
    }
    signature.span = since(name.span);
    if (read.size() != count)
        fail(signature.span, fmt::format("'{}' takes {}, and gets {}", abbreviate(name.text, 40),
                                         counted(count, "argument"), read.size()));
    outline.calls.push_back(std::move(signature));
    return read;
}

Operand Parser::call(const Expr* callee, Span start) {
    const Type* type = callee->type;
    if (type->is(Type::Kind::Pointer)) type = type->target;
    if (!type->is(Type::Kind::Function))
        fail(since(start), fmt::format("a '{}' cannot be called", spelled(*callee->type)));
    const Token name{Token::Kind::Identifier, outline.text(since(start)), since(start)};
    if (name.text != "print_int") feature("call");
    Call read{nullptr, callee, arguments(name, type->parameters.size())};
    for (std::size_t index = 0; index < read.arguments.size(); ++index)
        read.arguments[index] =
            typing_.as_if_assigned(read.arguments[index], type->parameters[index]);
    return outlined(std::move(read), start);
}

// primary = literal | name | "(" expression ")" | concurrent
Operand Parser::primary() {
    if (at(Token::Kind::Number) || at(Token::Kind::Character) || at("NULL")) return {literal()};
    if (at(Token::Kind::String)) fail(here(), "ClightTSO has no strings");
    if (at("thread_create") || at("mfence") || at("ATOMIC_INC") || at("CAS"))
        return concurrent(take());
    if (accept("(")) {
        Operand inner = expression();
        expect(")");
        return inner;
    }
    const Token& name = expect_name("an expression");
    const auto* const symbol = std::get_if<Symbol*>(lookup(name.text));
    if (symbol == nullptr)
        fail(name.span, fmt::format("no variable or function '{}' is declared", name.text));
    if ((*symbol)->kind == Symbol::Kind::Function) uses_.try_emplace((*symbol)->index, name.span);
    return {typing_.variable(**symbol, name.span), name.span};
}

// concurrent = ( "thread_create" | "mfence" | "ATOMIC_INC" | "CAS" ) arguments
Operand Parser::concurrent(const Token& keyword) {
    feature(keyword.text);

    if (keyword.text == "mfence") {
        arguments(keyword, 0);
        effects_.emit(Fence{}, since(keyword.span));
        return {};
    }
    if (keyword.text != "thread_create") return {atomic(keyword)};
    const std::vector<const Expr*> given = arguments(keyword, 2);
    const Expr* const function = typing_.scalar(given[0]);
    const Type* const type = function->type->target;
    if (type == nullptr || type->parameters.size() != 1 ||
        type->parameters[0]->is(Type::Kind::Float))
        fail(function->span,
             "a thread runs a function of one pointer or integer, such as "
             "`void f(void *arg)`");
    const Type* const parameter = type->parameters[0];
    const bool is_number = given[1]->type->is(Type::Kind::Int) && !is_null_constant(given[1]);
    effects_.emit(Spawn{function, is_number ? typing_.cast(given[1], parameter, given[1]->span)
                                            : typing_.as_if_assigned(given[1], parameter)},
                  since(keyword.span));
    unit_.has_threads = true;
    return {};
}

Atomic Parser::atomic(const Token& keyword) {
    const bool swaps = keyword.text == "CAS";
    Atomic read{nullptr, swaps ? Atomic::Kind::CompareAndSwap : Atomic::Kind::Increment,
                arguments(keyword, swaps ? 3 : 1)};
    const Expr*& pointer = read.arguments.front();
    pointer = typing_.scalar(pointer);
    const Type* const target = pointer->type->target;
    if (target != int_type() && target != unsigned_type() &&
        !(swaps && target != nullptr && target->is(Type::Kind::Pointer)))
        fail(pointer->span, fmt::format("{} needs the address of a 32-bit integer{}", keyword.text,
                                        swaps ? " or of a pointer" : ""));
    unit_.may_pun |= target->is(Type::Kind::Pointer);
    for (std::size_t index = 1; index < read.arguments.size(); ++index)
        read.arguments[index] = typing_.as_if_assigned(read.arguments[index], target);
    return read;
}

}  // namespace pmc::languages::clight
