// Generates random Clight programs with one thread, as text. Start reading at `program`. The
// constructor lists the kinds of statement and their weights, and each program switches some of
// them off (swarm testing).
//
// A block prints most of its variables before they go out of scope, and `main` ends by printing all
// that are left. Loops, backward jumps and recursions have counters that nothing else assigns to,
// so that they end.

#include <fmt/format.h>

#include "languages/clight/gen/generator.hpp"
#include "languages/clight/gen/variable_generator.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::clight {
namespace {

/// `whole` turns a double into an int without overflow. A small number keeps three decimals, and a
/// very large one keeps only whether it is positive.
constexpr std::string_view whole_function =
    "int whole(double d) {\nreturn d > -2e6 && d < 2e6 ? d * 1000 : d > -2e9 && d < 2e9 ? d : d > "
    "0;\n}\n";

class SequentialGenerator : VariableGenerator {
  public:
    SequentialGenerator(Random& source, Scale scale)
        : VariableGenerator(source),
          statements_(source, {{&SequentialGenerator::assignment, 5},
                               {&SequentialGenerator::print, 4},
                               {&SequentialGenerator::declaration, 4},
                               {&SequentialGenerator::update, 2},
                               {&SequentialGenerator::alias, 2},
                               {&SequentialGenerator::branch, 3},
                               {&SequentialGenerator::loop, 3},
                               {&SequentialGenerator::switch_statement, 2},
                               {&SequentialGenerator::jump, 3},
                               {&SequentialGenerator::labelled},
                               {&SequentialGenerator::call_statement, 3},
                               {&SequentialGenerator::pointer_walk},
                               {&SequentialGenerator::linked_list},
                               {&SequentialGenerator::atomic}}),
          scale_(scale) {}

    std::string program() {
        // `spare` ensures that a writable int is always in scope.
        std::string text = "int spare;\n";
        lvalues.push_back({"spare", int_type()});
        for (int left = scale_.optional(random.one_of({0, 0, 1, 2})); left > 0; --left)
            text += record();
        for (int left = scale_.needed(random.between(1, 3)); left > 0; --left) text += global();
        for (int left = scale_.optional(random.between(0, 2)); left > 0; --left) text += function();
        result_ = int_type();
        const std::string body = block(random.between(4, 9), Ending::DumpAll);
        return fmt::format("{}{}int main(void) {{\n{}return {};\n}}\n",
                           needs_whole ? whole_function : "", text, body,
                           random.percent(20) ? "spare" : "0");
    }

  private:
    enum class Ending : std::uint8_t { Plain, DumpAll, Return };
    static constexpr int deepest = 3;

    std::string block(int count, Ending ending = Ending::Plain) {
        const std::size_t outer_lvalues = lvalues.size();
        const std::size_t outer_callees = callees.size();
        ++depth_;
        std::string text;
        for (int left = scale_.needed(count); left > 0; --left)
            text += depth_ > deepest ? assignment() : (this->*statements_.draw(random))();
        --depth_;
        if (ending == Ending::DumpAll) {
            for (std::size_t index = 0; index < outer_callees; ++index)
                text += printed_call(callees[index]);
        }
        for (std::size_t index = ending == Ending::DumpAll ? 0 : outer_lvalues;
             index < lvalues.size(); ++index) {
            if (ending == Ending::DumpAll || random.percent(70)) text += dump(lvalues[index]);
        }
        if (ending == Ending::Return) text += return_statement();
        lvalues.resize(outer_lvalues);
        callees.resize(outer_callees);
        return text;
    }
    std::string printed_call(const Callee& callee) {
        return printing(call_of(callee, 1), *callee.type->target);
    }
    std::string printing(const std::string& value, const Type& type) {
        return type.is(Type::Kind::Void)
                   ? value + ";\n"
                   : fmt::format("print_int({});\n", as_printable(value, type));
    }
    std::string inner() { return block(random.between(1, 3)); }
    std::string return_statement() {
        return result_ == void_type() ? "return;\n"
                                      : fmt::format("return {};\n", value_for(*result_, 2));
    }

