#include "languages/imp_while/language.hpp"

#include <fmt/core.h>

#include <functional>

#include "backends/native/native.hpp"
#include "core/unusable.hpp"
#include "languages/common/backends/backend_name.hpp"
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

/// Every translation has the code that keeps and prints the store, so there is no doing without.
void require_store_code(const Backend& compiler, const ProgramPtr& smallest) {
    const Observation observed = compiler.run({smallest, smallest->evaluate({})}, Timeout::Long);
    if (const auto* failed = std::get_if<BuildFailed>(&observed.ending)) {
        throw Unusable(fmt::format(
            "'{}' compiles ±C, but not the globals, `if` and printf that pmc adds to the smallest "
            "program to print its store: {}",
            printable(compiler.name()), failed->log));
    }
}

}  // namespace

const TranslationFault* StoreLanguage::own_fault(const std::optional<std::string>& fault) const {
    if (fault && backends::native::find_fault(*fault) != nullptr) return nullptr;
    return fault_named(faults_, fault, name());
}

std::unique_ptr<Backend> StoreLanguage::backend(const std::string& name,
                                                const BackendOptions& options) const {
    const BackendName::Any named = read_backend_name(name);
    if (const auto* native = std::get_if<BackendName::Native>(&named)) {
        if (const TranslationFault* fault = own_fault(native->fault))
            return translated_backend(name, fault->translate,
                                      base_dialect().backend("native", options));
    }
    if (!std::holds_alternative<BackendName::Outside>(named))
        return translated_backend(name, translate_, base_dialect().backend(name, options));

    // Someone else's tool implements this language itself, or else it compiles ±C. The quick search
    // comes first, so that neither kind waits for a thorough search as the other.
    using enum backends::external::Restrictions::Search;
    auto tool =
        if_usable([&] { return implementation_backend(name, extension(), options, Quick); });
    if (tool) return tool;
    tool = if_usable([&] { return base_dialect().backend(name, options); });
    // If it is neither, the complaint about this language is the one to show.
    if (!tool) return implementation_backend(name, extension(), options, Thorough);
    tool = translated_backend(name, translate_, std::move(tool));
    require_store_code(*tool, parse(smallest_program, "prog"));
    return tool;
}

std::optional<BuildFailed> StoreLanguage::compile(const Program& program,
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
    return base_dialect().compile(*translation, passed_on);
}

}  // namespace pmc::languages::imp_while
