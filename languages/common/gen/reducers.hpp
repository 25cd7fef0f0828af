// The rewrites that shrink a text, guided by its outline. None needs to keep a program well-formed
// or defined: the parser and the oracle weed out those that are not.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "languages/common/gen/edits.hpp"
#include "languages/common/syntax/outline.hpp"

namespace pmc::languages {

/// The few words of a language that the reducers write.
struct ReplacementTerms {
    std::string_view empty_statement;
    /// The simplest values, of every type.
    std::vector<std::string_view> constants;
    /// Statements that show the value of `{}`.
    std::vector<std::string_view> showing;
    /// Tokens, each with a simpler one that may stand in its place.
    std::vector<std::pair<std::string_view, std::string_view>> simpler;
    std::string_view plain_type;
    /// The function that a run starts in.
    std::string_view entry;
    /// Features that nearly every program needs to show a result, and so say nothing of a bug.
    Features plumbing;
};

/// The first and the last value of each expression that a run evaluated, as source text.
class Values {
  public:
    struct Seen {
        std::string first;
        std::string last;
    };

    void add(Span expression, const std::string& value);
    /// Null if it was never evaluated.
    [[nodiscard]] const Seen* find(Span expression) const;

  private:
    std::map<std::pair<std::uint32_t, std::uint32_t>, Seen> seen_;
};

struct Subject {
    const Outline& outline;
    const ReplacementTerms& replacement_terms;
    const Values& values;
};

/// Gives an edit for each site.
using Reducer = std::vector<Edit> (*)(const Subject&);

/// From the boldest to the finest.
std::span<const Reducer> reducers();

Complexity complexity_of(const Outline& outline, const ReplacementTerms& replacement_terms);

}  // namespace pmc::languages
