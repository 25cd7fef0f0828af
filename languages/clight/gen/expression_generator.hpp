// Generates random expressions over the variables in scope, as text. Nearly all of them are free of
// undefined behaviour.
#pragma once

#include <string>
#include <vector>

#include "core/random.hpp"
#include "languages/clight/syntax/type.hpp"
#include "languages/common/gen/swarm.hpp"

namespace pmc::languages::clight {

class ExpressionGenerator {
  protected:
    /// An lvalue of arithmetic type, such as `v1.m2[#3]`. In the text, `#` and a digit are a
    /// placeholder for an index below that digit.
    struct Lvalue {
        std::string text;
        const Type* type = nullptr;
        bool is_writable = true;
    };
    struct Callee {
        std::string name;
        const Type* type = nullptr;
        /// If true, the first argument bounds the depth of the recursion.
        bool is_recursive = false;
    };

    explicit ExpressionGenerator(Random& source);

    const Type* any_number_type();
    std::string constant(const Type& type);
    std::string integer(int depth);
    std::string real(int depth);
    /// Generates an expression that can be assigned to `type`.
    std::string value_for(const Type& type, int depth);
    /// Converts `text` to an int that can be printed, and that tells most values of `type` apart.
    std::string as_printable(const std::string& text, const Type& type);
    /// Picks an lvalue in scope, and fills in its indices.
    Lvalue any_lvalue(int depth);
    Lvalue writable_lvalue(int depth);
    std::string call_of(const Callee& callee, int depth);

    Random& random;
    std::vector<Lvalue> lvalues;
    std::vector<Callee> callees;
    /// The types that `sizeof` may name.
    std::vector<const Type*> measurable;
    /// Whether the program must define `whole`, the function that `as_printable` calls on floats.
    bool needs_whole = false;

  private:
    Lvalue with_indices(Lvalue lvalue, int depth);
    std::string binary(std::string (ExpressionGenerator::*operand)(int), std::string_view sign,
                       int depth);

    std::string leaf(int depth);
    std::string arithmetic(int depth);
    std::string division(int depth);
    std::string shift(int depth);
    std::string comparison(int depth);
    std::string logic(int depth);
    std::string choice(int depth);
    std::string unary(int depth);
    std::string narrowing(int depth);
    std::string truncation(int depth);
    std::string size(int depth);
    std::string call(int depth);
    std::string effect(int depth);
    std::string addresses(int depth);
    std::string byte(int depth);

    std::vector<const Type*> number_types_;
    SwarmConfiguration<ExpressionGenerator, std::string(int)> integers_;
};

}  // namespace pmc::languages::clight
