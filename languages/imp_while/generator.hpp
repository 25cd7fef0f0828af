// What the generators of IMP and While have in common.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/random.hpp"

namespace pmc::languages::imp_while {

class StoreGenerator {
  protected:
    explicit StoreGenerator(Random& source);

    std::string literal();
    /// A variable that is surely bound, or a literal if there is none.
    std::string bound_variable();
    /// Any but a loop's counter. It counts as bound from now on.
    std::string target();
    /// One that no enclosing loop has.
    [[nodiscard]] std::string counter() const;

    /// Up to `most` statements, with semicolons between them.
    std::string sequence(std::size_t most, const std::function<std::string()>& statement);
    /// The same, one level deeper. What they bind is forgotten, since they may not run.
    std::string nested(const std::function<std::string()>& statement);
    [[nodiscard]] bool has_room() const { return depth_ < 3 && statements_left_ > 0; }

    Random& random;
    std::vector<std::string> names;
    std::vector<std::string> bound;

  private:
    std::size_t depth_ = 0;
    int statements_left_;
    int negative_chance_;
    int large_chance_;
};

}  // namespace pmc::languages::imp_while
