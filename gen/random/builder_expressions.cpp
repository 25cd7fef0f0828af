// The builder's steps for expressions: drawing a production, leaves, places and sorts.

#include "gen/random/builder.hpp"
#include "gen/random/literals.hpp"
#include "support/match.hpp"

namespace pmc::gen {
namespace {

constexpr int attempts_at_a_node = 6;

constexpr std::array<Sort, 3> narrow_elements{Range{0, 3}, Range{1, 9}, natural};

}  // namespace

template <typename Row, typename Wanted>
MaybeExpr Builder::produce(const Row& production, const Wanted& wanted, ValueUse use) {
    if (!is_avoiding_) return production.make(*this, wanted);
    if (strikes_.is_out(&production)) return std::nullopt;
    bool fitted = false;
    MaybeExpr kept = unless_avoided(use, [&] {
        MaybeExpr made = production.make(*this, wanted);
        fitted = made.has_value();
        return made;
    });
    if (!fitted) return std::nullopt;
    strikes_.record(&production, kept.has_value());
    // The next attempt is shallow. Retries at every level would otherwise multiply.
    if (!kept) context.depth = 1;
    return kept;
}

Expr Builder::expression(const Sort& wanted, ValueUse use) {
    frame().cost += context.repeats;
    if (context.depth <= 0) return leaf(wanted);
    const auto* range = wanted.as<Range>();
    const int depth = context.depth;
    MaybeExpr made;
    for (int attempt = 0; !made && attempt < attempts_at_a_node; ++attempt) {
        made =
            range != nullptr
                ? produce(number_productions()[policy.number_weights.draw(random)], *range, use)
                : produce(address_productions()[policy.address_weights.draw(random)], wanted, use);
    }
    context.depth = depth;
    return made ? std::move(*made) : leaf(wanted);
}

Expr Builder::operand(const Sort& wanted, ValueUse use) {
    if (random.percent(policy.leaf)) return leaf(wanted);
    --context.depth;
    Expr made = expression(wanted, use);
    ++context.depth;
    return made;
}

Expr Builder::literal(Range wanted) {
    Expr made = spell_number(random, policy, draw_value(random, policy, wanted));
    if (!is_avoided(made)) return made;
    const Range plain = wanted.meet({0, 9}).value_or(wanted);
    return build::number(draw_value(random, policy, plain));
}

Expr Builder::leaf(const Sort& wanted) {
    frame().cost += context.repeats;
    const bool has_literal = wanted.as<Array>() == nullptr;
    if (!has_literal || !random.percent(policy.literal_leaf)) {
        const auto fitting = [&](const Variable& variable) { return fits(variable.sort, wanted); };
        if (const Variable* variable = find_variable(fitting)) return variable->read();
    }
    return match(
        static_cast<const Sort::variant&>(wanted), [&](Range range) { return literal(range); },
        [&](Text text) { return draw_string(random, policy, text.length); },
        [&](Callable callable) { return build::expr(function_with(callable.signature)); },
        [&](Array array) {
            array.words += random.between(0, 2);
            return new_global(storable(array)).read();
        });
}

Expr Builder::operation(BinaryOp op, const Sort& left, const Sort& right) {
    Expr first = operand_of(feature_of(op), 0, left);
    return build::binary(op, std::move(first), operand_of(feature_of(op), 1, right));
}

Expr Builder::operand_of(Feature outer, int position, const Sort& wanted) {
    if (!is_avoiding_) return operand(wanted);
    // The whole operation will be taken back, so little is spent on it.
    if (has_construct(outer, policy.avoided)) return leaf(wanted);
    const Checkpoint start = checkpoint();
    Expr made = operand(wanted);
    if (!has_nesting(outer, position, made, policy.avoided)) return made;
    roll_back(start);
    return leaf(wanted);
}

Expr Builder::condition() {
    if (random.percent(policy.expressions.plain_condition))
        return operand(random.one_of({any_word, Range{0, 1}, Range{-1, 2}}));
    const BinaryOp op =
        random.one_of({BinaryOp::Less, BinaryOp::LessEqual, BinaryOp::Greater,
                       BinaryOp::GreaterEqual, BinaryOp::Equal, BinaryOp::NotEqual});
    const Range compared =
        random.percent(op >= BinaryOp::Equal ? policy.expressions.unbounded_equality
                                             : policy.expressions.unbounded_order)
            ? any_word
            : Range{-1, 4};
    MaybeExpr made =
        unless_avoided(ValueUse::Used, [&] { return operation(op, compared, compared); });
    return made ? std::move(*made) : leaf(any_word);
}

Expr Builder::condition_of(Feature statement) {
    for (int attempt = 0; attempt < attempts_at_a_node; ++attempt) {
        MaybeExpr made = unless_avoided(ValueUse::Used, [&]() -> MaybeExpr {
            Expr tested = condition();
            if (has_nesting(statement, 0, tested, policy.avoided)) return std::nullopt;
            return tested;
        });
        if (made) return std::move(*made);
    }
    return leaf(any_word);
}

Expr Builder::effect() {
    if (random.percent(policy.expressions.effect_is_call)) {
        if (MaybeExpr made =
                unless_avoided(ValueUse::Discarded, [&] { return call(std::nullopt); }))
            return std::move(*made);
    }
    if (random.percent(policy.expressions.effect_is_any_operand)) {
        Expr made = operand(any_word, ValueUse::Discarded);
        if (!made.is<syntax::Name>() && !made.is<syntax::Number>()) return made;
    }
    MaybeExpr made = unless_avoided(ValueUse::Discarded, [&]() -> MaybeExpr {
        auto chosen = place(random.percent(policy.address_sort / 2) ? draw_sort() : any_number);
        if (!chosen) return std::nullopt;
        return build::assign(std::move(chosen->target), expression(storable(chosen->sort)));
    });
    return made ? std::move(*made) : expression(any_word, ValueUse::Discarded);
}

Expr Builder::element(const Sort* element_sort) {
    const Variable* const known = find_variable([&](const Variable& variable) {
        const auto* array = variable.sort.as<Array>();
        return array != nullptr && *array->element == *element_sort;
    });
    Array array = known != nullptr ? *known->sort.as<Array>() : draw_array(element_sort);
    array.lifetime = Lifetime::Scoped;
    if (policy.is_full() && random.percent(policy.memory.element_by_dereference)) {
        array.words = 1;
        return build::unary(UnaryOp::Dereference, operand(array));
    }
    Expr base = policy.is_full() && random.percent(policy.memory.computed_base) ? operand(array)
                                                                                : leaf(array);
    return build::index(std::move(base), operand(Range{0, array.words - 1}));
}

std::optional<Place> Builder::place(const Sort& wanted) {
    if (context.constant) return std::nullopt;
    if (random.percent(policy.memory_place)) {
        const Variable* const holder = find_variable([&](const Variable& variable) {
            const auto* array = variable.sort.as<Array>();
            return array != nullptr && fits(*array->element, wanted);
        });
        const Sort* sort = holder != nullptr ? holder->sort.as<Array>()->element : &any_number;
        if (fits(*sort, wanted) && (holder != nullptr || may_add_global_array()))
            return Place{element(sort), *sort};
    }
    const Variable* variable = find_variable([&](const Variable& candidate) {
        return candidate.use == Variable::Use::ReadAndWrite && fits(candidate.sort, wanted);
    });
    if (variable == nullptr && random.percent(policy.global))
        variable = &new_global(storable(wanted));
    if (variable == nullptr) return std::nullopt;
    return Place{variable->read(), variable->sort};
}

Range Builder::draw_range() {
    if (random.percent(policy.variables.unbounded_range)) return any_word;
    return random.one_of<Range>({{0, 1},
                                 {0, 3},
                                 {0, 3},
                                 {1, 9},
                                 {1, 9},
                                 {-9, -2},
                                 shift_count,
                                 natural,
                                 {1, greatest_word}});
}

Array Builder::draw_array(const Sort* element_sort) {
    return {random.one_of({1, 2, 2, 3, 4, 4, 6}), element_sort};
}

Sort Builder::draw_sort() {
    if (random.percent(policy.callable_sort) && functions_left_ > 0 &&
        frame().signature->level > 0) {
        return Callable{draw_signature(any_number)};
    }
    if (!random.percent(policy.address_sort)) return draw_range();
    const std::size_t choice = random.below(20);
    if (choice < 3) return Text{random.between(0, 3)};
    if (choice < 6) return draw_array(&random.pick(narrow_elements));
    if (choice < 8) return Array{2, keep(Array{2, &any_number})};
    if (choice < 9) return Array{2, keep(Text{1})};
    return draw_array();
}

}  // namespace pmc::gen
