// Runs variants of a shrunk program on the compiler, and remembers the results.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "core/language.hpp"
#include "core/parts.hpp"
#include "harness/generalise/controls.hpp"
#include "harness/reduce/shrink.hpp"

namespace pmc::harness {

struct Variant {
    enum class Result : std::uint8_t {
        NotRun,
        Passes,
        /// It goes wrong at run time as the original does, or is refused with the same message.
        Fails,
        /// Like the original it is refused, but with another message.
        RefusedOtherwise,
        /// It goes wrong at another stage than the original, which shows nothing about that bug.
        Unrelated
    };
    Trial trial;
    Features features;
    /// Whether it has the trigger of a known bug that the original lacks.
    bool has_other_trigger = false;
    Result result = Result::NotRun;
    Observation observed;
};

struct Experiment {
    const Replacement* replacement = nullptr;
    const Variant* variant = nullptr;

    [[nodiscard]] bool passes() const { return variant->result == Variant::Result::Passes; }
    [[nodiscard]] bool fails() const { return variant->result == Variant::Result::Fails; }
};

class Experiments {
  public:
    Experiments(const Language& language, const Backend& backend, const ShrinkResult& shrunk,
                const ShrinkOptions& options);

    /// Whether one call of the compiler can judge many variants. If not, only a few are tried.
    [[nodiscard]] bool are_cheap() const { return are_cheap_; }
    /// Whether a variant was left out because time ran out.
    [[nodiscard]] bool were_cut_short() const { return were_cut_short_; }

    [[nodiscard]] const Controls& controls() const { return controls_; }

    /// If experiments are cheap, runs all the parts' replacements at once.
    void run_ahead(std::span<const Part> parts);
    /// The part's replacements of one kind that passed or failed. Apart from operators, it leaves
    /// out those that another bug may have spoiled.
    std::vector<Experiment> results(const Part& part, Replacement::Kind kind);
    /// The variant of each text, or null where that is not a defined program.
    std::vector<const Variant*> run(std::span<const std::string> programs);

    /// The part's replacements that have passed so far.
    [[nodiscard]] std::vector<Experiment> passed(const Part& part) const;
    /// Every variant that has been run.
    [[nodiscard]] std::vector<Variant> take_variants() &&;

  private:
    Variant* variant_of(const std::string& program);
    [[nodiscard]] std::optional<Variant> make_variant(const std::string& program) const;
    [[nodiscard]] std::vector<Experiment> choose(const Part& part, Replacement::Kind kind);
    void run_all(std::vector<Variant*> variants);
    void judge(Variant& variant, Observation observed) const;

    const Language& language_;
    const Backend& backend_;
    const Failure& failure_;
    const ShrinkOptions& options_;
    Symptom symptom_;
    Features features_;
    bool are_cheap_;
    bool were_cut_short_ = false;
    VerdictCache own_verdicts_;
    Controls controls_;
    std::map<std::string, std::optional<Variant>, std::less<>> variants_;
};

/// Runs programs that pmc wrote as one batch.
std::vector<Observation> observe_variants(const Backend& backend, std::vector<const Trial*> trials);

/// Parses a text that pmc wrote. Null if it is neither a program nor one that compilers must
/// refuse.
ProgramPtr reparse(const Language& language, const std::string& text);

}  // namespace pmc::harness
