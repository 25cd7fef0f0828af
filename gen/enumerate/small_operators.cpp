// Crosses a table of operators with a table of shapes. An operator's row has pairs of values on
// which it differs from every other operator. A shape says where the operands come from, and where
// the result goes.

#include "gen/enumerate/small_operators.hpp"

#include <array>
#include <string_view>

#include "support/text/text.hpp"

namespace pmc::gen {
namespace {

enum class OperatorGroup : std::uint8_t { Arithmetic, Shift, Comparison, Logical };
enum class Magnitude : std::uint8_t { Small, Negative, Wide };
using ValuePair = std::array<std::string_view, 2>;

struct OperatorRow {
    std::string_view spelling;
    OperatorGroup group;
    /// One pair for each Magnitude.
    std::array<ValuePair, 3> values;
};

constexpr std::array<ValuePair, 3> arithmetic_values{
    {{"45", "6"}, {"-45", "6"}, {"50000000045", "6000000007"}}};
/// The wide values are equal in their low 32 bits, or zero there.
constexpr std::array<ValuePair, 3> compared_values{{{"2", "3"}, {"-2", "3"}, {"4294967298", "2"}}};
constexpr std::array<ValuePair, 3> truth_values{{{"0", "5"}, {"0", "-5"}, {"0", "4294967296"}}};

constexpr auto operator_rows = std::to_array<OperatorRow>({
    {"+", OperatorGroup::Arithmetic, arithmetic_values},
    {"-", OperatorGroup::Arithmetic, arithmetic_values},
    {"*", OperatorGroup::Arithmetic, {{{"45", "6"}, {"-45", "6"}, {"50000000045", "6007"}}}},
    {"/", OperatorGroup::Arithmetic, arithmetic_values},
    {"%", OperatorGroup::Arithmetic, arithmetic_values},
    {"==", OperatorGroup::Comparison, compared_values},
    {"!=", OperatorGroup::Comparison, compared_values},
    {"<", OperatorGroup::Comparison, compared_values},
    {"<=", OperatorGroup::Comparison, compared_values},
    {">", OperatorGroup::Comparison, compared_values},
    {">=", OperatorGroup::Comparison, compared_values},
    {"&&", OperatorGroup::Logical, truth_values},
    {"||", OperatorGroup::Logical, truth_values},
    {"&", OperatorGroup::Arithmetic, arithmetic_values},
    {"|", OperatorGroup::Arithmetic, arithmetic_values},
    {"^", OperatorGroup::Arithmetic, arithmetic_values},
    {"<<", OperatorGroup::Shift, {{{"45", "3"}, {"-45", "3"}, {"45", "35"}}}},
    {">>", OperatorGroup::Shift, {{{"45", "2"}, {"-48", "2"}, {"500000000045", "35"}}}},
});

enum class ShapeFor : std::uint8_t { Every, Tests, Assignments, Arithmetic };

/// In `use`, `@` is the operator, `$1` and `$2` are its operands' values, `$a` and `$b` are the
/// variables that hold them, and `$i` and `$j` are their positions in the pair. In `frame`, `$x`
/// and
/// `$y` are the pair, and `$uses` is `use` once for each order of the operands.
struct Shape {
    OperatorStage stage;
    ShapeFor operators;
    Magnitude magnitude;
    std::string_view frame;
    std::string_view use;
};

constexpr std::string_view in_locals = "int a; int b; a = $x; b = $y; $uses";
constexpr std::string_view in_one_local = "int a; $uses";

// clang-format off
constexpr auto shapes = [] {
    using enum OperatorStage;
    using enum ShapeFor;
    using enum Magnitude;
    return std::to_array<Shape>({
        {Plain, Every, Small, "$uses", "show($1 @ $2);"},
        {Plain, Every, Small, in_locals, "show($a @ $b);"},
        {Plain, Assignments, Small, in_one_local, "a = $1; a @= $2; show(a);"},
        {Plain, Tests, Small, in_locals, "if ($a @ $b) show(1$i$j);"},

        {Extreme, Every, Negative, "$uses", "show($1 @ $2);"},
        {Extreme, Every, Negative, in_locals, "show($a @ $b);"},
        {Extreme, Every, Wide, "$uses", "show($1 @ $2);"},
        {Extreme, Every, Wide, in_locals, "show($a @ $b);"},
        {Extreme, Assignments, Negative, in_one_local, "a = $1; a @= $2; show(a);"},
        {Extreme, Assignments, Wide, in_one_local, "a = $1; a @= $2; show(a);"},
        {Extreme, Arithmetic, Small, "$uses", "show($1 @ -$2); show(-$1 @ -$2);"},
        {Extreme, Arithmetic, Small, in_locals, "show($a @ -$b); show(-$a @ -$b);"},
        {Extreme, Arithmetic, Small, in_one_local, "a = $1; a @= -$2; show(a);"},
        {Extreme, Tests, Negative, in_locals, "show(!($a @ $b));"},

        {Paired, Every, Small, in_locals, "show($a @ $2);"},
        {Paired, Every, Small, in_locals, "show($1 @ $b);"},
        {Paired, Every, Small, "$uses", "show(trace($1) @ trace($2));"},
        {Paired, Every, Small, "int a; int b; a = $x + 1; b = $y + 1; $uses", "show(($a - 1) @ ($b - 1));"},
        {Paired, Every, Small, "int f(int a, int b) { return (a - 1) + (a @ b) + (b - 1); } main: $uses", "show(f($1, $2));"},
        {Paired, Tests, Small, in_locals, "show(!($a @ $b));"},
        {Paired, Tests, Small, "$uses", "show(!($1 @ $2));"},
        {Paired, Every, Small, "int g = $x @ $y; main: show(g);", ""},
        {Paired, Assignments, Small, in_one_local, "a = $1; show(a @= $2);"},
        {Paired, Assignments, Small, "int p; p = malloc(16); $uses", "p[1] = $1; p[1] @= $2; show(p[1]);"},
        {Paired, Assignments, Small, "int g; main: int b; $uses", "g = $1; b = $2; g @= b + 1; show(g);"},
    });
}();
// clang-format on

bool is_for(const Shape& shape, OperatorGroup group) {
    if (shape.operators == ShapeFor::Arithmetic) return group == OperatorGroup::Arithmetic;
    const bool is_test = group == OperatorGroup::Comparison || group == OperatorGroup::Logical;
    return shape.operators == ShapeFor::Every || is_test == (shape.operators == ShapeFor::Tests);
}

/// How many of the orders in `sketch_of` it takes to tell the operator from its neighbours.
std::size_t orders_needed(const Shape& shape, OperatorGroup group) {
    if (shape.operators == ShapeFor::Assignments || group == OperatorGroup::Shift) return 1;
    if (group == OperatorGroup::Arithmetic) return 2;
    return group == OperatorGroup::Comparison ? 3 : 4;
}

std::string sketch_of(const Shape& shape, const OperatorRow& row) {
    constexpr std::array<std::array<std::size_t, 2>, 4> orders{{{0, 1}, {1, 0}, {0, 0}, {1, 1}}};
    constexpr std::array variables{"a", "b"};
    const ValuePair& values = row.values.at(static_cast<std::size_t>(shape.magnitude));
    std::string uses;
    for (std::size_t order = 0; order < orders_needed(shape, row.group); ++order) {
        const auto [left, right] = orders.at(order);
        std::string use = replace_all(shape.use, "$1", values.at(left));
        use = replace_all(use, "$2", values.at(right));
        use = replace_all(use, "$i", std::to_string(left));
        use = replace_all(use, "$j", std::to_string(right));
        use = replace_all(use, "$a", variables.at(left));
        uses += replace_all(use, "$b", variables.at(right));
    }
    std::string sketch = replace_all(shape.frame, "$uses", uses);
    sketch = replace_all(replace_all(sketch, "$x", values[0]), "$y", values[1]);
    return replace_all(sketch, "@", row.spelling);
}

}  // namespace

std::vector<std::string> operator_sketches(OperatorStage stage) {
    std::vector<std::string> sketches;
    for (const Shape& shape : shapes) {
        for (const OperatorRow& row : operator_rows) {
            if (shape.stage == stage && is_for(shape, row.group))
                sketches.push_back(sketch_of(shape, row));
        }
    }
    return sketches;
}

}  // namespace pmc::gen
