#pragma once

#include <string>
#include <vector>

#include "core/backend.hpp"

namespace pmc::languages {

/// Of a backend that may not be able to judge its compiler in full.
class Caveats {
  public:
    virtual ~Caveats() = default;

    /// The sentences of its description that qualify a verdict on one program.
    [[nodiscard]] virtual std::vector<std::string> caveats() const = 0;
};

inline std::vector<std::string> caveats_of(const Backend& backend) {
    const auto* const qualified = dynamic_cast<const Caveats*>(&backend);
    return qualified != nullptr ? qualified->caveats() : std::vector<std::string>{};
}

}  // namespace pmc::languages
