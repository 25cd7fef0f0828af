#include "gen/random/control_flow.hpp"

#include "gen/random/literals.hpp"

namespace pmc::gen {
namespace {

using build::stmt;
using Use = Variable::Use;

Stmt braced(Stmt statement) {
    if (statement.is<syntax::Block>()) return statement;
    return build::block(build::list(std::move(statement)));
}

/// A jump mostly stands under a condition, so that the code after it still runs.
Stmt guarded(Builder& builder, Stmt jump, int percent = 85) {
    if (!builder.random.percent(percent)) return jump;
    return stmt(syntax::If{builder.condition(), std::move(jump)});
}

struct Loop {
    int trips = 0;
    Context inside;
};

std::optional<Loop> plan_loop(Builder& builder) {
    Loop loop{builder.random.one_of({1, 2, 2, 3, 3, 4, 6}), builder.context};
    loop.inside.repeats *= loop.trips;
    ++loop.inside.loop_depth;
    loop.inside.may_break = loop.inside.may_continue = builder.policy.is_full();
    if (!builder.has_room() || loop.inside.repeats * 30 > builder.frame().allowance)
        return std::nullopt;
    return loop;
}

/// `counter < bound` in one of its forms. The bound may change from one trip to the next.
Expr below_bound(Builder& builder, Expr counter, int trips) {
    Random& random = builder.random;
    const Range bounds{random.percent(70) ? trips : 0, trips};
    Expr test = random.percent(70) ? builder.literal(bounds) : builder.operand(bounds);
    test = random.percent(70)
               ? build::binary(BinaryOp::Less, std::move(counter), std::move(test))
               : build::binary(BinaryOp::Greater, std::move(test), std::move(counter));
    switch (random.below(12)) {
    case 0: return build::binary(BinaryOp::LogicalAnd, std::move(test), builder.operand(any_word));
    case 1: return build::binary(BinaryOp::Comma, builder.effect(), std::move(test));
    case 2:
        return build::conditional(std::move(test), builder.operand(Range{1, greatest_word}),
                                  build::number(0));
    case 3:
        return build::binary(BinaryOp::Multiply, std::move(test),
                             builder.literal({1, greatest_word}));
    default: return test;
    }
}

Expr advance(Builder& builder, const Variable& counter) {
    switch (builder.random.below(builder.policy.is_full() ? 4 : 3)) {
    case 0: return build::unary(UnaryOp::PostIncrement, counter.read());
    case 1: return build::unary(UnaryOp::PreIncrement, counter.read());
    case 2:
        return build::assign(counter.read(),
                             build::binary(BinaryOp::Add, counter.read(), build::number(1)));
    default: return build::expr(syntax::Assign{BinaryOp::Add, counter.read(), build::number(1)});
    }
}

Variable& new_counter(Builder& builder, int start) {
    return builder.new_local(
        Range{}, [&] { return build::number(start); }, Use::None);
}

/// The counter can be read only in the body, where its range is known.
Stmt loop_body(Builder& builder, Variable& counter, Range values) {
    counter.sort = values;
    counter.use = Use::Read;
    Stmt body = builder.body();
    counter.use = Use::None;
    return body;
}

std::vector<std::int64_t> draw_labels(Builder& builder) {
    Random& random = builder.random;
    const bool dense = random.percent(60);
    const std::int64_t first = random.one_of({0, 0, 0, 1, -1, -3, 'a' - 0});
    std::vector<std::int64_t> labels;
    for (int left = random.one_of({0, 1, 2, 3, 3, 4, 5, 9}); left > 0; --left) {
        constexpr std::int64_t widest = (std::int64_t{1} << 62) - 1;
        const std::int64_t label =
            dense ? first + left - 1 : draw_value(random, builder.policy, {-widest, widest});
        const bool hole = dense && random.percent(15);
        if (!hole && std::find(labels.begin(), labels.end(), label) == labels.end())
            labels.push_back(label);
    }
    std::sort(labels.begin(), labels.end());
    if (random.percent(40)) random.shuffle(labels);
    return labels;
}

/// Mostly a label, or a value that a careless comparison takes for one.
Expr switch_subject(Builder& builder, const std::vector<std::int64_t>& labels) {
    Random& random = builder.random;
    if (labels.empty() || random.percent(15)) return builder.expression(any_word);
    const std::int64_t label = random.pick(labels);
    if (random.percent(10))
        return builder.literal({label + (std::int64_t{1} << 32), label + (std::int64_t{1} << 32)});
    const std::int64_t spread = random.one_of({0, 1, 3, 6});
    return builder.expression(Range{label - spread, label + spread});
}

syntax::Handler draw_handler(Builder& builder, std::string exception) {
    const bool full = builder.policy.is_full();
    const std::size_t first_local = builder.frame().locals.size();
    std::optional<syntax::Name> variable;
    if (exception != syntax::wildcard && (!full || builder.random.percent(75))) {
        variable = {builder.bind(any_word).name};
    } else if (builder.random.percent(40)) {
        variable = {syntax::wildcard};
    }
    Context inner = builder.context;
    --inner.nesting;
    Stmt body = builder.within(inner, [&] {
        return builder.block([&] {
            builder.show_locals(first_local);
            builder.emit_statements(builder.random.between(0, 2));
            if (!builder.random.percent(20)) return;
            auto* const leave = builder.random.one_of({escape_statement, early_return, loop_jump});
            if (MaybeStmt jump = leave(builder)) builder.emit(std::move(*jump));
        });
    });
    builder.forget_locals(first_local);
    return {std::move(exception), std::move(variable), std::move(body)};
}

}  // namespace

MaybeStmt if_statement(Builder& builder) {
    if (!builder.has_room()) return std::nullopt;
    syntax::If made{builder.condition(), builder.body()};
    if (!builder.random.percent(50)) return stmt(std::move(made));
    if (builder.random.percent(25)) made.otherwise = if_statement(builder);
    if (!made.otherwise) made.otherwise = builder.body();
    return stmt(std::move(made));
}

MaybeStmt for_loop(Builder& builder) {
    const auto loop = plan_loop(builder);
    if (!loop) return std::nullopt;
    Random& random = builder.random;
    const std::size_t first_local = builder.frame().locals.size();
    const bool own_counter = random.percent(builder.policy.late_declaration);
    Variable& counter = own_counter ? builder.bind(Range{}, Use::None) : new_counter(builder, 0);
    Stmt start = stmt(syntax::Evaluate{});
    if (own_counter) {
        start = build::declare(counter.name, build::number(0));
    } else if (random.percent(70)) {
        start = build::evaluate(build::assign(counter.read(), build::number(0)));
    }
    Stmt made = builder.within(loop->inside, [&] {
        syntax::For header{std::move(start), below_bound(builder, counter.read(), loop->trips),
                           advance(builder, counter),
                           loop_body(builder, counter, {0, loop->trips - 1})};
        if (random.percent(25)) {
            header.step =
                build::binary(BinaryOp::Comma, std::move(**header.step), builder.effect());
        }
        if (builder.policy.is_full() && random.percent(15)) {
            syntax::If leave{build::unary(UnaryOp::Not, std::move(**header.condition)),
                             stmt(syntax::Break{})};
            header.body =
                build::block(build::list(stmt(std::move(leave)), std::move(*header.body)));
            header.condition.reset();
        }
        return stmt(std::move(header));
    });
    if (own_counter) builder.forget_locals(first_local);
    return made;
}

MaybeStmt while_loop(Builder& builder) {
    const auto loop = plan_loop(builder);
    if (!loop) return std::nullopt;
    const bool down = builder.random.percent(35);
    Variable& counter = new_counter(builder, down ? loop->trips : 0);
    return builder.within(loop->inside, [&] {
        Expr step =
            build::unary(down ? UnaryOp::PostDecrement : UnaryOp::PostIncrement, counter.read());
        Expr test = down ? std::move(step) : below_bound(builder, std::move(step), loop->trips);
        Stmt body = loop_body(builder, counter, {0, loop->trips});
        if (!builder.random.percent(15))
            return stmt(syntax::While{std::move(test), std::move(body)});
        return stmt(
            syntax::For{stmt(syntax::Evaluate{}), std::move(test), std::nullopt, std::move(body)});
    });
}

MaybeStmt do_loop(Builder& builder) {
    const auto loop = plan_loop(builder);
    if (!loop) return std::nullopt;
    Variable& counter = new_counter(builder, 0);
    return builder.within(loop->inside, [&] {
        return stmt(syntax::DoWhile{
            loop_body(builder, counter, {0, loop->trips - 1}),
            below_bound(builder, build::unary(UnaryOp::PreIncrement, counter.read()),
                        loop->trips)});
    });
}

MaybeStmt switch_statement(Builder& builder) {
    if (!builder.has_room()) return std::nullopt;
    Random& random = builder.random;
    const std::vector<std::int64_t> labels = draw_labels(builder);
    syntax::Switch made{switch_subject(builder, labels)};
    for (const std::int64_t label : labels)
        made.arms.push_back({spell_label(random, builder.policy, label)});
    if (random.percent(60)) made.arms.emplace_back();

    Context inside = builder.context;
    inside.may_break = true;
    inside.nesting = made.arms.size() > 4 ? 0 : inside.nesting - 1;
    const int breaks = random.one_of({0, 50, 90});
    for (syntax::Arm& arm : made.arms) {
        Stmt body = builder.within(inside, [&] {
            return builder.block([&] {
                if (random.percent(60))
                    builder.emit(builder.show(build::list(builder.literal(any_word))));
                if (random.percent(50)) builder.emit_statements(1);
            });
        });
        arm.statements = std::move(body.as<syntax::Block>()->statements);
        if (random.percent(breaks)) arm.statements.push_back(stmt(syntax::Break{}));
    }
    return stmt(std::move(made));
}

MaybeStmt loop_jump(Builder& builder) {
    const Context& context = builder.context;
    if (context.may_continue && builder.random.percent(55))
        return guarded(builder, stmt(syntax::Continue{}));
    if (!context.may_break) return std::nullopt;
    return guarded(builder, stmt(syntax::Break{}));
}

MaybeStmt early_return(Builder& builder) {
    if (!builder.context.may_return) return std::nullopt;
    const std::optional<Sort>& result = builder.frame().signature->result;
    const bool zero_fits = !result || fits(Range{0, 0}, *result);
    if (!result || (zero_fits && builder.random.percent(10)))
        return guarded(builder, stmt(syntax::Return{}));
    return guarded(builder, build::returning(builder.expression(*result)));
}

MaybeStmt escape_statement(Builder& builder) {
    const Escapes allowed = builder.context.escapes;
    if (allowed == 0) return std::nullopt;
    unsigned chosen = 0;
    do {
        chosen = builder.random.between(0U, unsigned{exception_count});
    } while ((allowed >> chosen & 1U) == 0);
    if (1U << chosen == by_exit) {
        return guarded(
            builder,
            build::evaluate(library_call("exit", build::list(builder.expression(any_word)))), 50);
    }
    syntax::Throw raise{builder.exceptions[chosen]};
    if (!builder.policy.is_full() || builder.random.percent(90))
        raise.value = builder.expression(any_word);
    return guarded(builder, stmt(std::move(raise)), 55);
}

MaybeStmt try_statement(Builder& builder) {
    if (!builder.has_room()) return std::nullopt;
    Random& random = builder.random;
    const bool full = builder.policy.is_full();
    Context inside = builder.context;
    --inside.nesting;
    inside.may_break = inside.may_continue = false;
    inside.may_return = inside.may_return && !full;

    std::vector<std::string> caught;
    for (unsigned index = 0; index < exception_count; ++index) {
        if (!random.percent(45)) continue;
        caught.push_back(builder.exceptions[index]);
        inside.escapes |= 1U << index;
    }
    if (full && random.percent(25)) {
        caught.emplace_back(syntax::wildcard);
        inside.escapes |= all_exceptions;
    }
    random.shuffle(caught);

    syntax::Try made{builder.within(inside, [&] {
        return builder.block([&] {
            builder.emit_statements(random.between(1, builder.policy.block_length));
            if (!random.percent(60)) return;
            if (MaybeStmt escape = escape_statement(builder)) builder.emit(std::move(*escape));
        });
    })};
    for (std::string& exception : caught)
        made.handlers.push_back(draw_handler(builder, std::move(exception)));
    if (random.percent(caught.empty() ? (full ? 90 : 100) : 45)) {
        made.finally = full ? builder.body() : braced(builder.body());
    }
    return stmt(std::move(made));
}

}  // namespace pmc::gen
