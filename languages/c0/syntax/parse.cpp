// A recursive descent parser for C0. Each grammar rule stands above the function that parses it,
// and binary operators are parsed by precedence climbing.
//
// One parser serves all three levels: `needs` and `accept_from` reject a construct that the current
// level lacks. The parser elaborates `for`, `+=` and `++` as it goes. It also fills in the outline,
// which lists the program's features and the spans that the shrinker may edit.

#include <fmt/format.h>

#include <charconv>

#include "languages/c0/syntax/statics.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::c0 {

const Lexicon lexicon{
    "alloc alloc_array assert bool break char continue else false for if int NULL return string "
    "struct true typedef void while",
    "( ) { } ; , ? : = ! ~ + - * / % < > & ^ | ++ -- << >> <= >= == != && || += -= *= /= %= &= ^= "
    "|= <<= >>=",
    Lexicon::Comments::Nested};

namespace {

class Parser : public Reader {
  public:
    Parser(Outline& written, Tier level, Violations& violations)
        : Reader(written), level_(level), violations_(violations) {}

    // program = { item }, or `main` alone below L3
    std::vector<Item> program() {
        std::vector<Item> items;
        while (!at(Token::Kind::End)) {
            const Span start = here();
            if (!items.empty() || !at("int") || peek(1).text != "main" || peek(3).text != ")" ||
                peek(4).text != "{")
                needs(Tier::L3, "anything but `int main() { … }`");
            items.push_back(at("typedef") ? type_definition() : function());
            mark(&Outline::definitions, start);
        }
        return items;
    }

  private:
    /// Rejects the program if its level is below `least`.
    void needs(Tier least, std::string_view what) const {
        if (level_ < least)
            fail(here(), fmt::format("{} needs L{}, and this is L{}", what,
                                     static_cast<int>(least) + 1, static_cast<int>(level_) + 1));
    }

    /// Like `accept`, for a token that needs the level `least`. Records the token as a feature.
    bool accept_from(Tier least, std::string_view text) {
        if (!at(text)) return false;
        if (level_ < least) needs(least, fmt::format("'{}'", text));
        feature(take().text);
        return true;
    }

    // type = "int" | "bool" | "void" | name
    Token type() {
        const Token token = peek();
        if (!accept("int") && !accept_from(Tier::L2, "bool") && !accept_from(Tier::L3, "void"))
            expect_name("a type");
        outline.types.push_back(token.span);
        return token;
    }

    // item = "typedef" type name ";"
    Item type_definition() {
        feature(take().text);
        Item item{Item::Kind::Typedef, type(), expect_name("the type's name")};
        expect(";");
        return item;
    }

    // item = type name "(" [ type name { "," type name } ] ")" ( ";" | block )
    Item function() {
        Item item{Item::Kind::Function, type(), expect_name("a function's name")};
        Outline::Signature signature{item.name};
        signature.items = list([&] { item.parameters.push_back({type(), expect_name("a name")}); });
        if (accept(";")) {
            feature("prototype");
        } else {
            const auto& body = item.body.emplace(block()).as<Block>()->statements;
            const Return* const only = body.size() == 1 ? body.front().as<Return>() : nullptr;
            if (only != nullptr && only->value) signature.result = only->value->span;
        }
        signature.span = since(item.type.span);
        outline.functions.push_back(std::move(signature));
        return item;
    }

    /// Parses a comma-separated list in parentheses, and returns the span of each item.
    std::vector<Span> list(const auto& read_one) {
        std::vector<Span> spans;
        expect("(");
        while (!accept(")")) {
            if (!spans.empty() && !accept(",")) fail_expecting("',' or ')'");
            const Span start = here();
            read_one();
            spans.push_back(since(start));
        }
        return spans;
    }

    // block = "{" { statement } "}"
    Stmt block() {
        const Span start = here();
        expect("{");
        const Span inside = here();
        Block block;
        while (!at("}")) {
            block.statements.push_back(statement());
            outline.optional.push_back(block.statements.back().span);
            // L1's grammars differ on where a block may stand.
            if (level_ == Tier::L1 && block.statements.back().is<Block>())
                allow("a block within main in L1", block.statements.back().span);
        }
        if (!block.statements.empty()) mark(&Outline::bodies, inside);
        take();
        return {{std::move(block), since(start)}};
    }

