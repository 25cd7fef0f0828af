// Generates random C0 programs, as text. Start reading at `program`. The constructor lists the
// kinds of statement and their weights, and each program switches some of them off (swarm testing).
//
// A program shows only the result of `main`. So, as in Csmith, each function folds what it computes
// into a checksum, `h`. Loops and recursions have counters that nothing else assigns to, so that
// they end. Some programs get one flaw from flaws.cpp, and must be rejected.

#include "languages/c0/gen/generator.hpp"

#include <fmt/format.h>

#include "languages/c0/gen/expression_generator.hpp"
#include "languages/c0/gen/flaws.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::c0 {
namespace {

class ProgramGenerator : ExpressionGenerator {
  public:
    ProgramGenerator(Random& source, Tier tier, Scale scale)
        : ExpressionGenerator(source, tier),
          statements_(source, {{&ProgramGenerator::declaration, 5},
                               {&ProgramGenerator::checksum_statement, 3},
                               {&ProgramGenerator::assignment, 4},
                               {&ProgramGenerator::update, 3},
                               {&ProgramGenerator::late_initialisation},
                               {&ProgramGenerator::register_pressure},
                               {&ProgramGenerator::swap_variables},
                               {&ProgramGenerator::unused_value},
                               {&ProgramGenerator::comment},
                               {&ProgramGenerator::sound_twin},
                               {&ProgramGenerator::branch, from(Tier::L2, 4)},
                               {&ProgramGenerator::loop, from(Tier::L2, 3)},
                               {&ProgramGenerator::inner_block, from(Tier::L2, 1)},
                               {&ProgramGenerator::early_return, from(Tier::L2, 1)},
                               {&ProgramGenerator::assertion, from(Tier::L3, 1)},
                               {&ProgramGenerator::call, from(Tier::L3, 3)}}),
          flaw_(source.percent(12) ? &any_flaw() : nullptr),
          has_odd_names_(source.percent(10)),
          scale_(scale) {}

    std::string program() {
        std::string text = level == Tier::L3 ? definitions() : "";
        const std::string body = function_body(Type::Int, Role::Main);
        if (needs_stop)
            text.insert(0, fmt::format("int {}(int x) {{\nassert(false);\nreturn x;\n}}\n", stop));
        return fmt::format("{}int main() {{\n{}}}\n", text, body);
    }

  private:
    enum class Role : std::uint8_t { Main, Other };
    static constexpr int deepest_block = 3;

    const Flaw& any_flaw() {
        while (true) {
            const Flaw& flaw = random.pick(flaws());
            if (flaw.level <= level) return flaw;
        }
    }
    [[nodiscard]] bool has_flaw_at(Flaw::Place place) const {
        return flaw_ != nullptr && flaw_->place == place;
    }
    /// The text of the program's flaw. Call this only once, where the flaw is placed.
    std::string place_flaw() {
        return std::exchange(flaw_, nullptr)->text(Flaw::Twin::Broken, ++names_);
    }
    std::string sound_twin_at(Flaw::Place place) {
        const Flaw& flaw = any_flaw();
        return flaw.place == place ? flaw.text(Flaw::Twin::Sound, ++names_) : "";
    }

    /// Returns an unused name. In some programs, it may be one that means something to an assembler
    /// or to the C library.
    std::string fresh(char initial) {
        if (has_odd_names_ && !odd_names_.empty() && random.percent(40)) {
            std::swap(odd_names_[random.below(odd_names_.size())], odd_names_.back());
            std::string name = odd_names_.back();
            odd_names_.pop_back();
            return name;
        }
        return fmt::format("{}{}", initial, ++names_);
    }

    Type any_type() { return level > Tier::L1 && random.percent(20) ? Type::Bool : Type::Int; }
    std::string spelled(Type type) {
        for (const Local& alias : aliases_) {
            if (alias.type == type && random.percent(30)) return alias.name;
        }
        return std::string(type_names[type]);
    }

