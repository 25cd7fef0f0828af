// Identifiers for generated programs. Most are plain. The others are legal names that can trouble a
// compiler, such as those of registers or of library functions.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gen/features/name_class.hpp"
#include "gen/random/policy.hpp"

namespace pmc::gen {

NameClass classify_name(std::string_view name);

/// Hands out names that are new in one program.
class Names {
  public:
    std::string fresh(Random& random, const Policy& policy, Role role);

  private:
    std::string odd(Random& random, Role role);

    int count_ = 0;
    /// Whether an odd name looks like a numbered one, as `f10` does when it is made from `f1`.
    bool has_numbered_odd_name_ = false;
    std::vector<std::string> functions_{"main"};
    std::vector<std::string> taken_;
    std::vector<std::string> exceptions_;
};

}  // namespace pmc::gen
