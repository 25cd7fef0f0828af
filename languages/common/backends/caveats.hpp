// Warnings that go with a verdict, where a backend cannot judge its compiler in full.
#pragma once

#include <string>
#include <vector>

#include "core/backend.hpp"

namespace pmc::languages {

/// Apart from `Capabilities`, so that checking one program need not calibrate everything.
class Caveats {
  public:
    virtual ~Caveats() = default;

    /// Those sentences of `Capabilities::description` that qualify a verdict on one program.
    [[nodiscard]] virtual std::vector<std::string> caveats() const = 0;
};

inline std::vector<std::string> caveats_of(const Backend& backend) {
    const auto* const qualified = dynamic_cast<const Caveats*>(&backend);
    return qualified != nullptr ? qualified->caveats() : std::vector<std::string>{};
}

}  // namespace pmc::languages
