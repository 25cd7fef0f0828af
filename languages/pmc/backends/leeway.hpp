// What the specification leaves to someone else's compiler, though the project's own settle it.
#pragma once

#include <optional>
#include <string>

#include "backends/external/external_compiler.hpp"
#include "core/backend.hpp"
#include "support/lazy.hpp"
#include "syntax/dialect.hpp"

namespace pmc::languages::plus_minus_c {

class Leeway {
  public:
    Leeway(const Backend& backend, syntax::Dialect dialect,
           const backends::external::Manner& manner);

    /// Why the backend cannot be held to the trial, if it cannot.
    [[nodiscard]] std::optional<std::string> excuse(const Trial& trial) const;

  private:
    /// Whether the program runs to its end and prints something other than it should.
    [[nodiscard]] bool misprints(const char* text, const Invocation& invocation) const;

    const Backend& backend_;
    syntax::Dialect dialect_;
    bool is_interpreter_;
    Lazy<bool> renames_programs_;
    Lazy<bool> withholds_arguments_;
    Lazy<bool> withholds_input_;
};

}  // namespace pmc::languages::plus_minus_c
