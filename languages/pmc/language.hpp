#pragma once

#include "core/language.hpp"

namespace pmc::languages::plus_minus_c {

LanguageFamily family();

}  // namespace pmc::languages::plus_minus_c