    Stmt statement() {
        const Level depth(*this);
        const Span start = here();
        Stmt parsed = bare_statement();
        parsed.span = mark(&Outline::statements, start);
        return parsed;
    }

    // statement = block | if | while | for | "return" [ expression ] ";"
    //           | "assert" "(" expression ")" ";" | simple ";"
    Stmt bare_statement() {
        if (at("{")) {
            feature("block");
            return block();
        }
        if (accept_from(Tier::L2, "if")) return branch();
        if (accept_from(Tier::L2, "while")) return {{While{parenthesised(), statement()}}};
        if (accept_from(Tier::L2, "for")) return for_loop();
        Stmt parsed;
        if (accept_from(Tier::L3, "assert")) {
            parsed.node = Assert{parenthesised()};
        } else if (accept("return")) {
            parsed.node = at(";") ? Return{} : Return{expression()};
        } else {
            parsed = simple();
        }
        expect(";");
        return parsed;
    }

    Expr parenthesised() {
        expect("(");
        Expr inner = expression();
        expect(")");
        return inner;
    }

    // if = "if" "(" expression ")" statement [ "else" statement ]
    Stmt branch() {
        If parsed{parenthesised(), statement(), Stmt{}};
        const Span start = here();
        if (accept_from(Tier::L2, "else")) {
            *parsed.otherwise = statement();
            mark(&Outline::optional, start);
        }
        return {{std::move(parsed)}};
    }

    // for = "for" "(" [ simple ] ";" expression ";" [ simple ] ")" statement
    Stmt for_loop() {
        const Span start = here();
        expect("(");
        Block whole;
        if (!at(";")) outline.optional.push_back(whole.statements.emplace_back(simple()).span);
        expect(";");
        Expr condition = expression();
        expect(";");
        std::optional<Stmt> step;
        if (!at(")")) outline.optional.push_back(step.emplace(simple()).span);
        if (step && step->is<Declare>())
            violations_.push_back({StaticRule::Step, step->span, "a loop's step cannot declare"});
        expect(")");
        Stmt body = statement();
        if (step) {
            const Span span = body.span;
            Block turn;
            turn.statements.push_back(body.is<Declare>() ? Stmt{{Block{{body}}, span}}
                                                         : std::move(body));
            turn.statements.push_back(std::move(*step));
            body = {{std::move(turn), span}};
        }
        whole.statements.push_back({{While{std::move(condition), std::move(body)}, since(start)}});
        return {{std::move(whole)}};
    }

    // simple = declaration | expression [ "=" expression | op"=" expression | "++" | "--" ]
    Stmt simple() {
        if (at("int") || at("bool") || at("void") ||
            (at(Token::Kind::Identifier) && peek(1).kind == Token::Kind::Identifier))
            return declaration();
        const Span start = here();
        const std::size_t expressions_before = outline.expressions.size();
        Expr left = expression();
        const std::string_view sign = peek().text;
        const bool counts = sign == "++" || sign == "--";
        if (!counts && !sign.ends_with('=')) {
            if (at(";")) needs(Tier::L2, "an expression as a statement");
            feature("discard");
            return {{Discard{std::move(left)}, since(start)}};
        }
        const Variable* const target = left.as<Variable>();
        if (target == nullptr) fail(here(), "only a variable can be assigned to");
        outline.expressions.resize(expressions_before);
        if (accept("=")) return assignment(*target, start);

        const Op op = *op_signs.find(sign.substr(0, sign.size() - 1));
        accept_from(counts ? Tier::L2 : level_of(op), sign);
        feature(counts ? "++" : "op=");
        if (!counts) feature(op_signs[op]);
        Expr right = counts ? Expr{{Value{Type::Int, 1}}} : expression();
        return {{Assign{*target, {{Binary{op, left, std::move(right), true}, since(start)}}},
                 since(start)}};
    }

    // declaration = type name [ "=" expression ]
    Stmt declaration() {
        const Span start = here();
        Declare declared{type(), {expect_name("a variable's name").text}};
        const Span sign = here();
        if (accept("=")) {
            declared.initialiser = assignment(declared.variable, start);
            mark(&Outline::optional, sign);
        }
        return {{std::move(declared), since(start)}};
    }

