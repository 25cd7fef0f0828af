// The `Program` that IMP and While share. Its only output is its final store of unbounded integers.
#pragma once

#include "languages/common/oracle/recorder.hpp"
#include "languages/common/text_program.hpp"
#include "languages/imp_while/reader.hpp"

namespace pmc::languages::imp_while {

/// The feature of a program that computes a value of more than 64 bits.
inline constexpr const char* wide_feature = "wide";
inline constexpr const char* error_name = "Err";

/// The state of one run of an oracle.
class StoreRun {
  public:
    StoreRun(std::span<const Rule> rules, const Outline& outline, const Variables& variables,
             const RunOptions& options, Values* values);

    /// The oracle passes every expression's value through this, which enforces the limit on its
    /// size and records it for the reducers.
    Integer record(Integer value, Span expression);
    /// The store as a derivation shows it, such as "{f ↦ 1, n ↦ 2}".
    [[nodiscard]] std::string store_text() const;
    [[nodiscard]] std::string output() const;

    Recorder recorder;
    /// Each variable's value, indexed by its slot.
    std::vector<std::optional<Integer>> store;
    std::optional<Span> first_wide;

  private:
    const Variables& variables_;
    Values* values_;
    std::uint64_t most_words_;
};

class StoreProgram : public TextProgram {
  public:
    enum class End : std::uint8_t { Store, Error };

    StoreProgram(Outline outline, Variables variables, std::span<const Rule> rules);

    [[nodiscard]] const Variables& variables() const { return variables_; }
    /// The first expression whose value needs more than 64 bits.
    [[nodiscard]] std::optional<Span> first_wide() const;
    [[nodiscard]] Features features() const override;

  private:
    /// Runs the program by the language's rules. Throws Stuck.
    [[nodiscard]] virtual End derive(StoreRun& run) const = 0;
    [[nodiscard]] Evaluation run(const RunOptions& options, Values* values) const final;

    Variables variables_;
    std::span<const Rule> rules_;
    mutable std::once_flag measured_;
    mutable std::optional<Span> first_wide_;
};

}  // namespace pmc::languages::imp_while
