// Generates random well-typed C0 expressions, as text. Parentheses are left out where precedence
// allows, so that a compiler's parser is tested too.
#pragma once

#include <string>
#include <vector>

#include "languages/c0/syntax/tree.hpp"
#include "languages/common/gen/swarm.hpp"

namespace pmc::languages::c0 {

class ExpressionGenerator {
  public:
    ExpressionGenerator(Random& source, Tier tier);

  protected:
    struct Local {
        std::string name;
        Type type = Type::Int;
        /// False for loop counters, recursion depths and the checksum, which random assignments
        /// must not change.
        bool is_assignable = true;
    };
    struct Callee {
        std::string name;
        Type result = Type::Int;
        std::vector<Type> parameters;
        /// If true, the first parameter counts down to the end of the recursion.
        bool is_recursive = false;
    };
    /// The name of a function that fails an assertion. The program must define it if `needs_stop`
    /// is set.
    static constexpr std::string_view stop = "stop";

    std::string expression(Type type, int depth = 3) { return generate(type, depth).text; }
    std::string call_of(const Callee& callee, int depth);
    /// Generates a right operand for `op` that seldom makes it raise `arith`.
    std::string operand_for(Op op) { return safe_operand(op, 2).text; }
    /// Generates an int expression that raises an exception.
    std::string raising() { return trap(1).text; }
    /// Returns `weight` if the program's level is at least `least`, and 0 otherwise.
    [[nodiscard]] unsigned from(Tier least, unsigned weight) const {
        return level < least ? 0 : weight;
    }

    Random& random;
    const Tier level;
    /// Whether traps, which are expressions that raise an exception, may stand where a run reaches
    /// them.
    const bool may_raise;
    std::vector<Local> locals;
    std::vector<Callee> callees;
    /// The depth argument for recursive calls, such as `a1 - 1`. Empty outside a recursive
    /// function.
    std::string remaining_depth;
    bool needs_stop = false;

  private:
    /// An expression's text, with the precedence of its outermost operator.
    struct ExprText {
        std::string text;
        int precedence = 12;

        /// The text, in parentheses if its precedence is below `least`.
        [[nodiscard]] std::string as_operand(int least) const {
            return precedence < least ? "(" + text + ")" : text;
        }
    };
    using Productions = SwarmConfiguration<ExpressionGenerator, ExprText(int)>;

    static ExprText binary(const ExprText& left, Op op, const ExprText& right);
    static ExprText ternary(const ExprText& test, const ExprText& then, const ExprText& otherwise);
    static ExprText prefix_unary(char sign, const ExprText& operand);

    ExprText generate(Type type, int depth);
    ExprText leaf(Type type);
    ExprText constant();
    ExprText safe_operand(Op op, int depth);
    ExprText trap(int depth);

    template <Type type>
    ExprText plain(int /*depth*/) {
        return leaf(type);
    }
    template <Type type>
    ExprText conditional(int depth);
    template <Type type>
    ExprText call(int depth);
    template <Op... ops>
    ExprText arithmetic(int depth);
    ExprText negation(int depth);
    ExprText identity(int depth);
    ExprText guarded_division(int depth);
    ExprText skipped_trap(int depth);
    ExprText reached_traps(int depth);
    ExprText floating(int depth);
    ExprText comparison(int depth);
    ExprText logic(int depth);
    ExprText logical_not(int depth);
    ExprText short_circuited(int depth);

    Productions int_productions_;
    Productions bool_productions_;
    /// The percentage of constants that are boundary values or random bits, and not small numbers.
    int rare_constants_;
};

}  // namespace pmc::languages::c0
