// Generates one random program, top-down and in a single pass, as Csmith does.
//
// The builder is asked for an expression of a wanted sort (sorts.hpp) or for a statement. It draws
// a production from a weighted table (productions.hpp), and the production calls back into the
// builder for its parts. A production that does not fit gives nothing, and another is drawn.
// Globals and functions are made when an expression first needs them.
//
// Programs are correct by construction. Sorts keep every operation defined. Every loop has a
// private counter, and a function calls only functions of a lower level, or itself with a smaller
// argument, so every run ends. A budget of estimated steps keeps the run short.
//
// To avoid a feature, the builder looks at each expression and statement that it has made. If the
// feature is there, it takes that code back, with the variables and functions made for it, and
// draws again (builder_avoiding.cpp).
//
// Start reading at `Builder::program` in builder_functions.cpp, then `emit_statements` and
// `expression`. Every draw from `random` is part of what a seed means, so adding, removing or
// reordering a draw changes the generated programs.
#pragma once

#include <array>
#include <deque>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "gen/features/features.hpp"
#include "gen/random/names.hpp"
#include "gen/random/policy.hpp"
#include "gen/random/productions.hpp"
#include "gen/random/sorts.hpp"
#include "syntax/build.hpp"

namespace pmc::gen {

using syntax::BinaryOp;
using syntax::Expr;
using syntax::Stmt;
using syntax::UnaryOp;
namespace build = syntax::build;

struct Variable {
    enum class Use : std::uint8_t {
        /// The variable holds no value of its sort yet, so it may not be used.
        None,
        /// Only the production that made the variable may change it, and it may not be shadowed.
        Read,
        ReadAndWrite
    };
    std::string name;
    Sort sort;
    Use use = Use::ReadAndWrite;
    syntax::Binding::Kind kind = syntax::Binding::Kind::Local;
    /// A cursor is a variable that keeps its sort through this many more `++`. They must not be in
    /// a loop that is deeper than its declaration.
    int increments_left = 0;
    int loop_depth = 0;

    [[nodiscard]] Expr read() const {
        return Expr(std::in_place_type<syntax::Name>, name, syntax::Binding{kind});
    }
};

struct KnownFunction {
    std::string name;
    Signature* signature = nullptr;
};

/// Something that can be assigned, and the sort that it must keep.
struct Place {
    Expr target;
    Sort sort;
};

/// What holds at the point where code is being made. Change it with `Builder::within`.
struct Context {
    /// The levels of expression and of statement that may still be opened.
    int depth = 0;
    int nesting = 3;
    /// How often this point may run in one call, and the number of loops around it.
    int repeats = 1;
    int loop_depth = 0;
    Escapes escapes = 0;
    bool may_break = false;
    bool may_continue = false;
    bool may_return = false;
    /// Only literals and operators may be used.
    bool constant = false;
    /// The production that is making the statement around this point.
    const StatementProduction* enclosing = nullptr;
    /// The nearest enclosing part of a loop, a switch or a try, for the features of nesting.
    std::optional<Feature> around;
};

/// The function whose body is being made.
struct Frame {
    Signature* signature = nullptr;
    /// The steps that one call may take, and the estimated steps of the code made so far.
    int budget = 0;
    int cost = 0;
    std::deque<Variable> locals;
    /// The positions in `locals` of the variables whose name was not a fresh one.
    std::vector<std::size_t> shadows;
    /// Set while the function may call itself, with one less than its first parameter.
    std::optional<KnownFunction> self;
    int self_calls_left = 0;
    /// The name of every parameter and local so far, in or out of scope.
    std::vector<std::string> declared;

    struct OpenBlock {
        std::vector<Stmt> declarations;
        std::vector<Stmt> statements;
    };
    OpenBlock* block = nullptr;
};

/// Gives up on the productions that are taken back time after time, since an avoided feature is
/// probably part of them.
class Strikes {
  public:
    [[nodiscard]] bool is_out(const void* production) const {
        const auto found = in_a_row_.find(production);
        return found != in_a_row_.end() && found->second >= most;
    }
    void record(const void* production, bool is_kept) {
        if (is_kept) {
            in_a_row_.erase(production);
        } else {
            ++in_a_row_[production];
        }
    }

  private:
    static constexpr int most = 2;
    std::map<const void*, int> in_a_row_;
};

class Builder {
  public:
    Builder(Random& source, Policy drawn);

