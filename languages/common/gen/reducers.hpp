// The reducers of every language but ±C. They edit a program's text at the spans that the parser
// noted in its outline. An edit need not keep the program well-formed or defined, because the
// parser and the oracle reject the results that are not.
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

/// Pairs of a token and a simpler token that may replace it.
using SimplerTokens = std::vector<std::pair<std::string_view, std::string_view>>;

/// The pairs that suit every language with C's operators, followed by `more`.
SimplerTokens simpler_c_tokens(const SimplerTokens& more = {});

/// The few pieces of a language's syntax that the reducers write into a program.
struct ReplacementTerms {
    std::string_view empty_statement;
    /// The simplest values, of every type.
    std::vector<std::string_view> constants;
    /// Statements that print or return a value. `{}` stands for the expression.
    std::vector<std::string_view> output_statements;
    SimplerTokens simpler_tokens;
    /// The simplest type, which may replace any other.
    std::string_view plain_type;
    /// The function that a run starts in.
    std::string_view entry;
    /// Features that nearly every program needs to show a result, and so say nothing of a bug.
    Features boilerplate_features;
    /// The infix operators, as a list separated by spaces.
    std::string_view operators = "+ - * / % < <= > >= == != & | ^ << >> && ||";
    /// A statement that shows a value, in a language without `output_statements`.
    std::string_view storing_statement;
};

/// The first and the last value of each expression that a run evaluated, as source text.
class Values {
  public:
    struct Seen {
        std::string first;
        std::string last;
    };

    void add(Span expression, const std::string& value);
    /// Null if the expression was never evaluated.
    [[nodiscard]] const Seen* find(Span expression) const;

  private:
    std::map<std::pair<std::uint32_t, std::uint32_t>, Seen> seen_;
};

struct ReducerInput {
    const Outline& outline;
    const ReplacementTerms& replacement_terms;
    const Values& values;
};

struct Reducer {
    /// Gives an edit for each site.
    std::vector<Edit> (*edits)(const ReducerInput&);
    ReducerTier tier;
};

/// The reducers, in the order in which they are tried.
std::span<const Reducer> reducers();

Complexity complexity_of(const Outline& outline, const ReplacementTerms& replacement_terms);

}  // namespace pmc::languages
