// Identifiers for generated programs. Most are plain. The others are legal names that can trouble a
// compiler, such as those of registers or of library functions.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "gen/random/policy.hpp"

namespace pmc::gen {

enum class Role : std::uint8_t { Local, Global, Function, Exception };

enum class NameClass : std::uint8_t {
    /// One letter, perhaps with digits: what pmc uses when the name should not matter.
    Plain,
    Assembler,
    Library,
    Predefined,
    Other
};

NameClass classify_name(std::string_view name);

/// Hands out names that are new in one program.
class Names {
  public:
    std::string fresh(Random& random, const Policy& policy, Role role);

  private:
    std::string odd(Random& random, Role role);

    int count_ = 0;
    std::vector<std::string> functions_{"main"};
    std::vector<std::string> taken_;
    std::vector<std::string> exceptions_;
};

}  // namespace pmc::gen
