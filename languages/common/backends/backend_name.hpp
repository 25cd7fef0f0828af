// What `--backend` can name. It is the same in every language.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace pmc::languages {

struct BackendName {
    struct Native {
        std::optional<std::string> fault;
    };
    struct CCompiler {
        std::string tool;
        std::string optimisation;

        /// Without its files. Throws UserError if the tool is missing.
        [[nodiscard]] std::vector<std::string> command() const;
    };
    /// A path or a command.
    struct Outside {};
    using Any = std::variant<Native, CCompiler, Outside>;
};

/// Throws UserError if it is none of them.
BackendName::Any read_backend_name(const std::string& name);

/// gcc, or the project's compiler where a C compiler or a fault is accused.
std::optional<std::string> usual_referee(const std::string& accused);

}  // namespace pmc::languages
