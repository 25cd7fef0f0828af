// Generates random While programs as text. Loops and recursion count down or up to zero, so they
// end. About a third of the programs contain one kind of error, which may or may not be reached.
// Each program draws its own weights for the statements (swarm testing).

#include <fmt/format.h>

#include <algorithm>

#include "languages/common/gen/swarm.hpp"
#include "languages/imp_while/generator.hpp"
#include "languages/while/while.hpp"

namespace pmc::languages::while_procedures {
namespace {

class WhileGenerator : imp_while::StoreGenerator {
  public:
    WhileGenerator(Random& source, Scale size)
        : StoreGenerator(source, size),
          statements_(source, {{&WhileGenerator::assignment, 5},
                               {&WhileGenerator::branch, 2},
                               {&WhileGenerator::loop, 2},
                               {&WhileGenerator::call, 4},
                               {&WhileGenerator::skip}}),
          error_(source.percent(35) ? source.one_of({Error::Abort, Error::Unbound, Error::Unknown,
                                                     Error::Parameter})
                                    : Error::None) {}

    // Every program binds some variable, so that an empty output is never mistaken for `Err`.
    std::string program() {
        std::string main;
        for (int count = scale.needed(1 + static_cast<int>(random.below(3))); count > 0; --count)
            main += assignment() + ";\n";
        std::string declarations;
        for (int count = scale.needed(static_cast<int>(random.below(4))); count > 0; --count) {
            const std::string declared = procedure();
            declarations.insert(random.percent(30) ? 0 : declarations.size(), declared);
        }
        return declarations + main + sequence(SIZE_MAX, [&] { return statement(); });
    }

  private:
    enum class Error : std::uint8_t { None, Abort, Unbound, Unknown, Parameter };
    struct Callee {
        std::string name;
        /// The argument of a recursive procedure must be small and not negative.
        bool recurses = false;
    };

    bool injects(Error error, int chance) { return error_ == error && random.percent(chance); }

    std::string procedure() {
        // Procedures and variables have separate namespaces, so `x` is used for both.
        Callee callee{random.one_of({"f", "g", "h", "x", "add"})};
        // A second declaration of a name calls nothing, or the calls could form an endless cycle.
        const bool is_new = std::ranges::count(callees_, callee.name, &Callee::name) == 0;
        callee.recurses = is_new && random.percent(40);
        std::vector<Callee> known = callees_;
        if (!is_new) callees_.clear();
        parameter_ = bound.emplace_back(random.percent(50) ? "p" : random.pick(names));
        std::string text = body();
        if (callee.recurses) {
            const std::string after = body();
            text = fmt::format("if {0} then {{\n{2};\n{1}({0} + -1);\n{3}\n}} else {{\nskip\n}}",
                               parameter_, callee.name, text, after);
        }
        bound.pop_back();
        callees_ = std::move(known);
        if (is_new) callees_.push_back(callee);
        return fmt::format("{}({}) := {{\n{}\n}};\n", callee.name, std::exchange(parameter_, {}),
                           text);
    }

    std::string statement() {
        if (injects(Error::Abort, 8)) return "abort";
        if (injects(Error::Unknown, 8)) return fmt::format("missing({})", expression());
        return has_room() ? (this->*statements_.draw(random))() : assignment();
    }
    std::string body() {
        return nested([&] { return statement(); });
    }
    std::string skip() { return "skip"; }

    std::string assignment() {
        const std::string value = expression();
        std::string name = target();
        if (!parameter_.empty() && injects(Error::Parameter, 30)) {
            name = parameter_;
        } else if (name == parameter_) {
            name = bound.back() = "t";
        }
        return fmt::format("{} := {}", name, value);
    }

    std::string branch() {
        const std::string test = random.percent(25) ? "0" : expression();
        const std::string then = body();
        return fmt::format("if {} then {{\n{}\n}} else {{\n{}\n}}", test, then, body());
    }

    // A counter is global like any other variable, so each loop gets its own.
    std::string loop() {
        if (injects(Error::Unbound, 10)) return fmt::format("while u do {{\n{}\n}}", body());
        const std::string name =
            bound.emplace_back(fmt::format("k{}", static_cast<char>('a' + loops_++ % 26)));
        const int step = random.one_of({-1, -1, -2, 1});
        const int turns = random.between(0, 4);
        return fmt::format("{0} := {1};\nwhile {0} do {{\n{3};\n{0} := {0} + {2}\n}}", name,
                           -step * turns, step, body());
    }

    std::string call() {
        if (callees_.empty()) return assignment();
        const Callee callee = random.pick(callees_);
        return fmt::format("{}({})", callee.name,
                           callee.recurses ? std::to_string(random.below(5)) : expression());
    }

    std::string expression() {
        std::string text = operand();
        while (random.percent(40)) text += " + " + operand();
        return text;
    }

    std::string operand() {
        if (injects(Error::Unbound, 6)) return random.one_of({"u", "p"});
        if (!parameter_.empty() && random.percent(35)) return parameter_;
        return random.percent(60) ? bound_variable() : literal();
    }

    SwarmConfiguration<WhileGenerator, std::string()> statements_;
    Error error_;
    std::vector<Callee> callees_;
    /// Empty outside a procedure.
    std::string parameter_;
    int loops_ = 0;
};

}  // namespace

std::string random_text(Random& random, Scale scale) {
    return WhileGenerator(random, scale).program();
}

}  // namespace pmc::languages::while_procedures
