// Which features of a shrunk program say what its bug is about.
#pragma once

#include <string_view>

#include "core/program.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// Whether any program needs the feature in order to hold a value and show it.
bool is_commonplace(std::string_view feature);

/// Its features, less those that only carry the bug to the output.
Features bug_signature_of(const syntax::Program& program);

/// Whether a program can do without the feature and still use every construct.
bool is_narrow(std::string_view feature);

}  // namespace pmc::gen
