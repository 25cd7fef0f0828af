// A failure of a backend, and the symptom that identifies it while it is shrunk.
#pragma once

#include <cstdint>
#include <string>

#include "core/mismatch.hpp"
#include "core/program.hpp"
#include "support/enum_names.hpp"

namespace pmc::harness {

/// A program that went wrong on a backend.
struct Failure {
    Trial trial;
    Observation observed;
    Mismatch mismatch;
};

/// What must stay the same while a failure is shrunk, so that it does not slip to another bug.
struct Symptom {
    enum class Class : std::uint8_t { WrongResult, Crash, Timeout, Build };
    Class kind = Class::WrongResult;
    /// For a failed build, the words of its first error. A `?` marks a word that also occurs in the
    /// program. Such a word may be an identifier, so comparisons ignore it.
    std::string signature;

    bool operator==(const Symptom& other) const;
    /// Whether such a failure breaks or delays the whole batch that it is in.
    [[nodiscard]] bool is_costly() const { return kind == Class::Build || kind == Class::Timeout; }
};

inline constexpr auto symptom_classes =
    enum_names<Symptom::Class>("result", "crash", "timeout", "build");

Symptom symptom_of(const Program& program, const Observation& observed, MismatchKind kind);

inline Symptom symptom_of(const Failure& failure) {
    return symptom_of(*failure.trial.program, failure.observed, failure.mismatch.kind);
}

/// The line of a build's log that most likely says what went wrong.
std::string first_error(std::string_view log);

/// One line on what happened, such as `exit 3, stdout "7\n"`.
std::string describe(const Observation& observed);
/// The same, but it also says so if there is no output although some was expected.
std::string describe(const Observation& observed, const Evaluation& expected);

}  // namespace pmc::harness
