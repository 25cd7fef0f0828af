// What the specification leaves to someone else's compiler, though the project's own settle it.
#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "core/backend.hpp"
#include "syntax/dialect.hpp"

namespace pmc::languages::plus_minus_c {

class Leeway {
  public:
    Leeway(const Backend& backend, syntax::Dialect dialect)
        : backend_(backend), dialect_(dialect) {}

    /// Why the backend cannot be held to the trial, if it cannot.
    [[nodiscard]] std::optional<std::string> excuse(const Trial& trial) const;

  private:
    [[nodiscard]] bool renames_programs() const;

    const Backend& backend_;
    syntax::Dialect dialect_;
    mutable std::once_flag probed_;
    mutable bool renames_programs_ = false;
};

}  // namespace pmc::languages::plus_minus_c
