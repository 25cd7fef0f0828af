// Runs `cpp -DMCC` on a file that needs it, and gives each token its position in the user's source.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "support/text/source.hpp"
#include "syntax/lexer.hpp"

namespace pmc::syntax {

struct Preprocessed {
    std::shared_ptr<const Source> source;
    /// What cpp printed. The tokens' text points into this or into the source.
    std::unique_ptr<const std::string> expansion;
    /// The last token is always End.
    std::vector<Token> tokens;
    /// Whether the expansion is independent of the file's name, its folder and the time.
    bool self_contained = true;
};

/// Whether cpp could change the text.
bool needs_cpp(std::string_view text);

/// Throws Rejection, or UserError if cpp is needed and missing.
Preprocessed preprocess(std::string text, const std::string& file);

}  // namespace pmc::syntax