    std::string definitions() {
        std::string text;
        for (int left = scale_.optional(random.one_of({0, 0, 1, 3})); left > 0; --left) {
            const Type type = any_type();
            const std::string meaning = spelled(type);
            text += fmt::format("typedef {} {};\n", meaning,
                                aliases_.emplace_back(Local{fresh('t'), type}).name);
        }
        for (int left = scale_.needed(random.between(0, 3)); left > 0; --left) text += functions();
        return text + (has_flaw_at(Flaw::Place::Top) ? place_flaw()
                       : random.percent(20)          ? sound_twin_at(Flaw::Place::Top)
                                                     : "");
    }

    /// Generates one function, or a group of mutually recursive functions.
    std::string functions() {
        const bool is_recursive_group = random.percent(30);
        std::vector<Callee> group(is_recursive_group ? random.between(1U, 2U) : 1U);
        std::string text;
        for (Callee& callee : group) {
            callee = {
                fresh('f'), random.percent(12) ? Type::Void : any_type(), {}, is_recursive_group};
            callee.parameters.resize(
                random.one_of({0U, 1U, 2U, 2U, 3U, 6U, random.between(4U, 12U)}));
            for (Type& type : callee.parameters) type = any_type();
            if (is_recursive_group) callee.parameters.insert(callee.parameters.begin(), Type::Int);
            if (group.size() > 1 || random.percent(15)) text += signature(callee) + ";\n";
        }
        if (is_recursive_group) callees.insert(callees.end(), group.begin(), group.end());
        for (const Callee& callee : group) text += definition(callee);
        if (!is_recursive_group) callees.push_back(group.front());
        return text;
    }

    /// Generates a function's signature, and leaves its parameters as the only locals in scope.
    std::string signature(const Callee& callee) {
        locals.clear();
        std::vector<std::string> parameters;
        for (const Type type : callee.parameters) {
            locals.push_back({fresh('a'), type, !callee.is_recursive || !locals.empty()});
            parameters.push_back(fmt::format("{} {}", spelled(type), locals.back().name));
        }
        return fmt::format("{} {}({})", spelled(callee.result), callee.name,
                           join(parameters, ", "));
    }

    std::string definition(const Callee& callee) {
        std::string text = signature(callee) + " {\n";
        if (callee.is_recursive) {
            const std::string depth = locals.front().name;
            text +=
                fmt::format("if ({} <= 0) return{};\n", depth,
                            callee.result == Type::Void ? "" : " " + expression(callee.result, 0));
            remaining_depth = depth + " - 1";
        }
        text += function_body(callee.result, Role::Other) + "}\n";
        remaining_depth.clear();
        locals.clear();
        return text;
    }

    std::string function_body(Type result, Role role) {
        result_ = result;
        std::string text = fmt::format("int h = {};\n", random.between(0, 9));
        locals.push_back({"h", Type::Int, false});
        statements_left_ =
            scale_.needed(role == Role::Main ? random.between(2, 14) : random.between(0, 5));
        while (statements_left_ > 0) text += statement();
        if (role == Role::Main) {
            for (const Callee& callee : callees) text += use_of(callee);
            if (has_flaw_at(Flaw::Place::Statement)) text += place_flaw();
        }
        text += checksum_locals_from(0);
        if (role == Role::Main && has_flaw_at(Flaw::Place::End)) return text + place_flaw();
        return result == Type::Void && random.percent(60) ? text : text + return_statement();
    }

    std::string return_statement() {
        if (result_ == Type::Void) return "return;\n";
        if (result_ == Type::Bool)
            return fmt::format("return h % 3 == 0 != ({});\n", expression(Type::Bool, 1));
        if (callees.empty() || random.percent(75)) return "return h;\n";
        // A tail call.
        const Callee& callee = random.pick(callees);
        return callee.result == Type::Int && !remaining_depth.empty()
                   ? fmt::format("return {};\n", call_of(callee, 1))
                   : fmt::format("return h + ({});\n", expression(Type::Int, 2));
    }

