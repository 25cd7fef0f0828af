// The base of the random generators of IMP and While. It tracks the variables that are certainly
// bound, the nesting depth and the remaining number of statements.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/random.hpp"
#include "languages/common/gen/scale.hpp"

namespace pmc::languages::imp_while {

class StoreGenerator {
  protected:
    StoreGenerator(Random& source, Scale size);

    std::string literal();
    /// Returns a variable that is certainly bound, or a literal if there is none.
    std::string bound_variable();
    /// Returns a variable to assign to, which is never a loop's counter. It counts as bound from
    /// then on.
    std::string target();
    /// Returns a name for a loop's counter that no enclosing loop uses.
    [[nodiscard]] std::string counter() const;

    /// Generates up to `most` statements, with semicolons between them.
    std::string sequence(std::size_t most, const std::function<std::string()>& statement);
    /// Generates a short sequence one level deeper. The variables that it binds are forgotten
    /// afterwards, since it may not run.
    std::string nested(const std::function<std::string()>& statement);
    [[nodiscard]] bool has_room() const { return depth_ < 3 && statements_left_ > 0; }

    Random& random;
    Scale scale;
    std::vector<std::string> names;
    std::vector<std::string> bound;

  private:
    std::size_t depth_ = 0;
    int statements_left_;
    int negative_chance_;
    int large_chance_;
};

}  // namespace pmc::languages::imp_while
