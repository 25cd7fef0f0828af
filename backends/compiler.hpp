// The interface that the native and C backends implement.
#pragma once

#include <optional>

#include "core/observation.hpp"
#include "support/files/files.hpp"
#include "syntax/tree.hpp"

namespace pmc::backends {

/// A built-in compiler from a checked tree to an executable. It is safe to share between threads.
class Compiler {
  public:
    virtual ~Compiler() = default;

    /// Writes `executable` and no other file. Throws UserError if a tool is missing.
    [[nodiscard]] virtual std::optional<BuildFailed> build(const syntax::Program& program,
                                                           const Path& executable) const = 0;
};

}  // namespace pmc::backends
