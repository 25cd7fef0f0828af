#include "syntax/clashing_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "syntax/predefined.hpp"

namespace pmc::syntax {
namespace {

/// glibc calls any function that has an allocator's name, and the start-up files define the other
/// names.
bool belongs_to_the_runtime(std::string_view name) {
    constexpr auto names =
        std::to_array<std::string_view>({"malloc", "calloc", "realloc", "free", "_start", "_init",
                                         "_fini", "_end", "_edata", "data_start"});
    return std::ranges::count(names, name) != 0 || name.starts_with("__") ||
           is_library_variable(name);
}

std::optional<std::string> clash_of(std::string_view name, Dialect dialect) {
    if (belongs_to_the_runtime(name))
        return fmt::format("'{}', a name that the C library uses itself", name);
    const auto constants = predefined_constants();
    if (dialect == Dialect::Pmc && std::ranges::count(constants, name, &Constant::name) != 0)
        return fmt::format("'{}', the name of a predefined constant", name);
    return std::nullopt;
}

}  // namespace

std::optional<std::string> first_clashing_name(const Program& program, Dialect dialect) {
    for (const Declarator* global : program.globals()) {
        if (auto clash = clash_of(global->name.text, dialect)) return clash;
    }
    for (const Function* function : program.functions()) {
        if (auto clash = clash_of(function->name, dialect)) return clash;
    }
    return std::nullopt;
}

}  // namespace pmc::syntax
