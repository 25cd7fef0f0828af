// Numbers, strings and types, in all their spellings.
#pragma once

#include <string>

#include "gen/random/policy.hpp"
#include "gen/random/sorts.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

/// A value that is mostly small, or at the edge of the range or of a machine type.
std::int64_t draw_value(Random& random, const Policy& policy, Range range);

/// A constant expression with this value.
syntax::Expr spell_number(Random& random, const Policy& policy, std::int64_t value);

/// A literal for a `case` label. The value's magnitude must fit a literal.
syntax::Number spell_label(Random& random, const Policy& policy, std::int64_t value);

syntax::Expr draw_string(Random& random, const Policy& policy, int least_length);

syntax::Type draw_type(Random& random, const Policy& policy);

}  // namespace pmc::gen
