#include "core/evaluation.hpp"

#include "support/enum_names.hpp"

namespace pmc {
namespace {

constexpr auto outcome_names = enum_names<Outcome>("exit", "uncaught", "undefined", "disputed",
                                                   "unsupported", "limit", "rejected");

}  // namespace

std::string_view name_of(Outcome outcome) { return outcome_names[outcome]; }

}  // namespace pmc
