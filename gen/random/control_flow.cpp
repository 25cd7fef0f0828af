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
Stmt guarded(Builder& builder, Stmt jump, int JumpChances::*chance = &JumpChances::guarded_jump) {
    if (!builder.random.percent(builder.policy.jumps.*chance) || builder.policy.avoids(Feature::If))
        return jump;
    return stmt(syntax::If{builder.condition_of(Feature::If), std::move(jump)});
}

struct Loop {
    int trips = 0;
    Context inside;
};

std::optional<Loop> plan_loop(Builder& builder, Feature kind) {
    if (builder.policy.avoided.contains_any({kind, Feature::Loop})) return std::nullopt;
    Loop loop{builder.random.one_of({1, 2, 2, 3, 3, 4, 6}), builder.context};
    loop.inside.repeats *= loop.trips;
    ++loop.inside.loop_depth;
    loop.inside.around = kind;
    loop.inside.may_break = loop.inside.may_continue = builder.policy.is_full();
    if (!builder.has_room() || loop.inside.repeats * 30 > builder.frame().budget)
        return std::nullopt;
    return loop;
}

/// `counter < bound` in one of its forms. The bound may change from one trip to the next.
Expr below_bound(Builder& builder, Expr counter, int trips) {
    Random& random = builder.random;
    const Range bounds{random.percent(builder.policy.loops.exact_bound) ? trips : 0, trips};
    Expr test = random.percent(builder.policy.loops.literal_bound) ? builder.literal(bounds)
                                                                   : builder.operand(bounds);
    test = random.percent(builder.policy.loops.counter_on_left)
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

/// For a loop that may not use the value of an increment in its condition.
Stmt after_step(Expr step, Stmt body) {
    return build::block(build::list(build::evaluate(std::move(step)), std::move(body)));
}

bool is_avoided_label(const Policy& policy, std::int64_t label) {
    return (label < 0 && policy.avoids(Feature::NegativeLabel)) ||
           (!Range{INT32_MIN, INT32_MAX}.holds(label) && policy.avoids(Feature::WideLabel));
}

std::vector<std::int64_t> draw_labels(Builder& builder) {
    Random& random = builder.random;
    const bool dense = random.percent(builder.policy.switches.dense_labels);
    const std::int64_t first = random.one_of({0, 0, 0, 1, -1, -3, 'a' - 0});
    std::vector<std::int64_t> labels;
    for (int left = random.one_of({0, 1, 2, 3, 3, 4, 5, 9}); left > 0; --left) {
        constexpr std::int64_t widest = (std::int64_t{1} << 62) - 1;
        const std::int64_t label =
            dense ? first + left - 1 : draw_value(random, builder.policy, {-widest, widest});
        const bool hole = dense && random.percent(builder.policy.switches.gap_in_labels);
        if (!hole && !is_avoided_label(builder.policy, label) &&
            labels.size() < builder.policy.most_labels &&
            std::find(labels.begin(), labels.end(), label) == labels.end())
            labels.push_back(label);
    }
    std::sort(labels.begin(), labels.end());
    if (random.percent(builder.policy.switches.shuffled_labels)) random.shuffle(labels);
    return labels;
}

/// Mostly a value at or near a label, or one that a 32-bit comparison would mistake for a label.
Expr switch_subject(Builder& builder, const std::vector<std::int64_t>& labels) {
    Random& random = builder.random;
    if (labels.empty() || random.percent(builder.policy.switches.arbitrary_subject))
        return builder.expression(any_word);
    const std::int64_t label = random.pick(labels);
    if (random.percent(builder.policy.switches.subject_off_by_high_bit))
        return builder.literal({label + (std::int64_t{1} << 32), label + (std::int64_t{1} << 32)});
    const std::int64_t spread = random.one_of({0, 1, 3, 6});
    return builder.expression(Range{label - spread, label + spread});
}

syntax::Handler draw_handler(Builder& builder, std::string exception) {
    const bool full = builder.policy.is_full();
    const std::size_t first_local = builder.frame().locals.size();
    std::optional<syntax::Name> variable;
    if (exception != syntax::wildcard &&
        (!full || builder.random.percent(builder.policy.handlers.binds_value))) {
        variable = {builder.bind(any_word).name};
    } else if (builder.random.percent(builder.policy.handlers.binds_wildcard)) {
        variable = {syntax::wildcard};
    }
    Context inner = builder.context;
    --inner.nesting;
    inner.around = Feature::Catch;
    Stmt body = builder.within(inner, [&] {
        return builder.block([&] {
            builder.output_locals(first_local);
            builder.emit_statements(builder.random.between(0, 2));
            if (!builder.random.percent(builder.policy.handlers.ends_with_jump)) return;
            auto* const leave = builder.random.one_of({escape_statement, early_return, loop_jump});
            builder.emit_jump(leave);
        });
    });
    builder.forget_locals(first_local);
    return {std::move(exception), std::move(variable), std::move(body)};
}

}  // namespace

