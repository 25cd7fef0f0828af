// Generates random types, and declarations of variables that have them.
#pragma once

#include <deque>

#include "languages/clight/gen/expression_generator.hpp"

namespace pmc::languages::clight {

class VariableGenerator : protected ExpressionGenerator {
  protected:
    using ExpressionGenerator::ExpressionGenerator;

    /// Returns an unused name that starts with `initial`.
    const std::string& fresh(char initial);
    /// Defines a struct or a union.
    std::string record();
    /// Each of these three declares a variable that has a value, and brings the numbers in it into
    /// scope as lvalues.
    std::string global();
    std::string local();
    std::string pointer();
    /// Generates code that prints the lvalue, with a loop for each index placeholder.
    std::string dump(const Lvalue& lvalue);

    Types types;

  private:
    const Type* any_type();
    std::string variable(const Type& type, const std::string& name, const std::string& initialiser);
    std::string initialiser_for(const Type& type);
    void bring_into_scope(const Type& type, const std::string& path);

    std::deque<std::string> names_;
    std::vector<const Type*> records_;
};

}  // namespace pmc::languages::clight