    /// Generates the program. It is not checked yet.
    syntax::Program program();

    Random& random;
    const Policy policy;
    Context context;
    std::array<std::string, exception_count> exceptions;

    /// Calls `make` with `inner` as the context, and then restores the context.
    template <typename Make>
    auto within(const Context& inner, Make&& make) {
        struct Restore {
            Context& context;
            Context outer;
            ~Restore() { context = outer; }
        } restore{context, std::exchange(context, inner)};
        return make();
    }

    // Expressions: builder_expressions.cpp
    Expr expression(const Sort& wanted, ValueUse use = ValueUse::Used);
    /// A leaf, or an expression with one level less of depth.
    Expr operand(const Sort& wanted, ValueUse use = ValueUse::Used);
    /// An operand that may stand at this position in `outer`.
    Expr operand_of(Feature outer, int position, const Sort& wanted);
    Expr leaf(const Sort& wanted);
    Expr literal(Range wanted);
    Expr operation(BinaryOp op, const Sort& left, const Sort& right);
    /// A number that is zero about half of the time.
    Expr condition();
    /// A condition that may stand in a statement of this kind.
    Expr condition_of(Feature statement);
    /// An expression that is evaluated for its side effect.
    Expr effect();
    /// A place whose every value fits `wanted`.
    std::optional<Place> place(const Sort& wanted);
    /// `a[i]` or `*p` in some array of these elements.
    Expr element(const Sort* element_sort);
    Sort draw_sort();
    Range draw_range();
    Array draw_array(const Sort* element_sort = &any_number);
    const Sort* keep(const Sort& sort) { return &sorts_.emplace_back(sort); }

    // Variables: builder_variables.cpp
    /// A random variable among those that are visible, readable and `suitable`.
    template <typename Suitable>
    Variable* find_variable(Suitable&& suitable);
    Variable& new_global(const Sort& sort);
    /// Declares a local in the open block, with the value that `initial` makes.
    Variable& new_local(const Sort& sort, const std::function<Expr()>& initial,
                        Variable::Use use = Variable::Use::ReadAndWrite);
    Variable& new_local(const Sort& sort);
    Variable& new_array(const Array& array);
    /// Brings a parameter or a handler's variable into scope.
    Variable& bind(const Sort& sort, Variable::Use use = Variable::Use::ReadAndWrite);
    [[nodiscard]] bool is_hidden(std::string_view name, std::size_t from_local = 0) const {
        for (const std::size_t at : frame_->shadows) {
            if (at >= from_local && frame_->locals[at].name == name) return true;
        }
        return false;
    }

    // Statements: builder_statements.cpp
    void emit(Stmt statement) { frame().block->statements.push_back(std::move(statement)); }
    void emit_statements(int count);
    /// Emits what the production makes, if that has no avoided feature.
    void emit_jump(MaybeStmt (*make)(Builder&));
    /// A block of what `fill` emits. The values of its variables are output before it ends.
    Stmt block(const std::function<void()>& fill);
    /// The body of a compound statement.
    Stmt body();
    /// Sends the values of the locals from this position on to the output or the final memory.
    void output_locals(std::size_t from);
    Stmt output(std::vector<Expr> values);
    /// Ends the scope of the locals from this position on.
    void forget_locals(std::size_t from);
    [[nodiscard]] bool has_room() const { return statements_left_ > 0 && context.nesting > 0; }

    // Functions: builder_functions.cpp
    Frame& frame() { return *frame_; }
    /// A call, direct or through a variable, whose result fits `result` if that is given.
    MaybeExpr call(const std::optional<Sort>& result);
    Expr call_of(syntax::Name callee, const Signature& signature);
    /// A function of exactly this signature.
    syntax::Name function_with(Signature* signature);
    Signature* draw_signature(const std::optional<Sort>& result);
    [[nodiscard]] bool may_call(const Signature& signature) const;
    /// Adds a function that a production wrote whole.
    std::string add_function(const std::vector<std::string>& parameters, std::vector<Stmt> body);

    // Avoiding features: builder_avoiding.cpp
    [[nodiscard]] bool is_avoided(const Expr& expression, ValueUse use = ValueUse::Used) const {
        return is_avoiding_ && has_any_feature(expression, use, policy.avoided);
    }
    [[nodiscard]] bool is_avoided(const Stmt& statement, std::optional<Feature> around = {}) const {
        return is_avoiding_ && has_any_feature(statement, around, policy.avoided);
    }
    /// Whether the function can have one more local without reaching an avoided count.
    [[nodiscard]] bool may_declare_local() const;
    [[nodiscard]] bool may_add_global_array() const;

