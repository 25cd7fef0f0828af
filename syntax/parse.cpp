// A recursive-descent parser for statements and top-level items. Expressions are parsed in
// parse_expression.cpp. Start at `parse`, at the end, which also runs the preprocessor and the
// checker.
//
// Each function parses the grammar rule in the comment above it, where { } means repetition and [ ]
// an option. The parser also recognises common C that ±C lacks, such as arrays and prototypes, in
// order to give a helpful message. The first error is thrown as a Rejection.

#include "syntax/parse.hpp"

#include <fmt/format.h>

#include "support/deep_stack.hpp"
#include "syntax/build.hpp"
#include "syntax/check.hpp"
#include "syntax/parse_expression.hpp"
#include "syntax/parse_literal.hpp"

namespace pmc::syntax {
namespace {

/// Whether the name is a well-known C type. This tells the declaration `FILE* f;` from a product.
bool is_standard_type(std::string_view name) {
    return name == "FILE" || name == "bool" || name.ends_with("_t");
}

class Parser {
  public:
    explicit Parser(TokenCursor& tokens) : tokens_(tokens) {}

    // program: { function | declaration }
    std::vector<Item> program() {
        std::vector<Item> items;
        while (!tokens_.at(Token::Kind::End)) {
            const Type result = type();
            if (at_function()) {
                items.emplace_back(function(result));
            } else {
                items.emplace_back(declaration(result));
            }
        }
        return items;
    }

  private:
    // type: ( "int" | "long" | "char" | "void" ) { "*" }
    Type type() {
        const auto base = base_type(tokens_.peek());
        if (!base && at_named_type()) fail_on_named_type();
        if (!base) tokens_.fail_expecting("a type");
        const Span start = tokens_.take().span;
        if (base_type(tokens_.peek())) {
            tokens_.fail_as_foreign(start, "a type of two words", "every type has 64 bits");
        }
        Type parsed{*base};
        while (tokens_.accept("*")) {
            if (parsed.stars < UINT8_MAX) ++parsed.stars;
        }
        return parsed;
    }

    /// If `NAME {*} NAME` comes next, as in `FILE* f`, returns the token after it. Null otherwise.
    [[nodiscard]] const Token* at_named_type() const {
        if (!tokens_.at(Token::Kind::Identifier)) return nullptr;
        std::size_t ahead = 1;
        while (tokens_.peek(ahead).text == "*") ++ahead;
        return tokens_.peek(ahead).kind == Token::Kind::Identifier ? &tokens_.peek(ahead + 1)
                                                                   : nullptr;
    }

    [[noreturn]] void fail_on_named_type() const {
        tokens_.fail(tokens_.peek().span,
                     fmt::format("'{}' is no type in ±C, which has only int, long, char and void",
                                 tokens_.peek().text));
    }

    // declarator: NAME [ "(" ")" ]
    Declarator declarator() {
        const Span start = tokens_.peek().span;
        if (tokens_.at("*")) {
            tokens_.fail_as_foreign(start, "a star on a later name",
                                    "stars belong to the type, as in 'int* a, b;'");
        }
        if (tokens_.at("(")) {
            tokens_.fail_as_foreign(start, "a function pointer type", "any variable can hold one");
        }
        Declarator parsed{.name = {std::string(tokens_.expect_name("a name").text)}, .span = start};
        if (tokens_.at("[")) {
            tokens_.fail_as_foreign(
                tokens_.peek().span, "an array declaration",
                tokens_.peek(1).text == "]"
                    ? "add a star to the type, as in 'char** argv'"
                    : "use a pointer, and malloc with 8 bytes for each element");
        }
        parsed.parenthesised = tokens_.accept("(");
        if (parsed.parenthesised && !tokens_.accept(")")) fail_on_prototype(start);
        return parsed;
    }

    [[noreturn]] void fail_on_prototype(Span span) const {
        tokens_.fail_as_foreign(span, "a prototype",
                                "a function may be called before it is defined");
    }