    std::string function() {
        const std::size_t outer_lvalues = lvalues.size();
        Callee made{fresh('f'), nullptr, random.percent(20)};
        result_ = random.percent(20) ? void_type() : any_number_type();
        std::vector<const Type*> parameters(
            random.one_of({0U, 1U, 2U, 3U, random.between(4U, 10U)}));
        for (const Type*& type : parameters)
            type = random.percent(15) ? types.pointer_to(int_type()) : any_number_type();
        if (made.is_recursive) parameters.insert(parameters.begin(), int_type());
        std::vector<std::string> declared;
        std::vector<std::string> passed;
        for (const Type* type : parameters) {
            const std::string& name = passed.emplace_back(fresh('a'));
            declared.push_back(spelled(*type, name));
            lvalues.push_back(type->is_arithmetic()
                                  ? Lvalue{name, type, !made.is_recursive || passed.size() > 1}
                                  : Lvalue{fmt::format("(*{})", name), int_type()});
        }
        std::string body;
        if (made.is_recursive) {
            const std::string fuel = std::exchange(passed.front(), passed.front() + " - 1");
            const std::string call = fmt::format("{}({})", made.name, join(passed, ", "));
            body = fmt::format("if ({} > 0) {}", fuel, printing(call, *result_));
        }
        body += block(random.between(1, 4), Ending::Return);
        lvalues.resize(outer_lvalues);
        made.type = types.function(result_, std::move(parameters));
        callees.push_back(made);
        return fmt::format("{} {}({}) {{\n{}}}\n", spelled(*result_), made.name,
                           declared.empty() ? "void" : join(declared, ", "), body);
    }

    std::string declaration() { return local(); }
    std::string alias() { return pointer(); }
    std::string print() {
        const Type& type = *any_number_type();
        return printing(value_for(type, 3), type);
    }
    std::string assignment() {
        const Lvalue lvalue = writable_lvalue(1);
        return fmt::format("{} = {};\n", lvalue.text,
                           value_for(*lvalue.type, random.between(1, 3)));
    }
    std::string update() {
        const Lvalue lvalue = writable_lvalue(1);
        if (random.percent(25))
            return fmt::format("{}{};\n", lvalue.text, random.one_of({"++", "--"}));
        const char* const sign = lvalue.type->is(Type::Kind::Float)
                                     ? random.one_of({"+", "-", "*", "/"})
                                     : random.one_of({"+", "-", "*", "&", "|", "^"});
        return fmt::format("{} {}= {};\n", lvalue.text, sign, value_for(*lvalue.type, 2));
    }

    std::string branch() {
        const std::string condition = value_for(*any_number_type(), 2);
        std::string text = fmt::format("if ({}) {{\n{}}}", condition, inner());
        return random.percent(50) ? text + "\n" : fmt::format("{} else {{\n{}}}\n", text, inner());
    }

    std::string loop() {
        const std::string& counter = fresh('i');
        const int turns = random.between(0, 4);
        lvalues.push_back({counter, int_type(), false});
        ++loops_;
        const std::string body = inner();
        --loops_;
        lvalues.pop_back();
        return fmt::format(
            fmt::runtime(random.one_of({"for (int {0} = 0; {0} < {1}; {0}++) {{\n{2}}}\n",
                                        "for (int {0} = {1}; {0}--;) {{\n{2}}}\n",
                                        "int {0} = 0;\nwhile ({0} < {1}) {{\n{0}++;\n{2}}}\n",
                                        "int {0} = 0;\ndo {{\n{0}++;\n{2}}} while ({0} < {1});\n",
                                        "int {0} = 0;\ndo {{\n{2}}} while (++{0} < {1});\n"})),
            counter, turns, body);
    }

    std::string switch_statement() {
        const int first = random.one_of({0, 0, -2, 100});
        const int stride = random.one_of({1, 1, 1000});
        std::vector<std::string> labels{"default"};
        for (int index = random.between(1, 5); index-- > 0;)
            labels.push_back(fmt::format("case {}", first + stride * index));
        const std::size_t count = labels.size();
        random.shuffle(labels);
        if (random.percent(30)) labels.pop_back();
        std::string text = fmt::format("switch ((int)({} % {}u) * {} + {}) {{\n", integer(1), count,
                                       stride, first);
        ++switches_;
        for (const std::string& label : labels) {
            const std::string body = block(1);
            text += fmt::format("{}: {{\n{}}}{}\n", label, body,
                                random.one_of({"", "", " break;", " break;",
                                               loops_ > 0 ? " continue;" : " break;"}));
        }
        --switches_;
        return text + "}\n";
    }