    static std::string add_to_checksum(const std::string& value, Type type) {
        return fmt::format(
            fmt::runtime(type == Type::Int ? "h = h * 31 + {};\n" : "h = h * 31 + ({} ? 1 : 2);\n"),
            value);
    }
    /// Adds most of the locals from the index `first` onwards to the checksum, before they go out
    /// of scope.
    std::string checksum_locals_from(std::size_t first) {
        std::string text;
        for (std::size_t index = first; index < locals.size(); ++index) {
            if (locals[index].name != "h" && random.percent(85))
                text += add_to_checksum(locals[index].name, locals[index].type);
        }
        return text;
    }

    std::string statement() {
        --statements_left_;
        if (has_flaw_at(Flaw::Place::Statement) && result_ == Type::Int && random.percent(15))
            return place_flaw();
        return depth_ < deepest_block ? (this->*statements_.draw(random))() : assignment();
    }

    std::string block() {
        const std::size_t outer = locals.size();
        std::string text = "{\n";
        ++depth_;
        for (int left = scale_.needed(random.between(1, 3)); left > 0; --left) text += statement();
        --depth_;
        text += checksum_locals_from(outer);
        locals.resize(outer);
        return text + "}";
    }
    std::string arm() {
        if (random.percent(75)) return block();
        std::string single = assignment();
        single.pop_back();
        return single;
    }

    /// Picks a local at random. Returns null if that local must not be assigned to.
    const Local* target() {
        const Local& local = random.pick(locals);
        return local.is_assignable ? &local : nullptr;
    }

    std::string declared(Type type, const std::string& value) {
        const std::string spelling = spelled(type);
        return fmt::format("{} {} = {};\n", spelling,
                           locals.emplace_back(Local{fresh('v'), type}).name, value);
    }
    std::string declaration() {
        const Type type = any_type();
        return declared(type, expression(type));
    }

    std::string checksum_statement() {
        const Type type = any_type();
        return add_to_checksum(fmt::format("({})", expression(type)), type);
    }

    std::string assignment() {
        const Local* const local = target();
        if (local == nullptr) return checksum_statement();
        const std::string value = expression(local->type);
        return fmt::format(fmt::runtime(random.percent(4) ? "({}) = {};\n" : "{} = {};\n"),
                           local->name, value);
    }

    std::string update() {
        const Local* const local = target();
        if (local == nullptr || local->type != Type::Int) return checksum_statement();
        if (level > Tier::L1 && random.percent(20))
            return local->name + random.one_of({"++;\n", "--;\n"});
        const Op op = level == Tier::L1 || random.percent(60)
                          ? random.one_of({Op::Plus, Op::Minus, Op::Times, Op::Divide, Op::Modulo})
                          : random.one_of({Op::Left, Op::Right, Op::BitAnd, Op::BitOr, Op::BitXor});
        return fmt::format("{} {}= {};\n", local->name, op_signs[op], operand_for(op));
    }

    std::string late_initialisation() {
        const Local local{fresh('v'), any_type()};
        const auto set = [&] {
            return fmt::format("{} = {};\n", local.name, expression(local.type, 2));
        };
        std::string text = fmt::format("{} {};\n", spelled(local.type), local.name);
        if (level > Tier::L1 && random.percent(70)) {
            text += fmt::format("if ({}) ", expression(Type::Bool, 2));
            text += set() + "else ";
        }
        text += set();
        locals.push_back(local);
        return text;
    }

    /// Declares more live variables than there are registers, to force spills.
    std::string register_pressure() {
        std::string text;
        for (int left = locals.size() > 20 ? 1 : scale_.needed(random.between(5, 18)); left > 0;
             --left)
            text += declared(Type::Int, expression(Type::Int, 1));
        return text;
    }

    /// Swaps two variables. In a loop, SSA form turns a swap into copies that must happen in
    /// parallel.
    std::string swap_variables() {
        const Local* const first = target();
        const Local* const second = target();
        if (first == nullptr || second == nullptr || first->type != second->type)
            return checksum_statement();
        return fmt::format("{0} {1} = {2};\n{2} = {3};\n{3} = {1};\n", type_names[first->type],
                           fresh('s'), first->name, second->name);
    }

