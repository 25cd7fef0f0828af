// Writes down the derivation, as far as the filter wants it.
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
    /// A judgement in progress, with those that it continues.
    struct Level {
        const Term* term = nullptr;
        /// Absent while it is outside what the line filter keeps.
        std::optional<std::size_t> depth;
        /// Its own line, if that was written down.
        std::optional<std::size_t> written;
        /// In `waiting_`.
        std::size_t waiting_from = 0;
    };

    void push(const Term* term);
    /// Whether the judgement that starts on the top level was written down.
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
    /// The lines whose flag and value are yet to come.
    std::vector<std::size_t> waiting_;
    std::unordered_map<const Term*, std::string> subjects_;
};

}  // namespace pmc::oracle