MaybeStmt if_statement(Builder& builder) {
    if (!builder.has_room() || builder.policy.avoids(Feature::If)) return std::nullopt;
    syntax::If made{builder.condition_of(Feature::If), builder.body()};
    if (!builder.random.percent(builder.policy.statements.has_else) ||
        builder.policy.avoids(Feature::Else))
        return stmt(std::move(made));
    if (builder.random.percent(builder.policy.statements.else_if))
        made.otherwise = if_statement(builder);
    if (!made.otherwise) made.otherwise = builder.body();
    return stmt(std::move(made));
}

MaybeStmt for_loop(Builder& builder) {
    const auto loop = plan_loop(builder, Feature::For);
    if (!loop) return std::nullopt;
    Random& random = builder.random;
    const std::size_t first_local = builder.frame().locals.size();
    const bool own_counter =
        random.percent(builder.policy.late_declaration) && builder.may_declare_local();
    Variable& counter = own_counter ? builder.bind(Range{}, Use::None) : new_counter(builder, 0);
    Stmt start = stmt(syntax::Evaluate{});
    if (own_counter) {
        start = build::declare(counter.name, build::number(0));
    } else if (random.percent(builder.policy.loops.header_resets_counter)) {
        start = build::evaluate(build::assign(counter.read(), build::number(0)));
    }
    Stmt made = builder.within(loop->inside, [&] {
        syntax::For header{std::move(start), below_bound(builder, counter.read(), loop->trips),
                           advance(builder, counter),
                           loop_body(builder, counter, {0, loop->trips - 1})};
        if (random.percent(builder.policy.loops.effect_in_step)) {
            header.step = build::binary(BinaryOp::Comma, std::move(*header.step), builder.effect());
        }
        if (builder.policy.is_full() && random.percent(builder.policy.loops.test_in_body)) {
            syntax::If leave{build::unary(UnaryOp::Not, std::move(*header.condition)),
                             stmt(syntax::Break{})};
            header.body = build::block(build::list(stmt(std::move(leave)), std::move(header.body)));
            header.condition.reset();
        }
        return stmt(std::move(header));
    });
    if (own_counter) builder.forget_locals(first_local);
    return made;
}

MaybeStmt while_loop(Builder& builder) {
    const auto loop = plan_loop(builder, Feature::While);
    if (!loop) return std::nullopt;
    const bool down = builder.random.percent(builder.policy.loops.counts_down);
    Variable& counter = new_counter(builder, down ? loop->trips : 0);
    return builder.within(loop->inside, [&] {
        Expr step =
            build::unary(down ? UnaryOp::PostDecrement : UnaryOp::PostIncrement, counter.read());
        const bool steps_in_body = builder.is_avoided(step);
        Expr test = steps_in_body ? counter.read() : step;
        if (!down) test = below_bound(builder, std::move(test), loop->trips);
        Stmt body = loop_body(builder, counter, {0, loop->trips});
        if (steps_in_body) body = after_step(std::move(step), std::move(body));
        if (!builder.random.percent(builder.policy.loops.while_written_as_for))
            return stmt(syntax::While{std::move(test), std::move(body)});
        return stmt(
            syntax::For{stmt(syntax::Evaluate{}), std::move(test), std::nullopt, std::move(body)});
    });
}

MaybeStmt do_loop(Builder& builder) {
    const auto loop = plan_loop(builder, Feature::Do);
    if (!loop) return std::nullopt;
    Variable& counter = new_counter(builder, 0);
    return builder.within(loop->inside, [&] {
        Expr step = build::unary(UnaryOp::PreIncrement, counter.read());
        if (builder.is_avoided(step)) {
            return stmt(syntax::DoWhile{after_step(advance(builder, counter),
                                                   loop_body(builder, counter, {1, loop->trips})),
                                        below_bound(builder, counter.read(), loop->trips)});
        }
        return stmt(syntax::DoWhile{loop_body(builder, counter, {0, loop->trips - 1}),
                                    below_bound(builder, std::move(step), loop->trips)});
    });
}

