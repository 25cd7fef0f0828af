#include "languages/imp_while/translated_backend.hpp"

#include <fmt/format.h>

#include "languages/common/backends/backend_name.hpp"
#include "languages/common/backends/by_hand.hpp"
#include "languages/imp_while/translator.hpp"
#include "languages/pmc/backends/backends.hpp"
#include "languages/pmc/program.hpp"
#include "support/deep_stack.hpp"
#include "support/text/text.hpp"
#include "syntax/parse.hpp"

namespace pmc::languages::imp_while {
namespace {

Observation with_error_read(Observation observed) {
    const auto* finished = std::get_if<Finished>(&observed.ending);
    if (finished != nullptr && finished->status == error_status)
        observed.ending = Thrown{error_name};
    observed.flag_observed = true;
    return observed;
}

class TranslatedBackend final : public Backend, public BatchRunner {
  public:
    TranslatedBackend(std::string name, Translate translate, std::unique_ptr<Backend> inner)
        : Backend(std::move(name), inner->kind()),
          translate_(translate),
          inner_(std::move(inner)) {}

    [[nodiscard]] const BatchRunner& batch_runner() const override { return *this; }

    [[nodiscard]] Observation run(const Trial& trial, Timeout timeout) const override {
        return with_error_read(inner_->run(inner_trial(trial), timeout));
    }

    [[nodiscard]] std::vector<Observation> observe(std::span<const Trial* const> trials,
                                                   ObservationLevel /*level*/) const override {
        std::vector<Trial> translations;
        std::vector<const Trial*> batch;
        translations.reserve(trials.size());
        for (const Trial* trial : trials)
            batch.push_back(&translations.emplace_back(inner_trial(*trial)));
        // The output already shows the whole store.
        std::vector<Observation> observations =
            inner_->batch_runner().observe(batch, ObservationLevel::Result);
        for (Observation& observed : observations) observed = with_error_read(std::move(observed));
        return observations;
    }

    [[nodiscard]] std::optional<std::string> excuse(const Trial& trial) const override {
        return why_untranslatable(dynamic_cast<const StoreProgram&>(*trial.program));
    }

    [[nodiscard]] std::string command_by_hand(const std::string& file,
                                              const Trial& trial) const override {
        const BackendName::Any named = read_backend_name(name());
        if (const auto* native = std::get_if<BackendName::Native>(&named))
            return native_by_hand(file, native->fault);
        return fmt::format("pmc cc --translate {} -o translated.c && {}", shell_word(file),
                           inner_->command_by_hand("translated.c", inner_trial(trial)));
    }

  private:
    [[nodiscard]] Capabilities calibrate() const override {
        Capabilities found = inner_->capabilities();
        // A translation has about three times the lines of its source.
        found.batch_lines /= 3;
        found.unsupported = {{wide_feature}};
        if (!found.description.empty())
            found.description.emplace_back(
                "It compiles ±C, so it is given each program's translation.");
        return found;
    }

    [[nodiscard]] Trial inner_trial(const Trial& trial) const {
        const Observation& expected = trial.expected.observation();
        const Finished ending = std::holds_alternative<Thrown>(expected.ending)
                                    ? Finished{Finished::Via::CalledExit, error_status}
                                    : Finished{Finished::Via::Returned};
        return {translated(dynamic_cast<const StoreProgram&>(*trial.program), translate_),
                {.behaviours = {{.output = expected.output, .ending = ending}},
                 .steps = trial.expected.steps}};
    }

    Translate translate_;
    std::unique_ptr<Backend> inner_;
};

}  // namespace

const BackendFactory& base_backends() {
    static const auto smallest = plus_minus_c::backend_factory(syntax::Dialect::Cmm);
    return *smallest;
}

ProgramPtr translated(const StoreProgram& program, Translate translate) {
    std::string text;
    on_deep_stack([&] { text = translate(program); });
    syntax::Program tree = syntax::parse(std::move(text), "translated.c", syntax::Dialect::Cmm);
    // A tree with no source is printed in the form that course parsers read, and can run in memory.
    tree.source = nullptr;
    return std::make_shared<plus_minus_c::TreeProgram>(std::move(tree), syntax::Dialect::Cmm);
}

std::optional<std::string> why_untranslatable(const StoreProgram& program) {
    const std::optional<Span> wide = program.first_wide();
    if (!wide) return std::nullopt;
    return fmt::format("a value on line {} needs more than the 64 bits of ±C",
                       program.source()->line_of(*wide));
}

std::unique_ptr<Backend> translated_backend(std::string name, Translate translate,
                                            std::unique_ptr<Backend> inner) {
    return std::make_unique<TranslatedBackend>(std::move(name), translate, std::move(inner));
}

}  // namespace pmc::languages::imp_while
