// The systematic part of a campaign: every form in every hole of every form. A probe is one such
// pair, as a small function; a program holds several.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/program.hpp"
#include "core/random.hpp"
#include "gen/enumerate/probe_forms.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

class Probes {
  public:
    explicit Probes(syntax::Dialect dialect);

    /// This many programs hold every probe once. Later ones go round again with other operands.
    [[nodiscard]] std::uint64_t programs_in_a_round() const;

    /// Leaves out the probes that are undefined or hold an avoided trigger, which may be all.
    [[nodiscard]] std::optional<syntax::Program> program(
        std::uint64_t seed, std::uint64_t index, const std::vector<Features>& avoided) const;

  private:
    struct Form {
        Hole kind;
        std::string text;
    };
    struct Pair {
        /// In `forms_`.
        std::size_t outer;
        /// Counted among the outer form's holes.
        std::size_t hole;
        std::size_t inner;
    };

    /// Fills one hole with `inner`, and the others with fillers.
    [[nodiscard]] std::string filled(std::string_view form, Random& random,
                                     std::size_t chosen = SIZE_MAX,
                                     const std::string& inner = {}) const;
    [[nodiscard]] std::string probe_text(const Pair& pair, Random& random) const;

    syntax::Dialect dialect_;
    std::vector<Form> forms_;
    std::vector<Pair> pairs_;
};

}  // namespace pmc::gen