MaybeStmt switch_statement(Builder& builder) {
    if (!builder.has_room() || builder.policy.avoids(Feature::Switch)) return std::nullopt;
    Random& random = builder.random;
    const std::vector<std::int64_t> labels = draw_labels(builder);
    syntax::Switch made{switch_subject(builder, labels)};
    for (const std::int64_t label : labels)
        made.arms.push_back({spell_label(random, builder.policy, label)});
    if (random.percent(builder.policy.switches.has_default) &&
        !builder.policy.avoids(Feature::DefaultLabel))
        made.arms.emplace_back();

    Context inside = builder.context;
    inside.may_break = true;
    inside.around = Feature::Switch;
    inside.nesting = made.arms.size() > 4 ? 0 : inside.nesting - 1;
    const int breaks = random.one_of({0, 50, 90});
    for (syntax::Arm& arm : made.arms) {
        Stmt body = builder.within(inside, [&] {
            return builder.block([&] {
                if (random.percent(builder.policy.switches.arm_outputs))
                    builder.emit(builder.output(build::list(builder.literal(any_word))));
                if (random.percent(builder.policy.switches.arm_has_statement))
                    builder.emit_statements(1);
            });
        });
        arm.statements = std::move(body.as<syntax::Block>()->statements);
        if (random.percent(breaks) && !builder.is_avoided(stmt(syntax::Break{}), Feature::Switch))
            arm.statements.push_back(stmt(syntax::Break{}));
    }
    return stmt(std::move(made));
}

MaybeStmt loop_jump(Builder& builder) {
    const Context& context = builder.context;
    if (context.may_continue && builder.random.percent(builder.policy.jumps.continue_over_break))
        return guarded(builder, stmt(syntax::Continue{}));
    if (!context.may_break) return std::nullopt;
    return guarded(builder, stmt(syntax::Break{}));
}

MaybeStmt early_return(Builder& builder) {
    if (!builder.context.may_return) return std::nullopt;
    const std::optional<Sort>& result = builder.frame().signature->result;
    const bool zero_fits = !result || fits(Range{0, 0}, *result);
    if (!result || (zero_fits && builder.random.percent(builder.policy.jumps.bare_return)))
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
            build::evaluate(library_call("exit", build::list(builder.expression(any_word)))),
            &JumpChances::guarded_exit);
    }
    syntax::Throw raise{builder.exceptions[chosen]};
    if (!builder.policy.is_full() || builder.random.percent(builder.policy.jumps.throw_has_value))
        raise.value = builder.expression(any_word);
    return guarded(builder, stmt(std::move(raise)), &JumpChances::guarded_throw);
}

MaybeStmt try_statement(Builder& builder) {
    if (!builder.has_room() || builder.policy.avoids(Feature::Try)) return std::nullopt;
    Random& random = builder.random;
    const bool full = builder.policy.is_full();
    Context inside = builder.context;
    --inside.nesting;
    inside.around = Feature::Try;
    inside.may_break = inside.may_continue = false;
    inside.may_return = inside.may_return && !full;

    std::vector<std::string> caught;
    const auto may_add_handler = [&] {
        return !builder.policy.avoids(Feature::Catch) &&
               (caught.empty() || !builder.policy.avoids(Feature::SeveralHandlers));
    };
    for (unsigned index = 0; index < exception_count; ++index) {
        if (!random.percent(builder.policy.handlers.catches_each_exception) || !may_add_handler())
            continue;
        caught.push_back(builder.exceptions[index]);
        inside.escapes |= 1U << index;
    }
    if (full && random.percent(builder.policy.handlers.catches_any) && may_add_handler() &&
        !builder.policy.avoids(Feature::CatchAny)) {
        caught.emplace_back(syntax::wildcard);
        inside.escapes |= all_exceptions;
    }
    random.shuffle(caught);
    // In the small dialects, a compiler may refuse a `try` that has neither kind of clause.
    if (!full && caught.empty() && builder.policy.avoids(Feature::Finally)) return std::nullopt;

    syntax::Try made{builder.within(inside, [&] {
        return builder.block([&] {
            builder.emit_statements(random.between(1, builder.policy.block_length));
            if (!random.percent(builder.policy.handlers.body_ends_with_escape)) return;
            builder.emit_jump(escape_statement);
        });
    })};
    for (std::string& exception : caught)
        made.handlers.push_back(draw_handler(builder, std::move(exception)));
    const HandlerChances& chances = builder.policy.handlers;
    const int finally_alone = full ? chances.finally_without_handlers : 100;
    if (random.percent(caught.empty() ? finally_alone : chances.finally_after_handlers) &&
        !builder.policy.avoids(Feature::Finally)) {
        Context closing = builder.context;
        closing.around = Feature::Finally;
        Stmt body = builder.within(closing, [&] { return builder.body(); });
        made.finally = full ? std::move(body) : braced(std::move(body));
    }
    return stmt(std::move(made));
}

}  // namespace pmc::gen
