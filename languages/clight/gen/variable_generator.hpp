// Random types, and variables that have them.
#pragma once

#include <deque>

#include "languages/clight/gen/expression_generator.hpp"

namespace pmc::languages::clight {

class VariableGenerator : protected ExpressionGenerator {
  protected:
    using ExpressionGenerator::ExpressionGenerator;

    const std::string& fresh(char initial);
    /// Defines a struct or a union.
    std::string record();
    /// Each declares an initialised variable, and brings its numbers into scope.
    std::string global();
    std::string local();
    std::string pointer();
    /// Prints each number that the slot stands for.
    std::string dump(const Slot& slot);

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
