// Decides what may depend on a doubtful value, and words the reason when a run gets no verdict.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "core/evaluation.hpp"
#include "oracle/memory/value.hpp"
#include "oracle/terms/term.hpp"

namespace pmc::oracle {

/// A call in progress.
struct Activation {
    const Activation* caller = nullptr;
    const Callee* callee = nullptr;
    const Term* site = nullptr;
    const Value* arguments = nullptr;
    /// The address of the arguments that `...` took.
    Value further_arguments;
    std::size_t depth = 0;
};

/// Thrown once, to end a run that has no derivation.
struct Stuck {
    Outcome outcome = Outcome::Undefined;
    Obstacle obstacle;
};

/// What a disputed value was used for.
enum class Use : std::uint8_t { Control, Output, Errors, Ending };

/// A choice that C leaves to its library. Both texts are literals.
struct LibraryChoice {
    /// `@` stands for the function's name.
    std::string_view reason;
    /// What another library than glibc may do.
    std::string_view alternative;
};

class Judge {
  public:
    Judge(const std::string& output, bool strict) : output_(output), strict_(strict) {}

    Shades shades;
    /// The term whose rule is being applied. Only the paths that can fail keep it up to date.
    Term* site = nullptr;
    const Activation* activation = nullptr;

    [[noreturn]] void undefined(std::string reason, std::string_view premise = {},
                                std::vector<Note> notes = {}) const;
    [[noreturn]] void unsupported(std::string reason) const;
    [[noreturn]] void limit(std::string reason) const;

    /// `what`, such as "the condition", depends on these bits of the value. Unknown ones end the
    /// run, and disputed ones are noted. Gives our reading of the bits.
    Word require(Value value, Word mask, std::string_view what, Use use = Use::Control) {
        if (!value.is_plain()) require(shades.of(value), mask, what, use);
        return value.bits & mask;
    }
    void require(const Shade& shade, Word mask, std::string_view what, Use use = Use::Control);
    /// As `require`, where there is no value to carry the dispute. `what` is empty if the
    /// dispute has just arisen at this very site.
    void depend_on(std::uint32_t dispute, std::string_view what = {}, Use use = Use::Control) {
        require({.disputed = all_bits, .dispute = dispute}, all_bits, what, use);
    }
    /// This stretch at the end of the output may differ between the readings.
    void dispute_output(const Wildcard& wildcard);

    [[nodiscard]] bool strict() const { return strict_; }
    /// Whether a dispute at this term is still worth a record of its own, with its numbers.
    [[nodiscard]] static bool wants_details(const Term& term);
    /// Gives the number that a Shade keeps.
    std::uint32_t dispute(Term& term, Span span, std::string reason,
                          std::vector<std::string> readings);
    /// The record without numbers that stands for all later disputes at the term, once it has one.
    [[nodiscard]] std::optional<std::uint32_t> standing_dispute(const Term& term) const;
    /// The dispute that stands for this choice at the current site.
    std::uint32_t dispute(const LibraryChoice& choice, std::string_view function);
    [[nodiscard]] bool is_library_choice(std::uint32_t dispute) const {
        return disputes_[dispute].is_library_choice;
    }
    void doubt_ending() { doubt_.ending_value = true; }

    [[nodiscard]] const Doubt& doubt() const { return doubt_; }
    /// The first dispute whose value was used.
    [[nodiscard]] const std::optional<Obstacle>& used_dispute() const { return used_dispute_; }

  private:
    [[nodiscard]] Obstacle obstacle_here(std::string reason) const;
    void place_in_calls(Obstacle& obstacle) const;

    const std::string& output_;
    bool strict_;
    std::vector<Obstacle> disputes_;
    std::unordered_map<const Term*, std::uint32_t> last_disputes_;
    /// By site, reason and function.
    std::map<std::tuple<const Term*, const char*, const char*>, std::uint32_t> library_choices_;
    std::optional<Obstacle> used_dispute_;
    Doubt doubt_;
};

}  // namespace pmc::oracle
