// Puts the sketches of small_forms.cpp and small_operators.cpp in order, completes each to a
// program, and keeps those that are in the dialect.

#include "gen/enumerate/small_programs.hpp"

#include <fmt/format.h>

#include "gen/enumerate/small_forms.hpp"
#include "gen/enumerate/small_operators.hpp"
#include "support/deep_stack.hpp"
#include "support/text/text.hpp"
#include "syntax/parse.hpp"
#include "syntax/predefined.hpp"
#include "syntax/refusable.hpp"

namespace pmc::gen {
namespace {

using Sketches = std::vector<std::string>;

void add_forms(Sketches& sketches, SmallTopic topic) {
    for (const SmallForm& form : small_forms(topic)) {
        if (form.fillers.empty()) {
            sketches.emplace_back(form.text);
            continue;
        }
        for (const std::string_view filler : split(form.fillers, '#'))
            sketches.push_back(replace_all(form.text, "@", trim(filler)));
    }
}

/// The first `count` pieces, with each `@` in a piece replaced by its number from 1.
std::string numbered(int count, std::string_view piece, std::string_view separator = " ") {
    std::vector<std::string> pieces;
    for (int number = 1; number <= count; ++number)
        pieces.push_back(replace_all(piece, "@", std::to_string(number)));
    return join(pieces, separator);
}

/// A statement that prints the variables a1, a2 and so on as the digits of one number.
std::string show_digits(int count) {
    std::string digits = "a1";
    for (int number = 2; number <= count; ++number)
        digits = fmt::format("({}) * 10 + a{}", digits, number);
    return "show(" + digits + ");";
}

void add_counted(Sketches& sketches) {
    for (int count = 2; count <= 9; ++count) {
        const std::string parameters = numbered(count, "int a@", ", ");
        const std::string arguments = numbered(count, "@", ", ");
        sketches.push_back(
            fmt::format("int f({}) {{ {} return 0; }} main: f({});", parameters,
                        count < 4 ? numbered(count, "show(a@);") : show_digits(count), arguments));
        sketches.push_back(
            fmt::format(R"(printf("{}\n", {});)", numbered(count, "%ld"), arguments));
        if (count < 6) continue;
        const std::string last =
            fmt::format("int f({}) {{ return a{}; }} main: ", parameters, count);
        sketches.push_back(
            fmt::format("{}show(f({}) + 10); show(10 + f({}));", last, arguments, arguments));
        sketches.push_back(fmt::format("{}show(f({}));", last, numbered(count, "trace(@)", ", ")));
    }
    for (const int count : {3, 5, 9, 18}) {
        sketches.push_back(fmt::format("int {}; {}; {}", numbered(count, "a@", ", "),
                                       numbered(count, "a@ = @", ", "), show_digits(count)));
    }
    for (const int count : {4, 8, 20}) {
        const std::string closing(static_cast<std::size_t>(count), ')');
        for (const std::string& chain :
             {numbered(count, "(a * @ -") + " a" + closing, numbered(count, "a * @", " - ")})
            sketches.push_back("int a; a = 3; show(" + chain + ");");
    }
}

/// Calls whose arguments fill the registers or go on the stack.
void add_long_calls(Sketches& sketches) {
    for (int count = 6; count <= 8; ++count) {
        const std::string parameters = numbered(count, "int a@", ", ");
        const std::string arguments = numbered(count, "@", ", ");
        const auto add = [&](std::string_view body, std::string_view caller) {
            const std::string sketch =
                fmt::format("int f({}) {{ {} }} main: {}", parameters, body, caller);
            sketches.push_back(replace_all(replace_all(sketch, "$all", arguments), "$last",
                                           fmt::format("a{}", count)));
        };
        const std::string show_all = numbered(count, "show(a@);") + " return 0;";
        // An odd and an even frame need different padding to keep the stack aligned.
        for (const std::string locals : {"", "int z;"}) {
            add(R"(return sscanf("a", "a");)", locals + "show(f($all));");
            sketches.push_back(fmt::format(R"({} show(sscanf("a", "a", {}));)", locals,
                                           numbered(count - 2, "@", ", ")));
        }
        add(show_all, "f(" + numbered(count, "500000000@", ", ") + ");");
        add(show_all, "int a; a = 3; f(" + numbered(count, "a * @ + a", ", ") + "); show(a);");
        add(show_all, "int p; p = f; p($all);");
        add("int b; b = 9; show(b);" + show_all, "f($all);");
        add("$last = $last + 10; $last++;" + show_all, "f($all);");
        add("return a1 + $last;",
            "show(f(f($all), " + numbered(count - 2, "@", ", ") + ", f($all)));");
    }
}

/// Tries every value in and around each set of labels, since a compiler may search or tabulate
/// them.
void add_switches(Sketches& sketches) {
    for (const std::string_view labels : {"1 2", "1 2 3", "1 3 5", "1 2 3 4 5", "-3 -2 -1 0 1 2 3",
                                          "1 2 4 5 7 8", "1 3 4 6 7 9", "7 -4 2 0 -1 9 4 5"}) {
        std::string arms;
        for (const std::string_view label : split(labels, ' '))
            arms += fmt::format("case {0}: show({0}); break; ", label);
        sketches.push_back("int a; for (a = -5; a < 11; a++) switch (a) { " + arms +
                           "default: show(99); }");
    }
}

void add_constants(Sketches& sketches) {
    for (const syntax::Constant& constant : syntax::predefined_constants()) {
        if (constant.portable) sketches.push_back(fmt::format("show({});", constant.name));
    }
}

std::string completed(const std::string& sketch) {
    std::string text = sketch;
    if (sketch.find("int main(") == std::string::npos) {
        if (sketch.find("main:") == std::string::npos) text.insert(0, "main:");
        text = replace_all(text, "main:", "int main() {") + " return 0; }";
    }
    if (text.find("trace(") != std::string::npos)
        text = "int t(int a) { show(a); return a; } " + replace_all(text, "trace(", "t(");
    return replace_all(text, "show(", R"(printf("%ld\n", )");
}

Sketches all_sketches() {
    using enum SmallTopic;
    Sketches sketches;
    const auto add_operators = [&](OperatorStage stage) {
        for (std::string& sketch : operator_sketches(stage)) sketches.push_back(std::move(sketch));
    };
    add_forms(sketches, Basics);
    add_operators(OperatorStage::Plain);
    for (const SmallTopic topic :
         {Places, Statements, Calls, Library, Literals, Scopes, Exceptions})
        add_forms(sketches, topic);
    add_operators(OperatorStage::Extreme);
    add_constants(sketches);
    add_counted(sketches);
    add_long_calls(sketches);
    add_switches(sketches);
    add_operators(OperatorStage::Paired);
    for (const SmallTopic topic : {Pairs, Grouping, Folding, Alignment, OftenRefused, Alone})
        add_forms(sketches, topic);
    return sketches;
}

}  // namespace

std::vector<syntax::Program> small_programs(syntax::Dialect dialect) {
    std::vector<syntax::Program> programs;
    on_deep_stack([&] {
        for (const std::string& sketch : all_sketches()) {
            try {
                syntax::Program program = syntax::parse(completed(sketch), "prog.c", dialect);
                program.source = nullptr;
                if (!syntax::first_refusable(program, dialect))
                    programs.push_back(std::move(program));
            } catch (const Rejection&) {
                // The sketch is for another dialect.
            }
        }
    });
    return programs;
}

}  // namespace pmc::gen
