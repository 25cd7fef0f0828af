// What `--backend` can name. It is the same in every language.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/backend.hpp"

namespace pmc::languages {

struct BackendName {
    struct Native {
        std::optional<std::string> fault;
    };
    struct CCompiler {
        std::string tool;
        std::string optimisation;

        /// The command without its file arguments. Throws UserError if the tool is missing.
        [[nodiscard]] std::vector<std::string> command() const;
    };
    /// A path or a command that names someone else's compiler.
    struct External {};
    using Any = std::variant<Native, CCompiler, External>;
};

/// These two throw UserError if the name is of none of the three kinds.
BackendName::Any read_backend_name(const std::string& name);
BackendKind kind_of_backend(const std::string& name);

/// gcc, or the project's compiler if a C compiler or an injected fault is accused. Absent if gcc is
/// missing.
std::optional<std::string> usual_referee(const Backend& accused);

}  // namespace pmc::languages
