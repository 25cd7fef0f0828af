// The productions that touch variables, memory or functions, and the two tables of expressions.

#include "gen/random/builder.hpp"
#include "gen/random/literals.hpp"
#include "gen/random/operators.hpp"
#include "syntax/predefined.hpp"

namespace pmc::gen {
namespace {

using build::list;

// Productions for any sort.

MaybeExpr any_leaf(Builder& builder, const Sort& wanted) { return builder.leaf(wanted); }

MaybeExpr choice(Builder& builder, const Sort& wanted) {
    if (builder.policy.avoids(Feature::Conditional)) return std::nullopt;
    Expr tested = builder.condition();
    Expr if_true = builder.operand_of(Feature::Conditional, 1, wanted);
    return build::conditional(std::move(tested), std::move(if_true),
                              builder.operand_of(Feature::Conditional, 2, wanted));
}

MaybeExpr sequence(Builder& builder, const Sort& wanted) {
    if (builder.context.constant) return std::nullopt;
    --builder.context.depth;
    Expr first = builder.effect();
    ++builder.context.depth;
    return build::binary(BinaryOp::Comma, std::move(first), builder.operand(wanted));
}

MaybeExpr assignment(Builder& builder, const Sort& wanted) {
    auto place = builder.place(
        wanted.as<Range>() != nullptr &&
                builder.random.percent(builder.policy.expressions.assign_to_any_number)
            ? any_number
            : wanted);
    if (!place) return std::nullopt;
    Sort value = storable(place->sort);
    if (const auto* range = wanted.as<Range>()) {
        const auto both = range->meet(*place->sort.as<Range>());
        if (!both) return std::nullopt;
        value = *both;
    }
    return build::assign(std::move(place->target), builder.operand(value));
}

MaybeExpr any_call(Builder& builder, const Sort& wanted) { return builder.call(wanted); }

MaybeExpr load(Builder& builder, const Sort& wanted) {
    const Variable* const holder = builder.find_variable([&](const Variable& variable) {
        const auto* array = variable.sort.as<Array>();
        return array != nullptr && fits(*array->element, wanted);
    });
    if (holder == nullptr) return std::nullopt;
    const Array& array = *holder->sort.as<Array>();
    if (builder.random.percent(builder.policy.memory.load_from_assignable))
        return builder.element(array.element);
    // Reading, unlike writing, takes any base in every dialect.
    return builder.operation(BinaryOp::Index, Array{array.words, array.element, Lifetime::Scoped},
                             Range{0, array.words - 1});
}

MaybeExpr cursor_step(Builder& builder, const Sort& wanted) {
    Variable* const cursor = builder.find_variable([&](const Variable& variable) {
        return variable.increments_left > 0 && variable.loop_depth == builder.context.loop_depth &&
               fits(variable.sort, wanted);
    });
    if (cursor == nullptr) return std::nullopt;
    --cursor->increments_left;
    return build::unary(builder.random.one_of({UnaryOp::PostIncrement, UnaryOp::PreIncrement}),
                        cursor->read());
}

template <MaybeExpr (*make)(Builder&, const Sort&)>
MaybeExpr of_number(Builder& builder, Range wanted) {
    return make(builder, wanted);
}

// Productions for numbers.

MaybeExpr increment(Builder& builder, Range wanted) {
    if (!wanted.is_any()) return cursor_step(builder, wanted);
    auto place = builder.place(any_number);
    if (!place || place->sort != any_number) return std::nullopt;
    return build::unary(builder.random.one_of({UnaryOp::PreIncrement, UnaryOp::PreDecrement,
                                               UnaryOp::PostIncrement, UnaryOp::PostDecrement}),
                        std::move(place->target));
}

MaybeExpr compound_assignment(Builder& builder, Range wanted) {
    Random& random = builder.random;
    auto place = builder.place(wanted);
    if (!place) return std::nullopt;
    const Range kept = *place->sort.as<Range>();
    const auto op = static_cast<BinaryOp>(random.between(0, static_cast<int>(BinaryOp::Xor)));
    const auto operands = operands_for(random, builder.policy, op, kept);
    if (!operands || !operands->left.covers(kept)) return std::nullopt;
    return build::expr(
        syntax::Assign{op, std::move(place->target), builder.operand(operands->right)});
}

MaybeExpr predefined_constant(Builder& builder, Range wanted) {
    const auto constants = syntax::predefined_constants();
    const std::size_t start = builder.random.below(
        builder.random.percent(builder.policy.literals.common_constant) ? 13 : constants.size());
    for (const syntax::Constant& constant : constants.subspan(start)) {
        if (constant.portable && wanted.holds(constant.value) &&
            !builder.is_hidden(constant.name)) {
            return build::expr(
                syntax::Name{std::string(constant.name), {syntax::Binding::Kind::Constant}});
        }
    }
    return std::nullopt;
}

/// The loaded word may run past the string's end, but the mask keeps only its first byte.
MaybeExpr string_byte(Builder& builder, Range wanted) {
    if (builder.context.constant || !wanted.covers({0, 255})) return std::nullopt;
    const int length = builder.random.between(0, 3);
    Expr address = builder.operation(BinaryOp::Add, Text{length}, Range{0, length});
    return build::binary(
        BinaryOp::And, build::unary(UnaryOp::Dereference, std::move(address)),
        builder.is_hidden("BYTE")
            ? build::number(255)
            : build::expr(syntax::Name{"BYTE", {syntax::Binding::Kind::Constant}}));
}

MaybeExpr string_word(Builder& builder, Range wanted) {
    if (builder.context.constant || !wanted.is_any()) return std::nullopt;
    return builder.operation(BinaryOp::Index, Text{7}, Range{0, 0});
}

MaybeExpr address_relation(Builder& builder, Range wanted) {
    if (builder.context.constant || builder.policy.memory_place == 0 ||
        !builder.may_add_global_array() || !wanted.covers({0, 1})) {
        return std::nullopt;
    }
    Random& random = builder.random;
    const Array any_array{1, &any_number, Lifetime::Scoped};
    if (random.percent(builder.policy.memory.null_test))
        return build::unary(UnaryOp::Not, builder.operand(any_array));
    if (random.percent(builder.policy.memory.address_equality)) {
        return builder.operation(random.one_of({BinaryOp::Equal, BinaryOp::NotEqual}), any_array,
                                 any_array);
    }
    // Only addresses in one block can be ordered or subtracted. Both operands read one variable,
    // and their offsets are leaves, so that no side effect changes the variable in between.
    const Variable* const base = builder.find_variable(
        [](const Variable& variable) { return variable.sort.as<Array>() != nullptr; });
    if (base == nullptr) return std::nullopt;
    const int words = base->sort.as<Array>()->words;
    const auto inside = [&] {
        if (builder.policy.is_full() && random.percent(builder.policy.memory.address_of_element)) {
            return build::unary(UnaryOp::AddressOf,
                                build::index(base->read(), builder.leaf(Range{0, words})));
        }
        return build::binary(BinaryOp::Add, base->read(), builder.leaf(Range{0, 8 * words}));
    };
    const BinaryOp op =
        wanted.is_any() && random.percent(builder.policy.memory.address_difference)
            ? BinaryOp::Subtract
            : random.one_of({BinaryOp::Less, BinaryOp::GreaterEqual, BinaryOp::Equal});
    Expr left = inside();
    return build::binary(op, std::move(left), inside());
}

MaybeExpr library_number(Builder& builder, Range wanted) {
    if (builder.context.constant || !wanted.covers({0, 1})) return std::nullopt;
    Random& random = builder.random;
    builder.frame().cost += 10 * builder.context.repeats;
    const auto digits = [&](Range range) {
        return list(build::string(std::to_string(draw_value(random, builder.policy, range))));
    };
    switch (random.below(wanted.is_any() ? 7 : 2)) {
    case 0: {
        Expr left = builder.operand(Text{});
        Expr order = library_call("strcmp", list(std::move(left), builder.operand(Text{})));
        return build::binary(random.one_of({BinaryOp::Less, BinaryOp::Equal, BinaryOp::Greater}),
                             std::move(order), build::number(0));
    }
    case 1:
        return build::unary(UnaryOp::Not,
                            library_call("isdigit", list(builder.operand(shift_count))));
    case 2: return library_call("strlen", list(builder.operand(Text{})));
    case 3: return library_call("atoi", digits({INT32_MIN, INT32_MAX}));
    case 4: return library_call("atol", digits(any_word));
    case 5: return library_call("putchar", list(builder.operand(Range{'a', 'z'})));
    default: return library_call("printf", list(build::string("%ld;"), builder.operand(any_word)));
    }
}

// Productions for addresses.

/// Any offset in bytes suits an array of plain words, so stores can overlap.
MaybeExpr offset_address(Builder& builder, const Sort& wanted) {
    Random& random = builder.random;
    Sort longer = wanted;
    Range offset{8, 8};
    if (auto* text = std::get_if<Text>(&longer)) {
        text->length += 2;
        offset = {0, 2};
    } else if (auto* array = std::get_if<Array>(&longer); array != nullptr && array->words < 6) {
        ++array->words;
        if (*array->element == any_number && random.percent(builder.policy.memory.unaligned_offset))
            offset = {0, 8};
    } else {
        return std::nullopt;
    }
    switch (random.below(4)) {
    case 0: return builder.operation(BinaryOp::Add, offset, longer);
    case 1: return builder.operation(BinaryOp::Subtract, longer, Range{-offset.high, -offset.low});
    default: return builder.operation(BinaryOp::Add, longer, offset);
    }
}

MaybeExpr address_of(Builder& builder, const Sort& wanted) {
    if (const auto* callable = wanted.as<Callable>()) {
        return build::unary(UnaryOp::AddressOf,
                            build::expr(builder.function_with(callable->signature)));
    }
    const auto* array = wanted.as<Array>();
    if (array == nullptr) return std::nullopt;
    if (array->words == 1 && builder.random.percent(builder.policy.memory.address_of_variable)) {
        const Variable* const target = builder.find_variable([&](const Variable& variable) {
            return variable.use == Variable::Use::ReadAndWrite &&
                   variable.sort == *array->element &&
                   (variable.kind == syntax::Binding::Kind::Global ||
                    array->lifetime == Lifetime::Scoped);
        });
        if (target != nullptr) return build::unary(UnaryOp::AddressOf, target->read());
    }
    if (array->words > 5 || builder.random.percent(builder.policy.memory.address_of_dereference)) {
        return build::unary(UnaryOp::AddressOf,
                            build::unary(UnaryOp::Dereference, builder.operand(wanted)));
    }
    const Array longer{array->words + 1, array->element, array->lifetime};
    return build::unary(UnaryOp::AddressOf,
                        builder.operation(BinaryOp::Index, longer, Range{0, 1}));
}

MaybeExpr library_address(Builder& builder, const Sort& wanted) {
    const auto* text = wanted.as<Text>();
    if (text == nullptr || text->length > 0) return std::nullopt;
    return library_call("strchr", list(builder.operand(wanted), build::number(0)));
}

constexpr auto cmm = syntax::Dialect::Cmm;
constexpr auto full = syntax::Dialect::Pmc;

constexpr auto number_table = std::to_array<NumberProduction>({
    {binary_operation<BinaryOp::Add>, 10, cmm, "ADD"},
    {binary_operation<BinaryOp::Subtract>, 9, cmm, "SUB"},
    {binary_operation<BinaryOp::Multiply>, 8, cmm, "MUL"},
    {binary_operation<BinaryOp::Divide>, 6, cmm, "DIV"},
    {binary_operation<BinaryOp::Remainder>, 6, cmm, "MOD"},
    {binary_operation<BinaryOp::ShiftLeft>, 4, full, "SHL"},
    {binary_operation<BinaryOp::ShiftRight>, 3, full, "SHR"},
    {binary_operation<BinaryOp::And>, 4, full, "AND"},
    {binary_operation<BinaryOp::Or>, 3, full, "IOR"},
    {binary_operation<BinaryOp::Xor>, 4, full, "XOR"},
    {exact_negative_shift, 1, full, "SHR"},
    {negation, 4, cmm, "NEG"},
    {complement, 3, cmm, "NOT"},
    {unary_plus, 1, cmm, ""},
    {logical_not, 2, cmm, "Tern"},
    {logical_and, 3, cmm, "Tern"},
    {logical_or, 3, cmm, "Tern"},
    {comparison, 6, cmm, "EQ LT LE CMP"},
    {constant_expression, 4, cmm, "CST"},
    {algebraic_identity, 3, cmm, ""},
    {deep_chain, 1, cmm, ""},
    {predefined_constant, 2, full, ""},
    {increment, 8, cmm, "PRE POST"},
    {compound_assignment, 10, full, "OPSET"},
    {string_byte, 1, full, "STR"},
    {string_word, 1, cmm, "STR"},
    {address_relation, 2, cmm, "IDX^& VAR^& PTR^&"},
    {library_number, 3, cmm, "STR"},
    {of_number<choice>, 5, cmm, "Tern"},
    {of_number<sequence>, 3, cmm, "SEQ"},
    {of_number<assignment>, 6, cmm, "PTR^<-"},
    {of_number<any_call>, 12, cmm, "CALL"},
    {of_number<load>, 12, cmm, "IDX PTR"},
});

constexpr auto address_table = std::to_array<AddressProduction>({
    {any_leaf, 8, cmm, "VAR STR"},
    {offset_address, 6, cmm, "ADD SUB"},
    {address_of, 8, full, "IDX^& VAR^& PTR^&"},
    {cursor_step, 5, cmm, "PRE POST"},
    {library_address, 1, cmm, ""},
    {choice, 3, cmm, "Tern"},
    {sequence, 2, cmm, "SEQ"},
    {assignment, 2, cmm, "PTR^<-"},
    {any_call, 3, cmm, "CALL"},
    {load, 8, cmm, "IDX PTR"},
});

}  // namespace

std::span<const NumberProduction> number_productions() { return number_table; }
std::span<const AddressProduction> address_productions() { return address_table; }

}  // namespace pmc::gen
