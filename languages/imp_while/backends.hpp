// The backends of IMP and While. Both run natively by way of a translation to ±C.
#pragma once

#include "languages/common/text_language.hpp"
#include "languages/imp_while/program.hpp"

namespace pmc::languages::imp_while {

/// Gives the program's translation, as ±C text.
using Translate = std::string (*)(const StoreProgram&);

struct TranslationFault {
    FaultInfo info;
    Translate translate = nullptr;
};

/// `language` and `extension` are as in Language.
std::shared_ptr<const BackendFactory> backend_factory(std::string_view language,
                                                      std::string_view extension,
                                                      std::shared_ptr<const Semantics> semantics,
                                                      Translate translate,
                                                      std::span<const TranslationFault> faults);

}  // namespace pmc::languages::imp_while