    std::string jump() {
        std::vector<std::string> ways;
        if (loops_ > 0) ways.emplace_back("continue;\n");
        if (loops_ + switches_ > 0) ways.emplace_back("break;\n");
        if (!exits_.empty()) ways.push_back(fmt::format("goto {};\n", random.pick(exits_)));
        if (depth_ > 1 && random.percent(25)) ways.push_back(return_statement());
        if (ways.empty()) return print();
        const std::string condition = integer(1);
        return fmt::format("if ({}) {}", condition, random.pick(ways));
    }

    std::string labelled() {
        const std::string& label = fresh('l');
        if (random.percent(50)) {
            exits_.push_back(label);
            const std::string body = inner();
            exits_.pop_back();
            return fmt::format("if ({0}) goto {1};\n{{\n{2}}}\n{1}:;\n", integer(1), label, body);
        }
        const std::string& counter = fresh('i');
        const std::string body = block(1);
        // The first pattern is a loop made of `goto`. The second jumps into the middle of a loop.
        return fmt::format(
            fmt::runtime(random.one_of({"int {1} = 0;\n{0}: {{\n{2}}}\nif (++{1} < 3) goto {0};\n",
                                        "int {1} = 0;\ngoto {0};\nfor (; {1} < 2; {1}++) "
                                        "{{\nspare++;\n{0}: {{\n{2}}}\n}}\n"})),
            label, counter, body);
    }

    std::string call_statement() {
        if (callees.empty()) return print();
        const Callee callee = random.pick(callees);
        if (random.percent(20)) {
            callees.push_back({fresh('p'), callee.type, callee.is_recursive});
            return fmt::format("{} = {};\n", spelled(*callee.type, "*" + callees.back().name),
                               callee.name);
        }
        const Lvalue lvalue = writable_lvalue(0);
        const Type& result = *callee.type->target;
        const bool fits = result.is(Type::Kind::Int) ||
                          (result.is_arithmetic() && lvalue.type->is(Type::Kind::Float));
        return fmt::format("{}{};\n", fits ? lvalue.text + " = " : "", call_of(callee, 2));
    }

    std::string pointer_walk() {
        const Lvalue lvalue = random.pick(lvalues);
        const std::size_t placeholder = lvalue.text.find('#');
        if (placeholder == std::string::npos || placeholder + 3 != lvalue.text.size())
            return update();
        const std::string& cursor = fresh('p');
        lvalues.push_back({fmt::format("(*{})", cursor), lvalue.type});
        const std::string value = value_for(*lvalue.type, 2);
        lvalues.pop_back();
        return fmt::format("for ({0} *{1} = {2}; {1} < {2} + {3}; {1}++) *{1} += {4};\n",
                           spelled(*lvalue.type), cursor, lvalue.text.substr(0, placeholder - 1),
                           lvalue.text[placeholder + 1], value);
    }

    std::string linked_list() {
        const std::string& node = fresh('n');
        const std::string first = integer(1);
        return fmt::format(
            "struct {0} {{ short value; struct {0} *next; }} {0}[2] = {{{{{1}, 0}}, {{{2}, "
            "{0}}}}};\n"
            "for (struct {0} *p = {0} + 1; p; p = p->next) print_int(p->value);\n",
            node, first, integer(1));
    }

    std::string atomic() {
        const Lvalue target = writable_lvalue(1);
        if (target.type != int_type() && target.type != unsigned_type()) return "mfence();\n";
        const std::string result = random.percent(70) ? writable_lvalue(0).text + " = " : "";
        if (random.percent(50)) return fmt::format("{}ATOMIC_INC(&{});\n", result, target.text);
        const std::string expected = random.percent(50) ? target.text : integer(0);
        return fmt::format("{}CAS(&{}, {}, {});\n", result, target.text, expected, integer(1));
    }

    SwarmConfiguration<SequentialGenerator, std::string()> statements_;
    Scale scale_;
    const Type* result_ = nullptr;
    /// The labels after the enclosing blocks, to which a `goto` may jump forwards.
    std::vector<std::string> exits_;
    int depth_ = 0;
    int loops_ = 0;
    int switches_ = 0;
};

}  // namespace

std::string generate_sequential(Random& random, Scale scale) {
    return SequentialGenerator(random, scale).program();
}

}  // namespace pmc::languages::clight