    std::string unused_value() {
        const std::string value =
            may_raise && random.percent(40) ? raising() : expression(Type::Int, 2);
        return level > Tier::L1 && random.percent(50)
                   ? value + ";\n"
                   : fmt::format("int {} = {};\n", fresh('u'), value);
    }

    std::string comment() {
        return random.one_of(
            {"// h = 0; /*\n", "/* h = 0; */\n", "/* /* h = 0; */ h = 1; */\n", "/***/\n"});
    }

    std::string sound_twin() {
        return result_ == Type::Int ? sound_twin_at(Flaw::Place::Statement) : "";
    }

    std::string branch() {
        std::string text = fmt::format("if ({}) ", expression(Type::Bool));
        // Nest a second `if` to test the dangling `else`, which belongs to the inner `if`.
        if (random.percent(10)) text += fmt::format("if ({}) ", expression(Type::Bool, 1));
        text += arm();
        if (random.percent(50)) return text + "\n";
        return text + " else " + (random.percent(20) ? branch() : arm() + "\n");
    }

    std::string loop() {
        const std::string name = fresh('i');
        const int first = random.between(-2, 2);
        const int turns = random.between(0, 5);
        const bool rises = random.percent(70);
        std::string test =
            rises ? fmt::format("{} {} {}", name, random.one_of({"<", "!=", "<="}), first + turns)
                  : fmt::format("{} {} {}", name, random.one_of({">", ">="}), first - turns);
        const std::string step =
            name + (rises ? random.one_of({"++", " += 1"}) : random.one_of({"--", " -= 2"}));
        locals.push_back({name, Type::Int, false});
        if (random.percent(20)) test += fmt::format(" && ({})", expression(Type::Bool, 2));
        std::string body = block();
        if (random.percent(60)) {
            locals.pop_back();
            return fmt::format("for (int {} = {}; {}; {}) {}\n", name, first, test, step, body);
        }
        body.insert(body.size() - 1, step + ";\n");
        return fmt::format("int {} = {};\nwhile ({}) {}\n", name, first, test, body);
    }

    std::string inner_block() { return block() + "\n"; }

    std::string early_return() {
        const std::string test = fmt::format("h % 4 == 1 && ({})", expression(Type::Bool, 1));
        const std::string leaving = return_statement();
        return fmt::format("if ({}) {{\n{}{}}}\n", test, leaving,
                           random.percent(30) ? assignment() : "");
    }

    std::string assertion() {
        const std::string claim = expression(Type::Bool, 2);
        return may_raise ? fmt::format("assert({});\n", claim)
                         : fmt::format("assert(({0}) == ({0}));\n", claim);
    }

    std::string use_of(const Callee& callee) {
        const std::string called = call_of(callee, 2);
        return callee.result == Type::Void || random.percent(10)
                   ? called + ";\n"
                   : add_to_checksum(called, callee.result);
    }
    std::string call() {
        return callees.empty() ? checksum_statement() : use_of(random.pick(callees));
    }

    SwarmConfiguration<ProgramGenerator, std::string()> statements_;
    /// The flaw that is still to be placed, or null.
    const Flaw* flaw_;
    bool has_odd_names_;
    Scale scale_;
    std::vector<std::string> odd_names_{"eax",   "rsp", "abort", "exit",    "printf",
                                        "raise", "_",   "L1",    "ret",     "_c0_main",
                                        "Int",   "If",  "iff",   "returns", "x0x"};
    std::vector<Local> aliases_;
    std::size_t names_ = 0;
    // The members below describe the function that is being generated.
    Type result_ = Type::Int;

    int statements_left_ = 0;
    int depth_ = 0;
};

}  // namespace

std::string random_text(Random& random, Tier level, Scale scale) {
    return ProgramGenerator(random, level, scale).program();
}

}  // namespace pmc::languages::c0