    // declaration: type [ declarator [ "=" assignment ] { "," ... } ] ";"
    Declaration declaration(Type declared) {
        Declaration parsed{declared};
        if (tokens_.accept(";")) return parsed;
        do {
            Declarator& variable = parsed.declarators.emplace_back(declarator());
            if (variable.parenthesised || !tokens_.accept("=")) continue;
            if (tokens_.at("{"))
                tokens_.fail_as_foreign(tokens_.peek().span, "a braced initialiser");
            variable.initialiser = parse_expression(tokens_, Precedence::Assignment);
        } while (tokens_.accept(","));
        tokens_.expect(";");
        return parsed;
    }

    [[nodiscard]] bool at_function() const {
        return tokens_.at(Token::Kind::Identifier) && tokens_.peek(1).text == "(" &&
               (tokens_.peek(2).text != ")" ||
                (tokens_.peek(3).text != ";" && tokens_.peek(3).text != ","));
    }

    // function: type NAME "(" [ "void" | type declarator { "," ... } [ "," "..." ] ] ")" block
    Function function(Type result) {
        const Token& name = tokens_.take();
        Function parsed{.result = result, .name = std::string(name.text), .span = name.span};
        tokens_.expect("(");
        if (tokens_.peek(1).text == ")" && tokens_.accept("void")) {
            parsed.arity = Function::Arity::Void;
        } else if (!tokens_.at(")")) {
            do {
                if (!parsed.parameters.empty() && tokens_.accept("...")) {
                    parsed.arity = Function::Arity::Variadic;
                    break;
                }
                const Type declared = type();
                if (tokens_.at(",") || tokens_.at(")")) fail_on_prototype(name.span);
                parsed.parameters.push_back({declared, declarator()});
            } while (tokens_.accept(","));
        }
        tokens_.expect(")");
        if (tokens_.at(";")) fail_on_prototype(name.span);
        if (!tokens_.at("{")) tokens_.fail_expecting("'{'");
        parsed.body = statement();
        return parsed;
    }

    Stmt statement() {
        const TokenCursor::Level level(tokens_);
        const Span start = tokens_.peek().span;
        Stmt parsed = bare_statement();
        parsed.span = tokens_.since(start);
        return parsed;
    }

    Stmt bare_statement() {
        using build::stmt;
        if (tokens_.accept("{")) return stmt(block());
        if (tokens_.accept("if")) return stmt(if_statement());
        if (tokens_.accept("while")) return stmt(While{parenthesised(), statement()});
        if (tokens_.accept("do")) return stmt(do_statement());
        if (tokens_.accept("for")) return stmt(for_statement());
        if (tokens_.accept("switch")) return stmt(switch_statement());
        if (tokens_.accept("try")) return stmt(try_statement());
        if (tokens_.accept("throw")) return stmt(throw_statement());
        if (tokens_.accept("return")) return stmt(Return{expression_until(";")});
        if (tokens_.at("break") || tokens_.at("continue")) {
            Stmt jump = tokens_.take().text == "break" ? stmt(Break{}) : stmt(Continue{});
            tokens_.expect(";");
            return jump;
        }
        return simple_statement();
    }

    // simple: declaration | [ expression ] ";"
    Stmt simple_statement() {
        const Span start = tokens_.peek().span;
        const Token* const after = at_named_type();
        if (after != nullptr && (after->text == "=" || tokens_.peek(1).text != "*" ||
                                 is_standard_type(tokens_.peek().text))) {
            fail_on_named_type();
        }
        if (tokens_.at(Token::Kind::Identifier) && tokens_.peek(1).text == ":") {
            tokens_.fail_as_foreign(start, "a label");
        }
        Stmt parsed = base_type(tokens_.peek()) ? build::stmt(declaration(type()))
                                                : build::stmt(Evaluate{expression_until(";")});
        parsed.span = tokens_.since(start);
        return parsed;
    }

    std::optional<Expr> expression_until(std::string_view end) {
        if (tokens_.accept(end)) return std::nullopt;
        Expr parsed = parse_expression(tokens_);
        tokens_.expect(end);
        return parsed;
    }

    Expr parenthesised() {
        tokens_.expect("(");
        Expr parsed = parse_expression(tokens_);
        tokens_.expect(")");
        return parsed;
    }

