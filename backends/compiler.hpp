#pragma once

#include <optional>

#include "core/observation.hpp"
#include "support/files/files.hpp"
#include "syntax/tree.hpp"

namespace pmc::backends {

/// One of pmc's own ways from a checked tree to an executable. Safe to share between threads.
class Compiler {
  public:
    virtual ~Compiler() = default;

    /// Writes `executable` and nothing beside it. Throws UserError if a tool is missing.
    [[nodiscard]] virtual std::optional<BuildFailed> build(const syntax::Program& program,
                                                           const Path& executable) const = 0;
};

}  // namespace pmc::backends
