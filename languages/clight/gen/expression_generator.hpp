// Random expressions over the variables in scope. Nearly all are defined.
#pragma once

#include <string>
#include <vector>

#include "core/random.hpp"
#include "languages/clight/syntax/type.hpp"
#include "languages/common/gen/swarm.hpp"

namespace pmc::languages::clight {

class ExpressionGenerator {
  protected:
    /// A number in a variable. In its text, `#` and a digit stand for an index below that digit.
    struct Slot {
        std::string text;
        const Type* type = nullptr;
        bool is_writable = true;
    };
    struct Callee {
        std::string name;
        const Type* type = nullptr;
        /// Its first argument bounds its recursion.
        bool recurs = false;
    };

    explicit ExpressionGenerator(Random& source);

    const Type* any_number_type();
    std::string constant(const Type& type);
    std::string integer(int depth);
    std::string real(int depth);
    /// One that can be assigned to the type.
    std::string value_for(const Type& type, int depth);
    /// An int that tells most values apart.
    std::string shown(const std::string& text, const Type& type);
    /// With its indices drawn.
    Slot any_slot(int depth);
    Slot writable_slot(int depth);
    std::string call_of(const Callee& callee, int depth);

    Random& random;
    std::vector<Slot> slots;
    std::vector<Callee> callees;
    /// The types that `sizeof` may name.
    std::vector<const Type*> measurable;
    bool needs_whole = false;

  private:
    Slot with_indices(Slot slot, int depth);
    std::string joined(std::string (ExpressionGenerator::*operand)(int), std::string_view sign,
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
