// Translates Clight statements to C. Start reading at `statement`, at the end. In a program with
// threads, the translation also calls the runtime: `pmc_open` releases the threads that were
// created, `pmc_turn` yields in loops, and `pmc_jitter` adds random delays.

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "languages/clight/backends/translator.hpp"
#include "support/match.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::clight {
namespace {

Translator::Statements flattened(const Stmt* stmt) {
    Translator::Statements list;
    for (; stmt->is<Sequence>(); stmt = stmt->as<Sequence>()->rest)
        list.push_back(stmt->as<Sequence>()->first);
    list.push_back(stmt);
    std::erase(list, &skip);
    return list;
}

bool is_effect(const Stmt* stmt) {
    return stmt->is<Assign>() || stmt->is<Call>() || stmt->is<Atomic>();
}

}  // namespace

void Translator::line(const std::string& text) {
    constexpr std::size_t deepest = 16;
    body_.append(4 * std::min(depth_, deepest), ' ').append(text).append("\n");
}

void Translator::block(const Stmt* body) {
    ++depth_;
    statements(flattened(body));
    --depth_;
}

void Translator::statements(Statements list) {
    for (auto each = list.begin(); each != list.end(); ++each) {
        statement(**each);
        const Stmt* const next = each + 1 == list.end() ? &skip : *(each + 1);
        // New threads wait for `pmc_open`. With an argument of 1 the parent starts together with
        // them, which is pointless if a `while` follows in which it only waits.
        if ((*each)->is<Spawn>() && !next->is<Spawn>() && loops_ == 0)
            line(next->is<While>() ? "pmc_open(0);" : "pmc_open(1);");
    }
}

void Translator::loop_poll() {
    if (unit_.has_threads) line("if (++turns % 16 == 0) pmc_turn();");
}

void Translator::loop_body(const Stmt* body) {
    ++depth_;
    loop_poll();
    --depth_;
    ++loops_;
    block(body);
    --loops_;
}

void Translator::loop(const DoWhile& loop) {
    line("do {");
    loop_body(loop.body);
    line(fmt::format("}} while ({});", expression(*loop.condition)));
}

void Translator::loop(const For& loop) {
    statements(flattened(loop.start));
    const Statements steps = flattened(loop.step);
    const std::string condition = expression(*loop.condition);
    if (std::ranges::all_of(steps, is_effect)) {
        std::vector<std::string> effects;
        effects.reserve(steps.size());
        for (const Stmt* step : steps) effects.push_back(effect(*step));
        line(fmt::format("for (; {}; {}) {{", condition, join(effects, ", ")));
    } else {
        const std::string again = temporary(*int_type());
        line(fmt::format("for ({0} = 0;; {0} = 1) {{", again));
        line(fmt::format("    if ({}) {{", again));
        block(loop.step);
        line("    }");
        line(fmt::format("    if (!{}) break;", condition));
    }
    loop_body(loop.body);
    line("}");
}

void Translator::switch_case(const Switch::Case& each) {
    line(each.value ? fmt::format("case {}u:;", *each.value) : "default:;");
    block(each.body);
}

void Translator::fence() { line("pmc_fence();"); }

std::string Translator::atomic(const Atomic& atomic, std::span<const std::string> arguments) {
    if (atomic.kind == Atomic::Kind::Increment) return fmt::format("pmc_add({}, 1)", arguments[0]);
    if (atomic.address()->type->target->is(Type::Kind::Pointer))
        return fmt::format("pmc_swap_pointer({}, (void *){}, (void *){})", arguments[0],
                           arguments[1], arguments[2]);
    return fmt::format("pmc_swap({}, {}, {})", arguments[0], arguments[1], arguments[2]);
}

std::string Translator::assignment(const Assign& assign) {
    const std::string target = place(*assign.place);
    const std::string source = expression(*assign.value);
    if (!address_loads_shared(*assign.place) || !loads_shared(*assign.value))
        return fmt::format("{} = {}", target, source);
    return fmt::format("{0} = &{1}, *{0} = {2}", temporary(*assign.place->type, "volatile *"),
                       target, source);
}

std::string Translator::effect(const Stmt& stmt) {
    if (const auto* assign = stmt.as<Assign>()) return assignment(*assign);
    const auto into = [&](const Expr* result) {
        return result == nullptr ? ""
                                 : fmt::format("{} = ({})", place(*result), spell(*result->type));
    };
    if (const auto* locked = stmt.as<Atomic>()) {
        const Ordered given = in_order(locked->arguments);
        return fmt::format("{}{}{}", given.before, into(locked->result),
                           atomic(*locked, given.operands));
    }
    const auto& call = std::get<Call>(stmt.node);
    std::vector<const Expr*> operands = call.arguments;
    operands.insert(operands.begin(), call.callee);
    const Ordered given = in_order(operands);
    return fmt::format("{}{}{}({})", given.before, into(call.result), given.operands.front(),
                       join({given.operands.begin() + 1, given.operands.end()}, ", "));
}

void Translator::spawn(const Spawn& spawn) {
    const std::string start = fmt::format("{}start{}", prefix_, ++names_);
    trampolines_ += fmt::format(
        "static void {}(void *function, void *argument) {{\n    "
        "(({})function)(({})(long)argument);\n}}\n",
        start, spell(*spawn.function->type), spell(*spawn.argument->type));
    const Ordered given = in_order(std::array{spawn.function, spawn.argument});
    line(fmt::format("{}pmc_spawn({}, (void *){}, (void *)(long){});", given.before, start,
                     given.operands[0], given.operands[1]));
}

void Translator::statement(const Stmt& stmt) {
    match(
        stmt.node, [](Skip) {}, [&](Sequence) { statements(flattened(&stmt)); },
        [&](Break) { line("break;"); }, [&](Continue) { line("continue;"); },
        [&](Fence) { fence(); }, [&](Spawn it) { spawn(it); }, [&](DoWhile it) { loop(it); },
        [&](const For& it) { loop(it); },
        [&](Return it) {
            line(it.value == nullptr ? "return;"
                                     : fmt::format("return {};", expression(*it.value)));
        },
        [&](const If& it) {
            line(fmt::format("if ({}) {{", expression(*it.condition)));
            block(it.then);
            if (it.otherwise != &skip) line("} else {");
            block(it.otherwise);
            line("}");
        },
        [&](While it) {
            line(fmt::format("while ({}) {{", expression(*it.condition)));
            loop_body(it.body);
            line("}");
        },
        [&](const Switch& it) {
            line(fmt::format("switch ((unsigned){}) {{", expression(*it.selector)));
            for (const Switch::Case& each : it.cases) switch_case(each);
            line("}");
        },
        [&](const Labelled& it) {
            line(fmt::format("at_{}:;", it.label));
            statements(flattened(it.body));
        },
        [&](Goto it) {
            loop_poll();
            line(fmt::format("goto at_{};", it.label));
        },
        [&](const auto&) {
            const auto* const assign = stmt.as<Assign>();
            if (unit_.has_threads &&
                (assign == nullptr || loads_shared(*assign->place) || loads_shared(*assign->value)))
                line("if (pmc_loose) pmc_jitter();");
            line(effect(stmt) + ";");
        });
}

}  // namespace pmc::languages::clight
