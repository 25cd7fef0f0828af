// The input and output of an oracle: RunOptions goes in, and Evaluation comes out. The other types
// are their parts, so start with Evaluation at the end of the file.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/observation.hpp"
#include "support/text/source.hpp"

namespace pmc {

enum class Outcome : std::uint8_t {
    Exit,
    Uncaught,
    Undefined,
    Disputed,
    Unsupported,
    Limit,
    Rejected
};

std::string_view name_of(Outcome outcome);

/// How much of the machine the program may touch.
enum class HostAccess : std::uint8_t {
    /// The program sees only its invocation.
    Sealed,
    /// The program reads the real input, environment and files on demand. Its writes stay in
    /// memory.
    Reading,
    /// As Reading, and the files that it writes are really written.
    Writing,
    /// As Writing, and its output may go to the real streams as it runs.
    Live
};

struct TraceFilter {
    std::optional<std::size_t> depth;
    /// Keep only the judgements that start on this line, with their premises.
    std::optional<std::size_t> line;
    std::size_t most_judgements = 100'000;
    /// With threads, the index of the behaviour to trace. If absent, the oracle picks one of
    /// interest.
    std::optional<std::size_t> behaviour;
};

struct RunOptions {
    Invocation invocation;
    /// `argv[0]`. Backends always give the default.
    std::string program_name = Invocation::program_name;
    HostAccess host = HostAccess::Sealed;
    /// The most rule applications allowed. If absent, the language's default applies.
    std::optional<std::uint64_t> fuel;
    /// Also dispute a value on which the readings of the specification agree only by coincidence.
    /// Generated programs are evaluated in this mode.
    bool strict = false;
    /// Turn this off if nothing compares the final memory, which can be large.
    bool record_memory = true;
    bool record_contexts = false;
    bool record_provenance = false;
    std::optional<TraceFilter> trace;
};

/// A remark on a place in the program, such as "allocated here".
struct Note {
    std::string text;
    Span span;
};

/// Why there is no verdict.
struct Obstacle {
    std::string reason;
    Span span;
    /// The rule and the premise that failed, where there is one.
    std::string rule;
    std::string premise;
    /// For a dispute, the result under each reading of the specification. The oracle's comes first.
    std::vector<std::string> readings;
    std::vector<Note> notes;
    /// Innermost first: the function's name, and where it was called. Long stacks keep both ends.
    std::vector<Note> call_stack;
    std::size_t call_depth = 0;
    /// For a dispute, whether the choice is the C library's rather than the language's.
    bool is_library_choice = false;
};

/// The signs that a number may have.
struct Signs {
    bool negative = true;
    bool zero = true;
    bool positive = true;

    bool operator==(const Signs&) const = default;
};

/// A range of the expected output that other text may replace.
struct Wildcard {
    std::size_t begin = 0;
    std::size_t end = 0;
    /// The greatest length of the replacement. If absent, there is no limit.
    std::optional<std::size_t> longest;
    /// If present, the text is a decimal number with one of these signs, perhaps between spaces.
    std::optional<Signs> decimal;
};

/// The parts of an observation that the semantics does not fix. They are not compared.
struct Doubt {
    /// The first byte of output that may differ.
    std::optional<std::size_t> output_from;
    /// In order, and without overlaps. The output between them is certain.
    std::vector<Wildcard> wildcards;
    /// Whether the exit status or the exception's value is in doubt.
    bool ending_value = false;
    /// Whether control flow is in doubt. Anything may then happen after `control_from` bytes of
    /// output.
    bool control = false;
    std::size_t control_from = 0;
};

/// The source statements that produced each part of an observation.
struct Provenance {
    struct Printed {
        std::size_t offset = 0;
        Span statement;
    };
    struct Written {
        /// Such as "total" or "word 2 of the block allocated on line 7".
        std::string name;
        Span statement;
    };
    /// In order of offset.
    std::vector<Printed> output;
    /// One for each word of the observation's memory.
    std::vector<Written> memory;
    Span ending;
};

/// One line of a derivation. Its premises follow it, one level deeper.
struct Judgement {
    std::size_t depth = 0;
    std::string rule;
    /// The source text or machine state that it is about, on one line.
    std::string subject;
    std::size_t line = 0;
    /// Both are empty where the language has none, or the run stopped inside this judgement.
    std::string flag;
    std::string value;
    /// Whether the filter hid its premises.
    bool cut = false;
    /// Whether this is the last premise of the previous judgement at this depth: the rest of a
    /// block or a declaration, or a loop's next iteration. Like a tail call it keeps its depth, so
    /// that long runs stay shallow.
    bool continues = false;
    Span span;
};

struct Derivation {
    std::vector<Judgement> judgements;
    /// Whether `most_judgements` was reached.
    bool truncated = false;
};

struct Rule {
    /// ASCII, such as "WHILE^brk,true".
    std::string_view name;
    /// Premises and conclusion in plain Unicode, one premise to a line.
    std::string_view premises;
    std::string_view conclusion;
    /// What the rule means, in a sentence or two, with any erratum.
    std::string_view reading;
    /// Why no source program can reach the rule. Empty if the rule is reachable.
    std::string_view unreachable;
};

struct Coverage {
    /// How often each rule fired, in the order of the language's rules.
    std::vector<std::uint64_t> rules;
    /// The distinct rule-in-context numbers that were reached, if they were asked for.
    std::vector<std::uint32_t> contexts;
};

/// The results of exploring all schedules, in a language with threads.
struct Exploration {
    std::uint64_t states = 0;
    /// For each behaviour: whether sequential consistency forbids it.
    std::vector<bool> weak;
    /// Some schedule leads to a state from which the program cannot end.
    bool may_hang = false;
    /// The behaviour to which the derivation leads.
    std::size_t traced = 0;
};

struct Evaluation {
    Outcome outcome = Outcome::Exit;
    /// The allowed behaviours: at least one, and exactly one unless the language has threads. If
    /// the run got stuck, the behaviour holds the output up to that point.
    std::vector<Observation> behaviours;
    /// Present unless the outcome is Exit or Uncaught.
    std::optional<Obstacle> obstacle;
    Doubt doubt;
    /// The streams went to the host as the program ran, which HostAccess::Live allows.
    bool printed_live = false;
    /// The invocation that was given, plus all that was read from the host. A sealed run with it
    /// gives the same result.
    Invocation invocation;
    std::uint64_t steps = 0;
    Coverage coverage;
    std::optional<Provenance> provenance;
    std::optional<Derivation> derivation;
    std::optional<Exploration> exploration;

    [[nodiscard]] const Observation& observation() const { return behaviours.front(); }
    [[nodiscard]] bool is_defined() const {
        return outcome == Outcome::Exit || outcome == Outcome::Uncaught;
    }
    /// Whether the whole result is binding on a backend. An oracle gives Rejected only for a
    /// program that every compiler must refuse.
    [[nodiscard]] bool has_verdict() const { return is_defined() || outcome == Outcome::Rejected; }
    /// Whether at least a part of the result is binding on a backend.
    [[nodiscard]] bool is_comparable() const {
        return has_verdict() || outcome == Outcome::Disputed;
    }
};

}  // namespace pmc
