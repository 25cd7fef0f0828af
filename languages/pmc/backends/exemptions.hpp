// Excuses an external compiler from programs that depend on something the specification leaves
// open, such as `argv[0]`. The project's own backends fix those choices, and need no excuse.
#pragma once

#include <optional>
#include <string>

#include "backends/external/external_compiler.hpp"
#include "core/backend.hpp"
#include "support/lazy.hpp"
#include "syntax/dialect.hpp"

namespace pmc::languages::plus_minus_c {

class Exemptions {
  public:
    Exemptions(const Backend& backend, syntax::Dialect dialect,
               const backends::external::CompilerProfile& profile);

    /// The reason why the backend is excused from the trial, if it is.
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