    Stmt assignment(Variable target, Span start) {
        Expr value = expression();
        const Span whole{start.begin, at(";") ? here().end : since(start).end};
        outline.bindings.push_back({target.name, value.span, whole});
        return {{Assign{target, std::move(value)}, since(start)}};
    }

    static Tier level_of(Op op) { return op <= Op::Minus ? Tier::L1 : Tier::L2; }

    // expression = binary [ "?" expression ":" expression ]
    Expr expression() {
        const Level depth(*this);
        const Span start = here();
        Expr condition = binary(1);
        if (!accept_from(Tier::L2, "?")) return condition;
        Expr then = expression();
        expect(":");
        return {{Conditional{std::move(condition), std::move(then), expression()},
                 mark(&Outline::expressions, start)}};
    }

    // binary = unary { op unary }, by precedence
    Expr binary(int least) {
        const Level depth(*this);
        const Span start = here();
        Expr left = unary();
        while (true) {
            const std::optional<Op> op = op_signs.find(peek().text);
            if (!op || precedence_of(*op) < least) return left;
            accept_from(level_of(*op), peek().text);
            push_down();
            left = {{Binary{*op, std::move(left), binary(precedence_of(*op) + 1)},
                     mark(&Outline::expressions, start)}};
        }
    }

    // unary = ( "-" | "~" | "!" ) unary | atom
    Expr unary() {
        const Token& first = peek();
        if (accept("-")) {
            feature("negate");
        } else if (!accept_from(Tier::L2, "~") && !accept_from(Tier::L2, "!")) {
            return {{atom(), mark(&Outline::expressions, first.span)}};
        }
        const Level depth(*this);
        return {{Unary{static_cast<Unary::Sign>(first.text[0]), unary()},
                 mark(&Outline::expressions, first.span)}};
    }

    // atom = number | "true" | "false" | "(" expression ")" | name [ "(" arguments ")" ]
    decltype(Expr::node) atom() {
        if (at(Token::Kind::Number)) return number();
        if (at("(")) return parenthesised().node;
        if (at("true") || at("false")) {
            needs(Tier::L2, "a truth value");
            feature("bool");
            return Value{Type::Bool, take().text == "true" ? 1 : 0};
        }
        const Token& name = expect_name("an expression");
        if (!at("(")) return Variable{name.text};
        needs(Tier::L3, "a call");
        Call call{name.text};
        outline.calls.push_back(
            {name, list([&] { call.arguments.push_back(expression()); }), since(name.span)});
        constexpr std::size_t in_registers = 6;
        feature("call");
        if (call.arguments.size() > in_registers) feature("many-arguments");
        return call;
    }

    Value number() {
        const Token& token = peek();
        const bool is_hexadecimal = token.text.starts_with("0x") || token.text.starts_with("0X");
        const std::string_view digits = token.text.substr(is_hexadecimal ? 2 : 0);
        std::uint32_t value = 0;
        const auto read =
            std::from_chars(digits.begin(), digits.end(), value, is_hexadecimal ? 16 : 10);
        if (digits.empty() || read.ptr != digits.end())
            fail(token.span, fmt::format("'{}' is no number", abbreviate(token.text, 30)));
        if (!is_hexadecimal && digits.size() > 1 && digits[0] == '0')
            fail(token.span, "a decimal number cannot start with 0");
        if (read.ec != std::errc() || (!is_hexadecimal && value > 1U << 31))
            violations_.push_back({StaticRule::Literal, token.span,
                                   is_hexadecimal ? "this number is over 0xffffffff"
                                                  : "this number is over 2147483648"});
        take();
        if (is_hexadecimal) feature("hexadecimal");
        if (value >= 1U << 31) feature("top-bit");
        return {Type::Int, static_cast<std::int32_t>(value)};
    }

    Tier level_;
    Violations& violations_;
};

}  // namespace

std::optional<std::vector<Item>> parse(Outline& outline, Tier level, Violations& violations) {
    for (const Span comment : outline.comments) {
        const std::string_view text = outline.text(comment);
        if (text.starts_with("/*"))
            outline.features.emplace(
                text.find("/*", 2) == std::string_view::npos ? "comment" : "nested-comment");
    }
    Parser parser(outline, level, violations);
    try {
        return parser.program();
    } catch (const Rejection& rejection) {
        violations.push_back({StaticRule::Grammar, parser.here(), rejection.reason()});
        return std::nullopt;
    }
}

}  // namespace pmc::languages::c0
