// Records the derivation of a run, limited by a TraceFilter.
//
// The derivation is a flat list of judgements in preorder, each with its depth. A judgement is
// appended by `open`, when it starts. Its rule may be corrected by `rename`, and its flag and value
// are filled in by `close`. The last premise of a block or a loop is appended by `proceed`, at the
// same depth as its rule, and the whole chain gets the same result.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "oracle/run.hpp"

namespace pmc::oracle {

class Tracer {
  public:
    Tracer(const Run& run, const TraceFilter& filter) : run_(run), filter_(filter) {}

    void begin_program();
    void open(const Term& term);
    void rename(RuleId rule);
    void proceed(RuleId rule, const Term& rest);
    void close(RuleId rule, std::optional<Value> value);
    void skip(const Term& term, Value value, bool continues);
    void operate(const Term& term, Value left, Value right, Value result);
    void declare(RuleId rule, std::string_view name, Span span, std::optional<Value> value);
    Derivation finish() { return std::move(derivation_); }

  private:
    /// A judgement in progress, together with the chain of judgements that it continues.
    struct Level {
        const Term* term = nullptr;
        /// Absent while the judgement is outside the source line that the filter selects.
        std::optional<std::size_t> depth;
        /// The judgement's index in the derivation, if it was recorded.
        std::optional<std::size_t> written;
        /// The position in `waiting_` where this level's judgements start.
        std::size_t waiting_from = 0;
    };

    void push(const Term* term);
    /// Records the judgement that starts on the innermost level. Returns false if the filter drops
    /// it.
    bool write(RuleId rule, Span span, bool continues);
    void write(const Term& term, RuleId rule, bool continues);
    [[nodiscard]] std::size_t line_of(Span span) const;
    [[nodiscard]] bool could_show(const Term& term) const;
    const std::string& subject_of(const Term& term);
    [[nodiscard]] std::string shown(Value value) const;
    [[nodiscard]] std::string shown_flag() const;

    const Run& run_;
    TraceFilter filter_;
    Derivation derivation_;
    std::vector<Level> levels_;
    /// The indices of the judgements that still lack their flag and value.
    std::vector<std::size_t> waiting_;
    std::unordered_map<const Term*, std::string> subjects_;
};

}  // namespace pmc::oracle
