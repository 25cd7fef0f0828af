// What a language's specification says: which texts are programs, and by which rules they run.
// `Program::evaluate` applies the rules.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "core/program.hpp"

namespace pmc {

/// A rule as a premise of another rule. A campaign counts how many such pairs it has reached.
struct RuleContext {
    /// As in Coverage::contexts.
    std::uint32_t number = 0;
    std::string name;
};

/// Safe to share between threads.
class Semantics {
  public:
    virtual ~Semantics() = default;

    /// Throws Rejection.
    [[nodiscard]] virtual ProgramPtr parse(std::string text, const std::string& file) const = 0;
    /// For a text that `parse` rejects: a program whose outcome is Rejected. Null unless the
    /// language obliges compilers to refuse the text.
    [[nodiscard]] virtual ProgramPtr parse_ill_formed(const std::string& /*text*/,
                                                      const std::string& /*file*/) const {
        return nullptr;
    }

    /// In the order of Coverage::rules.
    [[nodiscard]] virtual std::span<const Rule> rules() const = 0;
    /// Whether any program of this dialect fires the rule.
    [[nodiscard]] virtual bool is_reachable(std::size_t rule) const {
        return rules()[rule].unreachable.empty();
    }
    /// Whether a rule that fired this many times says little about a bug, because nearly every
    /// program fires it on the way to other rules.
    [[nodiscard]] virtual bool is_administrative(std::size_t rule, std::uint64_t times) const = 0;
    /// Whether the rule only passes a jump or an exception over code that does not run.
    [[nodiscard]] virtual bool only_propagates(std::size_t /*rule*/) const { return false; }
    /// The contexts that are possible, sorted by number. Empty if the oracle records none.
    [[nodiscard]] virtual std::span<const RuleContext> contexts() const { return {}; }
};

}  // namespace pmc
