#pragma once

#include "languages/common/text_language.hpp"
#include "languages/imp_while/program.hpp"

namespace pmc::languages::imp_while {

/// Gives ±C text.
using Translate = std::string (*)(const StoreProgram&);

struct TranslationFault {
    FaultInfo info;
    Translate translate = nullptr;
};

/// A language of StorePrograms, which runs natively by translation to ±C.
class StoreLanguage : public TextLanguage {
  public:
    StoreLanguage(Translate translate, std::span<const TranslationFault> faults)
        : translate_(translate), faults_(faults) {}

    [[nodiscard]] std::unique_ptr<Backend> backend(const std::string& name,
                                                   const BackendOptions& options) const override;
    [[nodiscard]] std::vector<FaultInfo> faults() const override { return infos_of(faults_); }
    [[nodiscard]] std::optional<BuildFailed> compile(const Program& program,
                                                     const CompileRequest& request) const override;

  private:
    /// Null for a fault of the ±C compiler's, as for none.
    [[nodiscard]] const TranslationFault* own_fault(const std::optional<std::string>& fault) const;

    Translate translate_;
    std::span<const TranslationFault> faults_;
};

}  // namespace pmc::languages::imp_while