    // block: "{" { statement } "}"
    Block block() {
        Block parsed;
        while (!tokens_.at("}") && !tokens_.at(Token::Kind::End)) {
            parsed.statements.push_back(statement());
        }
        tokens_.expect("}");
        return parsed;
    }

    // "if" "(" expression ")" statement [ "else" statement ]
    If if_statement() {
        If parsed{parenthesised(), statement()};
        if (tokens_.accept("else")) parsed.otherwise = statement();
        return parsed;
    }

    // "do" statement "while" expression ";"
    DoWhile do_statement() {
        Stmt body = statement();
        tokens_.expect("while");
        DoWhile parsed{std::move(body), parse_expression(tokens_)};
        tokens_.expect(";");
        return parsed;
    }

    // "for" "(" simple [ expression ] ";" [ expression ] ")" statement
    For for_statement() {
        tokens_.expect("(");
        return For{simple_statement(), expression_until(";"), expression_until(")"), statement()};
    }

    // "switch" "(" expression ")" "{" { "case" label ":" { statement } } [ "default" ":" ... ] "}"
    Switch switch_statement() {
        Switch parsed{parenthesised()};
        tokens_.expect("{");
        while (!tokens_.accept("}")) {
            Arm arm{.span = tokens_.peek().span};
            if (!tokens_.accept("default")) {
                tokens_.expect("case");
                arm.label = label();
            }
            tokens_.expect(":");
            arm.span = tokens_.since(arm.span);
            if (!parsed.arms.empty() && !parsed.arms.back().label) {
                tokens_.fail(arm.span, "in ±C, 'default' comes last in a switch");
            }
            while (!tokens_.at("case") && !tokens_.at("default") && !tokens_.at("}")) {
                arm.statements.push_back(statement());
            }
            parsed.arms.push_back(std::move(arm));
        }
        return parsed;
    }

    // label: [ "-" ] constant
    Number label() {
        if (!tokens_.accept("-")) return parse_constant(tokens_);
        Number parsed = parse_constant(tokens_);
        parsed.value = static_cast<std::int64_t>(0 - static_cast<std::uint64_t>(parsed.value));
        if (!parsed.spelling.empty()) parsed.spelling.insert(0, "-");
        return parsed;
    }

    // "throw" NAME [ "(" expression ")" ] ";"
    Throw throw_statement() {
        Throw parsed{std::string(tokens_.expect_name("an exception's name").text)};
        if (tokens_.at("(")) parsed.value = parenthesised();
        tokens_.expect(";");
        return parsed;
    }

    // "try" statement { "catch" "(" NAME [ NAME ] ")" statement } [ "finally" statement ]
    Try try_statement() {
        Try parsed{statement()};
        while (tokens_.at("catch")) {
            const Span start = tokens_.take().span;
            tokens_.expect("(");
            std::string exception(tokens_.expect_name("an exception's name").text);
            std::optional<Name> variable;
            if (tokens_.at(Token::Kind::Identifier))
                variable = Name{std::string(tokens_.take().text)};
            tokens_.expect(")");
            const Span head = tokens_.since(start);
            parsed.handlers.push_back(
                {std::move(exception), std::move(variable), statement(), head});
        }
        if (tokens_.accept("finally")) parsed.finally = statement();
        return parsed;
    }

    TokenCursor& tokens_;
};

}  // namespace

Program parse(std::string text, const std::string& file, Dialect dialect) {
    const Preprocessed input = preprocess(std::move(text), file);
    Program program{.source = input.source};
    on_deep_stack([&] {
        TokenCursor tokens(input);
        program.items = Parser(tokens).program();
        program.source_is_portable = input.self_contained && tokens.portable();
        check(program, dialect);
    });
    return program;
}

std::vector<Item> parse_items(std::string text) {
    const Preprocessed input = preprocess(std::move(text), "prog.c");
    std::vector<Item> items;
    on_deep_stack([&] {
        TokenCursor tokens(input);
        items = Parser(tokens).program();
    });
    return items;
}

}  // namespace pmc::syntax