  private:
    /// How much of each growing list there was at some moment.
    struct Checkpoint {
        struct List {
            std::size_t items = 0;
            /// The declarators of the last item, to which a later variable may be added.
            std::size_t declarators = 0;
        };
        List statements;
        List declarations;
        List global_items;
        std::size_t locals = 0;
        std::size_t declared = 0;
        std::size_t globals = 0;
        std::size_t functions = 0;
        std::size_t function_items = 0;
        std::size_t setup = 0;
        bool has_checksum = false;
    };
    [[nodiscard]] Checkpoint checkpoint() const;
    /// Whether the code that was added to the program since then has an avoided feature.
    [[nodiscard]] bool is_avoided_since(const Checkpoint& start) const;
    void roll_back(const Checkpoint& start);
    /// Gives what `make` makes, unless it has an avoided feature.
    template <typename Make>
    MaybeExpr unless_avoided(ValueUse use, const Make& make) {
        if (!is_avoiding_) return make();
        const Checkpoint start = checkpoint();
        MaybeExpr made = make();
        if (made && !is_avoided(*made, use) && !is_avoided_since(start)) return made;
        roll_back(start);
        return std::nullopt;
    }
    /// Keeps what `make` emits, unless it has an avoided feature. Returns whether it was kept.
    bool emit_unless_avoided(const std::function<void()>& make);
    [[nodiscard]] bool may_recurse() const;
    [[nodiscard]] bool may_shadow_name(const std::string& name) const;

    /// Gives what the production makes, unless it has an avoided feature.
    template <typename Row, typename Wanted>
    MaybeExpr produce(const Row& production, const Wanted& wanted, ValueUse use);
    struct LocalName {
        std::string text;
        bool is_fresh = true;
    };
    LocalName local_name(bool may_shadow);
    Variable& new_global_as_local(const Sort& sort, const std::function<Expr()>& initial,
                                  Variable::Use use);
    Variable& push_local(LocalName name, const Sort& sort, Variable::Use use,
                         syntax::Binding::Kind kind = syntax::Binding::Kind::Local);
    void fill_array(const Variable& variable, const Array& array);
    KnownFunction new_function(Signature* signature, bool recursive);
    syntax::Function function_body(std::string name, Frame& frame, Escapes escapes,
                                   const std::function<void()>& fill);
    void fill_function(const std::optional<Sort>& result);
    void fill_main();

    const bool is_avoiding_;
    Strikes strikes_;
    Names names_;
    Frame* frame_ = nullptr;
    int statements_left_ = 0;
    int functions_left_ = 0;
    /// How many more statements may be made again after they were taken back. This bounds the work
    /// that avoiding wastes.
    int retries_left_ = 0;
    std::deque<Sort> sorts_;
    std::deque<Signature> signatures_;
    std::deque<Variable> globals_;
    std::vector<KnownFunction> functions_;
    std::optional<Variable> checksum_;
    std::vector<syntax::Item> global_items_;
    std::vector<syntax::Function> function_items_;
    /// What `main` does first, to give the globals their values.
    Frame::OpenBlock setup_;
};

template <typename Suitable>
Variable* Builder::find_variable(Suitable&& suitable) {
    if (context.constant) return nullptr;
    const std::size_t locals = frame_->locals.size();
    const std::size_t count = locals + globals_.size();
    std::size_t at = random.below(count);
    for (std::size_t tried = 0; tried < count; ++tried, at = at + 1 == count ? 0 : at + 1) {
        Variable& variable = at < locals ? frame_->locals[at] : globals_[at - locals];
        if (variable.use != Variable::Use::None && suitable(variable) &&
            !is_hidden(variable.name, at < locals ? at + 1 : 0)) {
            return &variable;
        }
    }
    return nullptr;
}

/// A call whose callee is marked as the library's, so that its features are right before `check`.
inline Expr library_call(std::string function, std::vector<Expr> arguments) {
    return build::expr(syntax::Call{{std::move(function), {syntax::Binding::Kind::Library}},
                                    std::move(arguments)});
}

}  // namespace pmc::gen
