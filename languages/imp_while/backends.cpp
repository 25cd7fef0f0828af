#include "languages/imp_while/backends.hpp"

#include <fmt/format.h>

#include <functional>

#include "backends/native/native.hpp"
#include "core/unusable.hpp"
#include "languages/common/backends/backend_name.hpp"
#include "languages/common/backends/fault_table.hpp"
#include "languages/imp_while/external_backend.hpp"
#include "languages/imp_while/translated_backend.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::imp_while {
namespace {

std::unique_ptr<Backend> if_usable(const std::function<std::unique_ptr<Backend>()>& make) try {
    return make();
} catch (const Unusable&) {
    return nullptr;
}

/// Every translation has code that keeps and prints the store, so the compiler must build that.
void require_store_code(const Backend& compiler, const ProgramPtr& smallest) {
    const Observation observed = compiler.run({smallest, smallest->evaluate({})}, Timeout::Long);
    if (const auto* failed = std::get_if<BuildFailed>(&observed.ending)) {
        throw Unusable(fmt::format(
            "'{}' compiles ±C, but not the globals, `if` and printf that pmc adds to the smallest "
            "program to print its store: {}",
            printable(compiler.name()), failed->log));
    }
}

class Factory final : public BackendFactory {
  public:
    Factory(std::string_view language, std::string_view extension,
            std::shared_ptr<const Semantics> semantics, Translate translate,
            std::span<const TranslationFault> faults)
        : language_(language),
          extension_(extension),
          semantics_(std::move(semantics)),
          translate_(translate),
          faults_(faults) {}

    [[nodiscard]] std::unique_ptr<Backend> make(const std::string& name,
                                                const BackendOptions& options) const override;
    [[nodiscard]] std::vector<FaultInfo> faults() const override {
        std::vector<FaultInfo> infos;
        for (const TranslationFault& fault : faults_) infos.push_back(fault.info);
        return infos;
    }
    [[nodiscard]] std::optional<std::string> referee(const Backend& accused) const override {
        return usual_referee(accused);
    }
    [[nodiscard]] std::optional<BuildFailed> compile(const Program& program,
                                                     const CompileRequest& request) const override;

  private:
    /// Null if there is no fault, or if it is one of the ±C compiler's.
    [[nodiscard]] const TranslationFault* own_fault(const std::optional<std::string>& fault) const;

    std::string_view language_;
    std::string_view extension_;
    std::shared_ptr<const Semantics> semantics_;
    Translate translate_;
    std::span<const TranslationFault> faults_;
};

const TranslationFault* Factory::own_fault(const std::optional<std::string>& fault) const {
    if (fault && backends::native::find_fault(*fault) != nullptr) return nullptr;
    return fault_named(faults_, fault, language_);
}

std::unique_ptr<Backend> Factory::make(const std::string& name,
                                       const BackendOptions& options) const {
    const BackendName::Any named = read_backend_name(name);
    if (const auto* native = std::get_if<BackendName::Native>(&named)) {
        if (const TranslationFault* fault = own_fault(native->fault))
            return translated_backend(name, fault->translate,
                                      base_backends().make(std::string(native_name), options));
    }
    if (!std::holds_alternative<BackendName::External>(named))
        return translated_backend(name, translate_, base_backends().make(name, options));

    // Someone else's tool implements this language itself, or else it compiles ±C. The quick search
    // comes first, so that neither kind waits for a thorough search as the other.
    using enum backends::external::Restrictions::Search;
    auto tool = if_usable(
        [&] { return implementation_backend(name, extension_, semantics_, options, Quick); });
    if (tool) return tool;
    tool = if_usable([&] { return base_backends().make(name, options); });
    // If it is neither, the complaint about this language is the one to show.
    if (!tool) return implementation_backend(name, extension_, semantics_, options, Thorough);
    tool = translated_backend(name, translate_, std::move(tool));
    require_store_code(*tool, semantics_->parse(smallest_program, "prog"));
    return tool;
}

std::optional<BuildFailed> Factory::compile(const Program& program,
                                            const CompileRequest& request) const {
    const auto& own = dynamic_cast<const StoreProgram&>(program);
    if (auto obstacle = why_untranslatable(own)) return BuildFailed{std::move(*obstacle)};
    const TranslationFault* const fault = own_fault(request.fault);
    const ProgramPtr translation =
        translated(own, fault != nullptr ? fault->translate : translate_);
    if (request.product == CompileRequest::Product::Translation) {
        write_file(request.output, translation->text());
        return std::nullopt;
    }
    CompileRequest passed_on = request;
    if (fault != nullptr) passed_on.fault.reset();
    return base_backends().compile(*translation, passed_on);
}

}  // namespace

std::shared_ptr<const BackendFactory> backend_factory(std::string_view language,
                                                      std::string_view extension,
                                                      std::shared_ptr<const Semantics> semantics,
                                                      Translate translate,
                                                      std::span<const TranslationFault> faults) {
    return std::make_shared<Factory>(language, extension, std::move(semantics), translate, faults);
}

}  // namespace pmc::languages::imp_while
