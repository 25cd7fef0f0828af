// While's recursive-descent parser. Each grammar rule stands above its function. As it builds the
// tree, the parser records the program's features and the spans that shrinking uses.
#include "languages/while/while.hpp"

namespace pmc::languages::while_procedures {
namespace {

constexpr Lexicon while_lexicon{"abort do else if skip then while", ":= ; + - ( ) { }"};

class WhileParser : public imp_while::StoreReader {
  public:
    using StoreReader::StoreReader;

    // program = { name "(" name ")" ":=" block ";" } statements
    Tree program() {
        while (peek(1).text == "(" && peek(3).text == ")" && peek(4).text == ":=") {
            const Span start = here();
            const std::string_view name = expect_name("a procedure's name").text;
            if (is_declared(name)) feature("redeclared");
            take();
            parameter_ = slot_of(expect_name("a parameter").text);
            take();
            Sequence body = block_after(":=");
            tree_.procedures.push_back({name, *parameter_, std::move(body), since(start)});
            expect(";");
            mark(&Outline::definitions, start);
        }
        parameter_.reset();
        tree_.main = statements();
        expect_end("';'");
        for (const std::string_view name : called_)
            feature(is_declared(name) ? "call" : "unknown-procedure");
        return std::move(tree_);
    }

  private:
    [[nodiscard]] bool is_declared(std::string_view name) const {
        return std::ranges::count(tree_.procedures, name, &Procedure::name) > 0;
    }

    Sequence statements() {
        return sequence([&] { return statement(); });
    }

    // block = "{" statement { ";" statement } "}"
    Sequence block_after(std::string_view token) {
        expect(token);
        if (at("{")) return braced([&] { return statements(); });
        const Level level(*this);
        allow("a body with no braces", here());
        return {statement()};
    }

    // statement = "skip" | "abort" | "if" sum "then" block "else" block | "while" sum "do" block
    //           | name "(" sum ")" | name ":=" sum
    Stmt statement() {
        const Span start = here();
        if (at(Token::Kind::Keyword)) feature(peek().text);
        if (accept("skip")) return {{Skip{}, start}};
        if (accept("abort")) return {{Abort{}, start}};
        if (accept("if")) {
            If branch{sum()};
            branch.then = block_after("then");
            branch.otherwise = block_after("else");
            return {{std::move(branch), since(start)}};
        }
        if (accept("while")) {
            While loop{sum()};
            loop.body = block_after("do");
            return {{std::move(loop), since(start)}};
        }
        const Token& name = expect_name("a statement");
        return at("(") ? call(name) : assignment(name);
    }

    Stmt call(const Token& name) {
        take();
        Call made{called_.emplace_back(name.text), sum()};
        expect(")");
        if (at(":="))
            fail(since(name.span),
                 "procedures are declared first, each with a name as its parameter");
        if (parameter_) feature("nested-call");
        return {{std::move(made), since(name.span)}};
    }

    Stmt assignment(const Token& name) {
        expect(":=");
        const Span value = here();
        Assign made{name.span, slot_of(name.text), sum()};
        if (made.slot == parameter_) feature("assigned-parameter");
        note_assignment(name, since(value));
        return {{std::move(made), since(name.span)}};
    }

    // sum = atom { "+" atom }
    Expr sum() {
        const Level level(*this);
        const Span start = here();
        Expr left = atom();
        while (accept("+")) {
            feature("+");
            push_down();
            left = {{Sum{std::move(left), atom()}, mark(&Outline::expressions, start)}};
        }
        refuse_minus();
        return left;
    }

    // atom = number | name | "(" sum ")"
    Expr atom() {
        const Span start = here();
        if (at_number()) return {{Constant{number()}, mark(&Outline::expressions, start)}};
        if (accept("(")) {
            allow("parentheses in a sum", start);
            Expr inner = sum();
            expect(")");
            mark(&Outline::expressions, start);
            return inner;
        }
        const std::size_t slot = slot_of(expect_name("an expression").text);
        feature(slot == parameter_ ? "parameter" : "variable");
        return {{Variable{slot}, mark(&Outline::expressions, start)}};
    }

    Tree tree_;
    std::optional<std::size_t> parameter_;
    std::vector<std::string_view> called_;
};

class WhileProgram final : public imp_while::StoreProgram {
  public:
    WhileProgram(Outline outline, imp_while::Variables variables, Tree parsed)
        : StoreProgram(std::move(outline), std::move(variables), rules()),
          tree(std::move(parsed)) {}

    const Tree tree;

  private:
    [[nodiscard]] End derive(imp_while::StoreRun& run) const override {
        return while_procedures::derive(tree, run);
    }
    [[nodiscard]] ProgramPtr reread(std::string text) const override {
        return parse(std::move(text), "prog.while");
    }
};

}  // namespace

ProgramPtr parse(std::string text, const std::string& file) {
    Outline outline(std::move(text), file, while_lexicon);
    WhileParser parser(outline);
    Tree tree = parser.program();
    return std::make_shared<WhileProgram>(std::move(outline), std::move(parser.variables),
                                          std::move(tree));
}

const Tree& tree_of(const imp_while::StoreProgram& program) {
    return dynamic_cast<const WhileProgram&>(program).tree;
}

}  // namespace pmc::languages::while_procedures
