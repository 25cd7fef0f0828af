#include "cli/output_path.hpp"

#include <fmt/format.h>

#include "support/error.hpp"

namespace pmc::cli {

void require_output_path(const Path& output, const Path& input) {
    const auto refuse = [&](std::string_view why) {
        throw UserError(fmt::format("cannot write '{}': {}", output.string(), why));
    };
    std::error_code error;
    if (equivalent(output, input, error)) refuse("that would overwrite the program");
    if (is_directory(output, error)) refuse("it is a folder");
    if (output.has_parent_path() && !is_directory(output.parent_path(), error))
        refuse("there is no such folder");
}

}  // namespace pmc::cli
