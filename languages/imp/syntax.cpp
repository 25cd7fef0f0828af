// IMP's recursive-descent parser. Each grammar rule stands above its function. As it builds the
// tree, the parser records the program's features and the spans that shrinking uses.
#include "languages/imp/imp.hpp"

namespace pmc::languages::imp {
namespace {

constexpr Lexicon imp_lexicon{"do else false if skip then true while", ":= <= ; + * - ( ) { }"};

class ImpParser : public imp_while::StoreReader {
  public:
    using StoreReader::StoreReader;

    Sequence commands() {
        return sequence([&] { return command(); });
    }

  private:
    // com = "skip" | name ":=" sum | "if" bexp "then" block "else" block | "while" bexp "do" block
    Com command() {
        const Span start = here();
        if (at(Token::Kind::Keyword)) feature(peek().text);
        if (accept("skip")) return {{Skip{}, start}};
        if (accept("if")) {
            If branch{condition()};
            branch.then = block_after("then");
            branch.otherwise = block_after("else");
            return {{std::move(branch), since(start)}};
        }
        if (accept("while")) {
            While loop{condition()};
            loop.body = block_after("do");
            return {{std::move(loop), since(start)}};
        }
        const Token& name = expect_name("a command");
        expect(":=");
        const Span value = here();
        Assign assignment{slot_of(name.text), sum()};
        note_assignment(name, since(value));
        return {{std::move(assignment), since(start)}};
    }

    // block = "{" com { ";" com } "}"
    Sequence block_after(std::string_view keyword) {
        expect(keyword);
        if (at("{")) return braced([&] { return commands(); });
        const Level level(*this);
        allow("a body with no braces", here());
        return {command()};
    }

    // bexp = "true" | "false" | sum "<=" sum
    Bexp condition() {
        const Span start = here();
        if (at("true") || at("false")) {
            feature(peek().text);
            return {{Boolean{take().text == "true"}, mark(&Outline::expressions, start)}};
        }
        if (opens_a_condition()) {
            const Level level(*this);
            allow("parentheses around a condition", take().span);
            Bexp inner = condition();
            expect(")");
            return inner;
        }
        Aexp left = sum();
        expect("<=");
        feature("<=");
        return {{AtMost{std::move(left), sum()}, mark(&Outline::expressions, start)}};
    }

    /// Whether the next token opens parentheses around a condition, as opposed to a sum.
    [[nodiscard]] bool opens_a_condition() const {
        if (!at("(")) return false;
        for (std::size_t ahead = 1, open = 1; open > 0 && peek(ahead).kind != Token::Kind::End;
             ++ahead) {
            const std::string_view text = peek(ahead).text;
            if (text == "<=" || text == "true" || text == "false") return true;
            if (text == "(") ++open;
            if (text == ")") --open;
        }
        return false;
    }

    // sum = product { "+" product }     product = atom { "*" atom }
    Aexp sum() { return chain("+", Arithmetic::Op::Plus, &ImpParser::product); }
    Aexp product() { return chain("*", Arithmetic::Op::Times, &ImpParser::atom); }

    Aexp chain(std::string_view sign, Arithmetic::Op op, Aexp (ImpParser::*operand)()) {
        const Level level(*this);
        const Span start = here();
        Aexp left = (this->*operand)();
        while (accept(sign)) {
            feature(sign);
            push_down();
            left = {{Arithmetic{op, std::move(left), (this->*operand)()},
                     mark(&Outline::expressions, start)}};
        }
        refuse_minus();
        return left;
    }

    // atom = number | name | "(" sum ")"
    Aexp atom() {
        const Span start = here();
        if (at_number()) return {{Number{number()}, mark(&Outline::expressions, start)}};
        if (!accept("("))
            return {{Variable{slot_of(expect_name("an expression").text)},
                     mark(&Outline::expressions, start)}};
        feature("parentheses");
        Aexp inner = sum();
        expect(")");
        mark(&Outline::expressions, start);
        return inner;
    }
};

class ImpProgram final : public imp_while::StoreProgram {
  public:
    ImpProgram(Outline outline, imp_while::Variables variables, Sequence sequence)
        : StoreProgram(std::move(outline), std::move(variables), rules()),
          commands(std::move(sequence)) {}

    const Sequence commands;

  private:
    [[nodiscard]] End derive(imp_while::StoreRun& run) const override {
        imp::derive(commands, run);
        return End::Store;
    }
    [[nodiscard]] ProgramPtr reread(std::string text) const override {
        return parse(std::move(text), "prog.imp");
    }
};

}  // namespace

ProgramPtr parse(std::string text, const std::string& file) {
    Outline outline(std::move(text), file, imp_lexicon);
    ImpParser parser(outline);
    Sequence commands = parser.commands();
    parser.expect_end("';'");
    return std::make_shared<ImpProgram>(std::move(outline), std::move(parser.variables),
                                        std::move(commands));
}

const Sequence& commands_of(const imp_while::StoreProgram& program) {
    return dynamic_cast<const ImpProgram&>(program).commands;
}

}  // namespace pmc::languages::imp
