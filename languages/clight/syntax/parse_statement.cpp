// Parses statements, and emits them to `effects_`. A Clight loop needs a pure condition, so a loop
// whose condition has effects is rewritten: see `guarded` and `do_loop`.

#include <fmt/format.h>

#include <algorithm>

#include "languages/clight/syntax/parser.hpp"

namespace pmc::languages::clight {
namespace {

const Expr* test_of(const Effects::Arm& test) { return std::get<const Expr*>(test.operand.form); }

}  // namespace

// items = { declaration | statement }
void Parser::block_items() {
    const auto has_ended = [&] { return at("}") || at("case") || at("default"); };
    if (has_ended()) return;
    const Span inside = here();
    while (!has_ended()) {
        const Span start = here();
        if (starts_type(peek()) && peek(1).text != ":") {
            declaration();
        } else {
            statement();
        }
        mark(&Outline::optional, start);
    }
    mark(&Outline::bodies, inside);
}

const Stmt* Parser::substatement() {
    return effects_.sequence(effects_.collect([&] { statement(); }));
}

void Parser::statement() {
    const Level depth(*this);
    const Span start = here();
    bare_statement();
    mark(&Outline::statements, start);
}

// statement = "{" items "}" | if | while | do | for | switch | jump | name ":" statement
//           | [ simple ] ";"
void Parser::bare_statement() {
    const Token& first = peek();
    const auto starts = [&](std::string_view keyword) {
        if (at(keyword)) feature(keyword);
        return accept(keyword);
    };
    if (starts("if")) return branch(first.span);
    if (starts("while")) return while_loop(first.span);
    if (starts("do")) return do_loop(first.span);
    if (starts("for")) return for_loop(first.span);
    if (starts("switch")) return switch_statement(first.span);
    if (starts("break") || starts("continue") || starts("goto") || accept("return"))
        return jump(first);
    if (accept("{")) {
        scopes_.emplace_back();
        block_items();
        scopes_.pop_back();
        if (!at("}")) fail(here(), "a case must stand directly in the braces of its switch");
        take();
    } else if (at(Token::Kind::Identifier) && peek(1).text == ":") {
        if (!context_.labels.insert(take().text).second)
            fail(first.span, fmt::format("there is already a label '{}'", first.text));
        take();
        effects_.emit(Labelled{first.text, substatement()}, first.span);
    } else {
        if (!at(";")) simple_statement();
        expect(";");
    }
}

// simple = name "=" assignment | expression
void Parser::simple_statement() {
    const Token& first = peek();
    if (!at(Token::Kind::Identifier) || peek(1).text != "=") return effects_.discard(expression());
    const Expr* const place = typing_.assignable(value(primary()));
    take();
    Operand source = assignment();
    if (at(";"))
        outline.bindings.push_back({first.text, source.span, {first.span.begin, here().end}});
    effects_.assign(place, std::move(source), since(first.span));
    if (accept(",")) effects_.discard(expression());
}

Effects::Arm Parser::condition() {
    return effects_.arm([&] { return Operand{typing_.scalar(value(expression()))}; });
}

// if = "if" "(" expression ")" statement [ "else" statement ]
void Parser::branch(Span start) {
    expect("(");
    const Expr* const test = typing_.scalar(value(expression()));
    expect(")");
    If read{test, substatement(), &skip};
    const Span second = here();
    if (accept("else")) {
        read.otherwise = substatement();
        mark(&Outline::optional, second);
    }
    effects_.emit(read, since(start));
}

const Stmt* Parser::loop_body() {
    ++context_.loops;
    const Stmt* const body = substatement();
    --context_.loops;
    return body;
}

/// Builds the body of an endless loop that stands for a loop whose condition has effects. It runs
/// the effects, breaks if the condition is false, and then runs `body`.
const Stmt* Parser::guarded(const Effects::Arm& test, const Stmt* body) {
    const Span span = test_of(test)->span;
    Effects::Statements turn = test.before;
    turn.push_back(effects_.make(If{test_of(test), &skip, effects_.make(Break{}, span)}, span));
    turn.push_back(body);
    return effects_.sequence(turn);
}

// while = "while" "(" expression ")" statement
void Parser::while_loop(Span start) {
    expect("(");
    const Effects::Arm test = condition();
    expect(")");
    While loop{test_of(test), loop_body()};
    if (!test.before.empty()) loop = {typing_.number(1, start), guarded(test, loop.body)};
    effects_.emit(loop, since(start));
}

// do = "do" statement "while" "(" expression ")" ";"
void Parser::do_loop(Span start) {
    const Stmt* const body = loop_body();
    expect("while");
    expect("(");
    Effects::Arm test = condition();
    expect(")");
    expect(";");
    if (test.before.empty()) return effects_.emit(DoWhile{test_of(test), body}, since(start));
    // A `continue` must reach the condition's effects, so they become the step of a `for`.
    const Expr* const again = effects_.temporary(int_type(), start);
    test.before.push_back(effects_.make(Assign{again, typing_.truth(test_of(test))}, start));
    effects_.emit(For{effects_.make(Assign{again, typing_.number(1, start)}, start), again,
                      effects_.sequence(test.before), body},
                  since(start));
}

// for = "for" "(" ( declaration | [ simple ] ";" ) [ expression ] ";" [ simple ] ")" statement
void Parser::for_loop(Span start) {
    const auto clause = [&](std::string_view end) {
        const Span first = here();
        if (!at(end)) {
            simple_statement();
            mark(&Outline::optional, first);
        }
        expect(end);
    };
    scopes_.emplace_back();
    expect("(");
    For loop;
    loop.start = effects_.sequence(
        effects_.collect([&] { starts_type(peek()) ? declaration() : clause(";"); }));
    const Effects::Arm test = at(";") ? Effects::Arm{{}, {typing_.number(1, start)}} : condition();
    expect(";");
    loop.step = effects_.sequence(effects_.collect([&] { clause(")"); }));
    loop.condition = test.before.empty() ? test_of(test) : typing_.number(1, start);
    loop.body = test.before.empty() ? loop_body() : guarded(test, loop_body());
    scopes_.pop_back();
    effects_.emit(loop, since(start));
}

// switch = "switch" "(" expression ")" "{" { ( "case" constant | "default" ) ":" items } "}"
void Parser::switch_statement(Span start) {
    expect("(");
    Switch read{typing_.integer(value(expression()))};
    expect(")");
    expect("{");
    scopes_.emplace_back();
    ++context_.switches;
    std::set<std::optional<std::uint32_t>> values;
    while (!accept("}")) {
        const Span label = here();
        Switch::Case& each = read.cases.emplace_back();
        if (accept("case")) {
            each.value = constant();
        } else if (!accept("default")) {
            fail_expecting("'case', 'default' or '}'");
        }
        if (!values.insert(each.value).second)
            fail(since(label), "the switch has this case already");
        expect(":");
        each.body = effects_.sequence(effects_.collect([&] { block_items(); }));
        mark(&Outline::optional, label);
    }
    --context_.switches;
    scopes_.pop_back();
    const Stmt* rest = nullptr;
    for (std::size_t left = read.cases.size(); left-- > 0;) {
        Switch::Case& each = read.cases[left];
        rest = each.onwards = rest == nullptr ? each.body : effects_.sequence({each.body, rest});
    }
    effects_.emit(std::move(read), since(start));
}

// jump = ( "break" | "continue" | "goto" name | "return" [ expression ] ) ";"
void Parser::jump(const Token& keyword) {
    const Type* const result = context_.function->symbol.type->target;
    decltype(Stmt::node) node = Return{};
    if (keyword.text == "break") {
        if (context_.loops + context_.switches == 0)
            fail(keyword.span, "this is in no loop or switch");
        node = Break{};
    } else if (keyword.text == "continue") {
        if (context_.loops == 0) fail(keyword.span, "this is in no loop");
        node = Continue{};
    } else if (keyword.text == "goto") {
        node = Goto{context_.gotos.emplace_back(expect_name("a label")).text};
    } else if (at(";") != (result == void_type())) {
        fail(keyword.span, fmt::format("this function returns '{}'", spelled(*result)));
    } else if (!at(";")) {
        node = Return{typing_.as_if_assigned(value(expression()), result)};
    }
    expect(";");
    effects_.emit(std::move(node), since(keyword.span));
}

}  // namespace pmc::languages::clight
