// Generates random IMP programs as text. A program reads only bound variables, and every loop
// either has a counter or never runs, so every program is defined and ends. Each program draws its
// own weights for the commands and operands (swarm testing).

#include <fmt/format.h>

#include "languages/common/gen/swarm.hpp"
#include "languages/imp/imp.hpp"
#include "languages/imp_while/generator.hpp"

namespace pmc::languages::imp {
namespace {

class ImpGenerator : imp_while::StoreGenerator {
  public:
    ImpGenerator(Random& source, Scale size)
        : StoreGenerator(source, size),
          commands_(source, {{&ImpGenerator::assignment, 5},
                             {&ImpGenerator::branch, 2},
                             {&ImpGenerator::counted_loop, 2},
                             {&ImpGenerator::idle_loop},
                             {&ImpGenerator::skip}}),
          operands_(source, {{&ImpGenerator::leaf, 5},
                             {&ImpGenerator::sum, 3},
                             {&ImpGenerator::product, 2},
                             {&ImpGenerator::parenthesised, 2}}) {}

    std::string program() {
        return sequence(SIZE_MAX, [&] { return command(); });
    }

  private:
    std::string command() { return has_room() ? (this->*commands_.draw(random))() : assignment(); }
    std::string body() {
        return nested([&] { return command(); });
    }

    std::string assignment() {
        const std::string value = expression(3);
        return fmt::format("{} := {}", target(), value);
    }

    std::string skip() { return "skip"; }

    std::string branch() {
        const std::string test = condition();
        const std::string then = body();
        return fmt::format("if {} then {{\n{}\n}} else {{\n{}\n}}", test, then, body());
    }

    std::string counted_loop() {
        const std::string name = bound.emplace_back(counter());
        const int first = random.between(0, 3);
        const int last = std::max(first + random.between(-1, 5), 0);
        if (random.percent(70))
            return fmt::format("{0} := {1};\nwhile {0} <= {2} do {{\n{3};\n{0} := {0} + 1\n}}",
                               name, first, last, body());
        return fmt::format("{0} := {2};\nwhile {1} <= {0} do {{\n{0} := {0} + -1;\n{3}\n}}", name,
                           first, last, body());
    }

    std::string idle_loop() { return fmt::format("while false do {{\n{}\n}}", body()); }

    std::string condition() {
        if (random.percent(15)) return random.one_of({"true", "false"});
        const std::string left = expression(2);
        return fmt::format("{} <= {}", left, random.percent(15) ? left : expression(2));
    }

    std::string expression(int depth) {
        return depth == 0 ? leaf(0) : (this->*operands_.draw(random))(depth - 1);
    }
    std::string leaf(int /*depth*/) { return random.percent(60) ? bound_variable() : literal(); }
    std::string sum(int depth) { return joined(depth, '+'); }
    std::string product(int depth) { return joined(depth, '*'); }
    std::string parenthesised(int depth) { return fmt::format("({})", sum(depth)); }

    std::string joined(int depth, char sign) {
        const std::string left = expression(depth);
        return fmt::format("{} {} {}", left, sign, expression(depth));
    }

    SwarmConfiguration<ImpGenerator, std::string()> commands_;
    SwarmConfiguration<ImpGenerator, std::string(int)> operands_;
};

}  // namespace

std::string random_text(Random& random, Scale scale) {
    return ImpGenerator(random, scale).program();
}

}  // namespace pmc::languages::imp
