// Generates ±C programs that are well-formed, terminating and fully defined. A program depends on
// its recipe alone, so any shard or machine can generate any program again.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "core/language.hpp"
#include "gen/enumerate/probes.hpp"
#include "gen/enumerate/small_programs.hpp"
#include "gen/random/policy.hpp"
#include "support/lazy.hpp"

namespace pmc::gen {

/// Draws a policy, and generates one checked program from it.
syntax::Program random_program(Random& random, syntax::Dialect dialect,
                               const Steering& steering = {});

/// A campaign's mix of random programs, probes and programs that are steered toward coverage.
/// Safe to share between threads.
class Generator {
  public:
    explicit Generator(syntax::Dialect dialect) : dialect_(dialect) {}

    [[nodiscard]] syntax::Program generate(const Recipe& recipe) const;
    [[nodiscard]] std::uint64_t small_program_count() const;

  private:
    using Contexts = std::shared_ptr<const std::vector<std::uint32_t>>;

    [[nodiscard]] syntax::Program mixed_program(const Recipe& recipe) const;
    [[nodiscard]] std::optional<syntax::Program> probe_program(const Recipe& recipe) const;
    /// The rule contexts that the sample at the start of a block of program numbers does not cover.
    [[nodiscard]] Contexts missing_in_block(std::uint64_t seed, std::uint64_t block) const;

    syntax::Dialect dialect_;
    Lazy<std::vector<syntax::Program>> small_programs_{[this] { return small_programs(dialect_); }};
    mutable std::once_flag probes_listed_;
    mutable std::optional<Probes> probes_;
    mutable std::mutex mutex_;
    mutable std::map<std::pair<std::uint64_t, std::uint64_t>, Contexts> missing_;
};

}  // namespace pmc::gen
