// The productions for straight-line code, and the table of statements. A production that only
// declares variables emits its statements itself, and gives nothing.

#include "gen/random/builder.hpp"
#include "gen/random/control_flow.hpp"

namespace pmc::gen {
namespace {

using build::evaluate;

MaybeStmt effect_statement(Builder& builder) { return evaluate(builder.effect()); }

MaybeStmt output_statement(Builder& builder) {
    std::vector<Expr> values;
    for (int left = builder.random.one_of({1, 1, 1, 2, 3}); left > 0; --left) {
        values.push_back(builder.expression(any_word));
    }
    return builder.output(std::move(values));
}

MaybeStmt call_statement(Builder& builder) {
    if (builder.random.percent(builder.policy.statements.call_result_is_output)) {
        MaybeExpr made = builder.call(any_number);
        return made ? MaybeStmt(builder.output(build::list(std::move(*made)))) : std::nullopt;
    }
    MaybeExpr made = builder.call(std::nullopt);
    return made ? MaybeStmt(evaluate(std::move(*made))) : std::nullopt;
}

MaybeStmt empty_statement(Builder& builder) {
    return builder.random.percent(builder.policy.statements.empty_is_semicolon)
               ? build::stmt(syntax::Evaluate{})
               : build::block();
}

MaybeStmt nested_block(Builder& builder) {
    if (!builder.has_room()) return std::nullopt;
    Context inner = builder.context;
    --inner.nesting;
    return builder.within(inner, [&] {
        return builder.block([&] {
            builder.new_local(builder.draw_sort());
            builder.emit_statements(builder.random.between(1, builder.policy.block_length));
        });
    });
}

MaybeStmt local_declaration(Builder& builder) {
    Sort sort = builder.draw_sort();
    auto* const array = std::get_if<Array>(&sort);
    if (array != nullptr && builder.random.percent(builder.policy.memory.local_is_alias)) {
        // The variable becomes an alias, perhaps of another local.
        *array = {builder.random.between(1, 2), array->element, Lifetime::Scoped};
    }
    builder.new_local(sort);
    return std::nullopt;
}

/// A variable that changes only through its address, which a compiler may take for a constant.
MaybeStmt aliased_local(Builder& builder) {
    const auto first_value = [&] { return builder.leaf(any_word); };
    const Variable& target = builder.new_local(any_word, first_value, Variable::Use::Read);
    const auto address = [&] { return build::unary(UnaryOp::AddressOf, target.read()); };
    const Variable& alias =
        builder.new_local(Array{1, &any_number, Lifetime::Scoped}, address, Variable::Use::Read);
    builder.emit(evaluate(build::assign(build::unary(UnaryOp::Dereference, alias.read()),
                                        builder.expression(any_word))));
    return builder.output(build::list(target.read()));
}

/// Declares enough locals that the frame may be too large for one-byte offsets.
MaybeStmt many_locals(Builder& builder) {
    if (builder.context.repeats > 1 || builder.frame().locals.size() > 12) return std::nullopt;
    for (int left = builder.random.one_of({5, 9, 18}); left > 0; --left) {
        builder.new_local(any_word, [&] { return builder.leaf(any_word); });
    }
    return std::nullopt;
}

MaybeStmt cursor_declaration(Builder& builder) {
    constexpr int steps = 2;
    Variable* cursor = nullptr;
    if (builder.random.percent(builder.policy.memory_place)) {
        const Array longer{2, &any_number, Lifetime::Scoped};
        cursor = &builder.new_local(
            Array{1, &any_number, Lifetime::Scoped}, [&] { return builder.leaf(longer); },
            Variable::Use::Read);
    } else {
        const int start = builder.random.between(0, 1);
        cursor = &builder.new_local(
            Range{start, start + steps}, [&] { return build::number(start); }, Variable::Use::Read);
    }
    cursor->increments_left = steps;
    return std::nullopt;
}

/// Allocates a block, perhaps grows it, uses it and frees it. No other variable may store its
/// address.
MaybeStmt short_lived_block(Builder& builder) {
    if (!builder.has_room() || builder.context.repeats > 2) return std::nullopt;
    Context inner = builder.context;
    --inner.nesting;
    return builder.within(inner, [&] {
        return builder.block([&] {
            const Array array{builder.random.between(1, 3), &any_number, Lifetime::Scoped};
            Variable& block = builder.new_array(array);
            block.use = Variable::Use::Read;
            if (builder.random.percent(builder.policy.memory.block_is_reallocated)) {
                Expr grown = library_call(
                    "realloc", build::list(block.read(), build::number(8 * array.words + 4000)));
                builder.emit(evaluate(build::assign(block.read(), std::move(grown))));
            }
            builder.emit(builder.body());
            builder.emit(builder.output(
                build::list(build::index(block.read(), build::number(array.words - 1)))));
            builder.emit(evaluate(library_call("free", build::list(block.read()))));
        });
    });
}

MaybeStmt library_output(Builder& builder) {
    Random& random = builder.random;
    std::vector<Expr> arguments;
    const auto stream = [] {
        return build::expr(syntax::Name{"stdout", {syntax::Binding::Kind::Stream}});
    };
    switch (random.below(5)) {
    case 0: return evaluate(library_call("puts", build::list(builder.expression(Text{}))));
    case 1:
        return evaluate(
            library_call("fputc", build::list(builder.expression(Range{' ', '~'}), stream())));
    case 2: return evaluate(library_call("fflush", build::list(stream())));
    case 3: arguments.push_back(stream()); break;
    default: break;
    }
    const std::size_t format_at = arguments.size();
    arguments.emplace_back();
    std::string format;
    for (int left = random.between(0, builder.policy.most_parameters); left > 0; --left) {
        const std::string_view conversion =
            random.one_of({"%ld", "%ld", "%d", "%lx", "%s", "%5ld"});
        format.append(conversion).append(" ");
        arguments.push_back(conversion == "%s" ? builder.operand(Text{})
                                               : builder.operand(any_word));
    }
    arguments[format_at] = build::string(format + "|\n");
    builder.frame().cost += 20 * builder.context.repeats;
    return evaluate(library_call(format_at == 0 ? "printf" : "fprintf", std::move(arguments)));
}

/// `qsort` calls back into compiled code, which must preserve the callee-saved registers.
MaybeStmt sorted_array(Builder& builder) {
    if (builder.context.repeats > 2 || builder.policy.avoids(Feature::Parameter) ||
        !builder.policy.allows_parameters(2))
        return std::nullopt;
    const auto order = [](BinaryOp op) {
        return build::binary(op, build::unary(UnaryOp::Dereference, build::name("a")),
                             build::index(build::name("b"), build::number(0)));
    };
    Expr difference =
        build::binary(BinaryOp::Subtract, order(BinaryOp::Greater), order(BinaryOp::Less));
    const std::string compare =
        builder.add_function({"a", "b"}, build::list(build::returning(std::move(difference))));
    const int words = builder.random.between(2, 4);
    Expr array = builder.operand(Array{words, &any_number, Lifetime::Scoped});
    builder.frame().cost += 60 * builder.context.repeats;
    return evaluate(library_call(
        "qsort",
        build::list(std::move(array), build::number(words), build::number(8),
                    build::expr(syntax::Name{compare, {syntax::Binding::Kind::Function}}))));
}

/// A call through a variable, of a function of the program or of the library.
MaybeStmt indirect_call(Builder& builder) {
    if (builder.random.percent(builder.policy.functions.indirect_library_call)) {
        const bool prints = builder.random.percent(builder.policy.functions.indirect_putchar);
        const auto function = [&] {
            return build::expr(
                syntax::Name{prints ? "putchar" : "atoi", {syntax::Binding::Kind::Library}});
        };
        const Variable& holder = builder.new_local(any_word, function, Variable::Use::None);
        Expr argument = prints ? builder.operand(Range{'a', 'z'}) : build::string("-7");
        syntax::Call call{{holder.name, {holder.kind}}, build::list(std::move(argument))};
        return builder.output(build::list(build::expr(std::move(call))));
    }
    if (!builder.has_room() || builder.frame().signature->level == 0 ||
        builder.context.repeats > 2) {
        return std::nullopt;
    }
    const Callable sort{builder.draw_signature(any_number)};
    const Variable& holder = builder.random.percent(builder.policy.global)
                                 ? builder.new_global(sort)
                                 : builder.new_local(sort);
    return builder.output(
        build::list(builder.call_of({holder.name, {holder.kind}}, *sort.signature)));
}

using enum syntax::Dialect;

constexpr auto statement_table = std::to_array<StatementProduction>({
    {effect_statement, 20, Cmm, "EXPR"},
    {output_statement, 12, Cmm, ""},
    {call_statement, 8, Cmm, "CALL RETURN"},
    {local_declaration, 10, Cmm, "LOCAL"},
    {aliased_local, 1, Pmc, "VAR^& PTR^&"},
    {many_locals, 1, Cmm, ""},
    {cursor_declaration, 3, Cmm, "PRE POST"},
    {empty_statement, 1, Cmm, "SEQ BLOCK"},
    {nested_block, 3, Cmm, "BLOCK"},
    {short_lived_block, 1, Cmm, ""},
    {library_output, 3, Cmm, "STR"},
    {sorted_array, 1, Pmc, ""},
    {indirect_call, 2, Pmc, ""},
    {if_statement, 10, Cmm, "IF"},
    {for_loop, 6, Cmm, "WHILE"},
    {while_loop, 4, Cmm, "WHILE"},
    {do_loop, 3, Pmc, "WHILE"},
    {switch_statement, 4, Pmc, "SWITCH"},
    {loop_jump, 14, Pmc, "BREAK CONTINUE WHILE^brk WHILE^cnt"},
    {early_return, 5, Cmm, "RETURN"},
    {try_statement, 8, CmmExceptions, "TRY THROW"},
    {escape_statement, 5, Cmm, "THROW TRY"},
});

}  // namespace

std::span<const StatementProduction> statement_productions() { return statement_table; }

}  // namespace pmc::gen
