// The systematic part of a campaign: bounded exhaustive testing of every pair of nested constructs.
//
// A form (probe_forms.hpp) is a piece of ±C with holes, such as "NUM / YES". A probe is one form
// with another form in one of its holes, and simple fillers in the rest. `Probes` lists all such
// pairs once and shuffles them. A program takes the next few pairs, makes a small function of each
// (probe_program.hpp), and leaves out those that the oracle finds undefined.
#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "core/program.hpp"
#include "core/random.hpp"
#include "core/recipe.hpp"
#include "gen/enumerate/probe_forms.hpp"
#include "gen/features/feature_set.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

class Probes {
  public:
    explicit Probes(syntax::Dialect dialect);

    /// This many programs hold every probe once. Later programs repeat the pairs with other
    /// fillers.
    [[nodiscard]] std::uint64_t programs_in_a_round() const;

    /// Leaves out the probes that are undefined or hold an avoided trigger. Absent if none is left.
    /// Below the full size, it takes only the first of the probes at this index.
    [[nodiscard]] std::optional<syntax::Program> program(const Recipe& recipe,
                                                         std::uint64_t index) const;

  private:
    struct Form {
        Hole kind;
        std::string text;
    };
    struct Pair {
        /// `outer` and `inner` are positions in `forms_`.
        std::size_t outer;
        /// The position among the outer form's holes.
        std::size_t hole;
        std::size_t inner;
    };

    /// Fills one hole with `inner`, and the others with fillers.
    [[nodiscard]] std::string filled(std::string_view form, Random& random,
                                     std::size_t chosen = SIZE_MAX,
                                     const std::string& inner = {}) const;
    /// `probed_value`, which is asked about the same expressions again and again.
    [[nodiscard]] std::optional<std::int64_t> value_of(const std::string& expression) const;
    [[nodiscard]] std::string probe_text(const Pair& pair, Random& random) const;

    syntax::Dialect dialect_;
    /// The features of the code that surrounds every probe.
    FeatureSet scaffolding_;
    std::vector<Form> forms_;
    std::vector<Pair> pairs_;
    mutable std::mutex mutex_;
    mutable std::unordered_map<std::string, std::optional<std::int64_t>> known_values_;
};

}  // namespace pmc::gen
