// Composes the graded suite of ±C from patterns and a seed. The other files in this folder call
// `feature`, then `check`, and then add that check's patterns. A pattern is the body of `main`,
// optionally preceded by top-level code and `main:`. It may use this notation:
//
//     show(e)          prints a word on a line
//     $s  $n  $w       a small, a small negative, and a wide number
//     $v               a small number in a plain test, and any number in a demanding test
//     a b c i j p q x y, perhaps with digits    locals, declared at the `{:` that opens a function
//     g h, perhaps with digits                  globals
//     same, mix, mark, fail                     helper functions, defined in composer.cpp
//
// A check should fail only for a bug in its own feature. So anything else that its tests use must
// either be replaceable by the speller, or be needed by nearly every program. A test that depends
// on two features is a combination, and is filed separately. A construct is "kept" in a test if the
// speller must not replace it.
#pragma once

#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/random.hpp"
#include "languages/pmc/suite/suite.hpp"

namespace pmc::languages::plus_minus_c::suite {

using Texts = std::initializer_list<std::string_view>;

/// A fragment of a test. It is used only if the oracle gives it a verdict by itself.
struct Piece {
    std::string body;
    std::string top;
    bool is_combination = false;
};

/// Whether the tests of later features may use a form, statement or kind of variable.
enum class Reuse : std::uint8_t { InCombinations, Anywhere };

/// The feature that introduced a form, statement, jump or kind of variable.
struct Origin {
    std::size_t feature = 0;
    Reuse reuse = Reuse::InCombinations;
};

/// A kind of expression, or a statement around an expression. `#` stands for an operand, and `@`
/// for a digit that keeps the variables of two forms apart.
struct Form {
    std::string text;
    /// Code that sets up the form's variables.
    std::string before;
    /// Code that prints the form's side effects.
    std::string after;
    Origin origin;

    [[nodiscard]] bool is_statement() const { return text.ends_with(';') || text.ends_with('}'); }
};

class Composer {
  public:
    Composer(syntax::Dialect dialect, std::uint64_t seed) : dialect_(dialect), seed_(seed) {}

    [[nodiscard]] bool is_full() const { return dialect_ == syntax::Dialect::Pmc; }
    [[nodiscard]] syntax::Dialect dialect() const { return dialect_; }

    /// Starts a feature. Its tests keep the constructs of all its checks, and those in `kept`.
    /// Constructs are separated by commas, and rules by spaces.
    void feature(std::string name, std::string description, std::string_view kept = {});
    void check(std::string name, std::string description, std::string_view rules,
               std::string_view constructs = {},
               Check::Batching batching = Check::Batching::Batched);
    /// Makes the current check's next tests keep these constructs too.
    void keep(std::string_view constructs);

    /// Starts the check that collects the combinations of the following features with earlier ones.
    void combinations(std::string name, std::string description);
    /// Files all the tests that `add_tests` adds as combinations.
    void combined(const std::function<void()>& add_tests);

    /// Adds one plain test, and also demanding tests if the pattern has a `$v`.
    void plain(std::string_view pattern, const Invocation& invocation = {});
    void demanding(std::string_view pattern);
    /// These two add the pattern once for each choice, with the choice in the place of `OP`.
    void plain_for(Texts choices, std::string_view pattern);
    void demanding_for(Texts choices, std::string_view pattern);

    // These four generate many demanding tests at once. See crossings.cpp.

    /// `shape` is a body that applies an operator to `A` and `B`. These range over the boundary
    /// values of the word and its halves, both as literals and in variables.
    void at_boundaries(std::string_view shape);
    /// Puts each new form in each operand of each form so far, and the reverse.
    void cross(const std::vector<Form>& added, Reuse reuse = Reuse::InCombinations);
    /// Nests each pair of statements so far around each jump so far, where at least one of the
    /// three is new. `#` stands for the inner statement.
    void nest(Texts statements, Texts jumps, Reuse reuse = Reuse::InCombinations);

    /// Changes each kind of variable so far in each way so far, and reads it before and after. A
    /// kind defines the function `f@`, in which `#` sees the variable `u@`.
    void overwrite(Texts kinds, Texts changes, Reuse reuse = Reuse::InCombinations);

    /// Draws a number from `low` to `high`, for a pattern that is itself generated at random.
    int choose(int low, int high) { return random_.between(low, high); }
    [[nodiscard]] const std::vector<Form>& forms() const { return forms_; }
    /// Whether the current feature's own tests may use something of this origin.
    [[nodiscard]] bool may_use(Origin origin) const;
    /// Packs the pieces into demanding tests of `size` pieces each.
    void pack(const std::vector<Piece>& pieces, std::size_t size);

    Composed finish() &&;

  private:
    /// What `$v` stands for.
    enum class Values : std::uint8_t { Small, Signed, Wide, Mixed };

    struct Part {
        std::string text;
        Origin origin;
    };

    [[nodiscard]] Origin origin_here(Reuse reuse) const;
    void add_parts(std::vector<Part>& parts, Texts texts, Reuse reuse) const;
    std::int64_t draw(char kind, Values values);
    std::string with_values(std::string_view pattern, Values values);
    [[nodiscard]] std::optional<GradedTest> test_of(std::string_view filled,
                                                    const Invocation& invocation = {}) const;
    void add(std::string_view pattern, Values values, GradedTest::Demand demand,
             const Invocation& invocation = {});
    Piece nested(const Form& outer, std::size_t operand, const Form& inner);

    syntax::Dialect dialect_;
    std::uint64_t seed_;
    Random random_{0};
    std::int64_t last_small_ = 0;
    Composed composed_;
    Features kept_in_feature_;
    Features kept_in_check_;
    bool is_combining_ = false;
    std::vector<Form> forms_;
    std::vector<Part> statements_;
    std::vector<Part> jumps_;
    std::vector<Part> kinds_;
    std::vector<Part> changes_;
};

/// Formats a number as an operand, in parentheses if it is negative.
std::string operand_text(std::int64_t value);
/// Repeats `text` with `@` replaced by each number from `first` to `last`, joined by `separator`.
std::string repeated(std::string_view text, int first, int last, std::string_view separator = " ");

/// Adds the tests of one binary operator.
void add_operator(Composer& suite, std::string_view spelling);
/// Adds tests that pass each operator's result as an argument while other arguments are live.
void add_among_arguments(Composer& suite, Texts spellings);

// These add the features, and are listed in the order in which they build on each other.
void add_basics(Composer& suite);
void add_operators(Composer& suite);
void add_control(Composer& suite);
void add_calls(Composer& suite);
void add_storage(Composer& suite);
void add_extensions(Composer& suite);
void add_jumps(Composer& suite);
void add_order(Composer& suite);
void add_exceptions(Composer& suite);

}  // namespace pmc::languages::plus_minus_c::suite
