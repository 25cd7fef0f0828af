// Random well-typed expressions, with no more parentheses than precedence needs.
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
        /// A loop's counter and a recursion's depth are not.
        bool is_assignable = true;
    };
    struct Callee {
        std::string name;
        Type result = Type::Int;
        std::vector<Type> parameters;
        /// Its first parameter counts down to the end of the recursion.
        bool recurs = false;
    };
    /// The program defines it if `needs_stop`. It fails an assertion.
    static constexpr std::string_view stop = "stop";

    std::string expression(Type type, int depth = 3) { return phrase(type, depth).text; }
    std::string call_of(const Callee& callee, int depth);
    /// The right operand of `op`, such that it seldom raises `arith`.
    std::string operand_for(Op op) { return safe_operand(op, 2).text; }
    /// An int whose evaluation raises an exception.
    std::string raising() { return hazard(1).text; }
    /// The weight of a construct that the level `least` brings in.
    [[nodiscard]] unsigned from(Tier least, unsigned weight) const {
        return level < least ? 0 : weight;
    }

    Random& random;
    const Tier level;
    /// Whether hazards stand where a run may reach them.
    const bool is_reckless;
    std::vector<Local> locals;
    std::vector<Callee> callees;
    /// In a function that recurs: the depth to pass on.
    std::string remaining_depth;
    bool needs_stop = false;

  private:
    struct Phrase {
        std::string text;
        int precedence = 12;

        [[nodiscard]] std::string at_least(int least) const {
            return precedence < least ? "(" + text + ")" : text;
        }
    };
    using Ways = SwarmConfiguration<ExpressionGenerator, Phrase(int)>;

    static Phrase joined(const Phrase& left, Op op, const Phrase& right);
    static Phrase chosen(const Phrase& test, const Phrase& then, const Phrase& otherwise);
    static Phrase prefixed(char sign, const Phrase& operand);

    Phrase phrase(Type type, int depth);
    Phrase leaf(Type type);
    Phrase constant();
    Phrase safe_operand(Op op, int depth);
    Phrase hazard(int depth);

    template <Type type>
    Phrase plain(int /*depth*/) {
        return leaf(type);
    }
    template <Type type>
    Phrase conditional(int depth);
    template <Type type>
    Phrase call(int depth);
    template <Op... ops>
    Phrase arithmetic(int depth);
    Phrase negation(int depth);
    Phrase identity(int depth);
    Phrase guarded_division(int depth);
    Phrase skipped_hazard(int depth);
    Phrase reached_hazards(int depth);
    Phrase floating(int depth);
    Phrase comparison(int depth);
    Phrase logic(int depth);
    Phrase denial(int depth);
    Phrase short_circuited(int depth);

    Ways numbers_;
    Ways truths_;
    int rare_constants_;
};

}  // namespace pmc::languages::c0
