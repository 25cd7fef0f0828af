// A bug signature is the part of a shrunk program's features that says what its bug is about.
#pragma once

#include "core/program.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// The program's features, less those that only carry the bug to the output. `SignatureRole` in
/// feature_table.hpp says which those are.
Features bug_signature_of(const syntax::Program& program);

}  // namespace pmc::gen
