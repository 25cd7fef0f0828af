// The run-time monitor, which checks each use of an uncertain value and ends a run that cannot go
// on.
//
// As in Valgrind's Memcheck, uncertain bits flow freely through arithmetic and memory, and matter
// only when something observable depends on them. The rules and libc call `require` at such a use.
// An unknown bit ends the run as `undefined`. A disputed bit lets the run continue with our
// reading, and the monitor records which parts of the result can no longer be compared.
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
    /// The address of the block that holds the arguments passed for `...`.
    Value variadic_arguments;
    std::size_t depth = 0;
};

/// Thrown to end a run that is undefined, unsupported or over a limit.
struct Stuck {
    Outcome outcome = Outcome::Undefined;
    Obstacle obstacle;
};

/// What a disputed value is used for. This decides how much of the result becomes uncertain.
enum class Use : std::uint8_t { Control, Output, Errors, Ending };

/// A choice that C leaves to libc. Both texts must be string literals.
struct LibcChoice {
    /// `@` stands for the function's name.
    std::string_view reason;
    /// What a libc other than glibc may do.
    std::string_view alternative;
};

class Monitor {
  public:
    Monitor(const std::string& output, bool strict) : output_(output), strict_(strict) {}

    UncertaintyTable uncertainties;
    /// The term whose rule is being applied. For speed, it is set only on paths that can fail.
    Term* site = nullptr;
    const Activation* activation = nullptr;

    [[noreturn]] void undefined(std::string reason, std::string_view premise = {},
                                std::vector<Note> notes = {}) const;
    [[noreturn]] void unsupported(std::string reason) const;
    [[noreturn]] void limit(std::string reason) const;

    /// Declares that `what`, such as "the condition", depends on the bits of `value` in `mask`.
    /// Ends the run if any is unknown, and records the use if any is disputed. Returns those bits,
    /// in our reading.
    Word require(Value value, Word mask, std::string_view what, Use use = Use::Control) {
        if (!value.is_plain()) require(uncertainties.of(value), mask, what, use);
        return value.bits & mask;
    }
    void require(const Uncertainty& uncertainty, Word mask, std::string_view what,
                 Use use = Use::Control);
    /// Like `require`, for a dispute that no value carries. Leave `what` empty if the dispute arose
    /// at the current site.
    void depend_on(std::uint32_t dispute, std::string_view what = {}, Use use = Use::Control) {
        require({.disputed = all_bits, .dispute = dispute}, all_bits, what, use);
    }
    /// Marks a range at the end of the output as differing between the readings.
    void dispute_output(const Wildcard& wildcard);

    [[nodiscard]] bool strict() const { return strict_; }
    /// Whether the next dispute at this term should quote its operands. Only the first few do.
    [[nodiscard]] static bool wants_details(const Term& term);
    /// Records a dispute, and returns its number for Uncertainty::dispute.
    std::uint32_t dispute(Term& term, Span span, std::string reason,
                          std::vector<std::string> readings);
    /// After its first few disputes, a term reuses one record that quotes no operands. Returns that
    /// record's number, if it exists yet.
    [[nodiscard]] std::optional<std::uint32_t> shared_dispute(const Term& term) const;
    /// Returns the dispute for this libc choice at the current site, and records it on first use.
    std::uint32_t dispute(const LibcChoice& choice, std::string_view function);
    [[nodiscard]] bool is_library_choice(std::uint32_t dispute) const {
        return disputes_[dispute].is_library_choice;
    }
    /// Excludes the exit status from comparison.
    void doubt_ending() { doubt_.ending_value = true; }

    [[nodiscard]] const Doubt& doubt() const { return doubt_; }
    /// The first dispute whose value was used.
    [[nodiscard]] const std::optional<Obstacle>& used_dispute() const { return used_dispute_; }

  private:
    [[nodiscard]] Obstacle obstacle_here(std::string reason) const;
    void add_call_stack(Obstacle& obstacle) const;

    const std::string& output_;
    bool strict_;
    std::vector<Obstacle> disputes_;
    std::unordered_map<const Term*, std::uint32_t> last_disputes_;
    /// The disputes over libc's choices, keyed by site, reason and function.
    std::map<std::tuple<const Term*, const char*, const char*>, std::uint32_t> libc_choices_;
    std::optional<Obstacle> used_dispute_;
    Doubt doubt_;
};

}  // namespace pmc::oracle
