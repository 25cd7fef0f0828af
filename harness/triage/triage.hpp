// Compares one user's program under the oracle and on several backends.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/language.hpp"
#include "corpus/case.hpp"
#include "corpus/twin.hpp"
#include "harness/check/examine.hpp"

namespace pmc::harness {

struct Triage {
    enum class Verdict : std::uint8_t {
        Agree,
        Mismatch,
        /// The oracle gave no verdict or a partial one, a backend was excused, or the referee
        /// disagrees with the oracle.
        NoVerdict
    };
    /// The result on one backend.
    struct Arm {
        const Backend* backend = nullptr;
        /// The dialect in which this backend's failure is shrunk.
        const Language* dialect = nullptr;
        Examination examined;
        /// The referee's vote, which is taken only after a mismatch.
        std::optional<Vote> vote;
        std::optional<corpus::Case> shrunk;
        /// Whether an external compiler was given a rewritten program instead of the user's text.
        bool was_rewritten = false;
        /// The twin of the shrunk case.
        std::optional<corpus::Twin> twin;

        [[nodiscard]] bool is_blamed() const {
            return examined.mismatch && (!vote || vote->upholds_oracle);
        }
    };

    std::string file;
    /// After a mismatch, its evaluation has a provenance.
    Trial trial;
    /// Empty if there is nothing to compare.
    std::vector<Arm> arms;

    [[nodiscard]] Verdict verdict() const;
};

Triage triage(const Language& language, std::string file, ProgramPtr program,
              const RunOptions& options, std::span<const Backend* const> backends);

/// Fills in the arm's `shrunk`. `file` is the name that its command is to use.
void shrink_arm(Triage::Arm& arm, std::size_t jobs, const std::string& file);

}  // namespace pmc::harness
