#include "gen/tree_program.hpp"

#include "gen/features/bug_signature.hpp"
#include "gen/features/features.hpp"
#include "gen/features/run_alone.hpp"
#include "gen/parts/parts.hpp"
#include "gen/reduce/reduce.hpp"
#include "oracle/libc/libc.hpp"
#include "oracle/oracle.hpp"
#include "syntax/print.hpp"
#include "syntax/refusable.hpp"
#include "syntax/walk.hpp"

namespace pmc::gen {
namespace {

/// A compiler that knows the library's prototypes may refuse a call with the wrong number of
/// arguments, even if the call never runs.
std::optional<Note> first_miscounted_library_call(const syntax::Program& program) {
    std::optional<Note> first;
    syntax::walk(program, [&](const syntax::Expr& node) {
        const auto* call = node.as<syntax::Call>();
        if (first || call == nullptr || call->callee.binding.kind != syntax::Binding::Kind::Library)
            return;
        const auto* function = oracle::find_libc_function(call->callee.text);
        if (function != nullptr && !function->takes(call->arguments.size()))
            first = Note{"a call with the wrong number of arguments", node.span};
    });
    return first;
}

}  // namespace

std::string TreeProgram::text() const {
    if (!tree_.source || !tree_.source_is_portable) return syntax::print(tree_);
    std::string written(tree_.source->main_text());
    if (!written.ends_with('\n')) written += '\n';
    return written;
}

std::size_t TreeProgram::lines() const { return syntax::printed_lines(tree_); }

ProgramPtr TreeProgram::without_source() const {
    auto copy = gen::without_source(tree_, dialect_);
    return copy ? std::make_shared<TreeProgram>(std::move(*copy), dialect_) : nullptr;
}

Evaluation TreeProgram::evaluate(const RunOptions& options) const {
    Evaluation evaluation = oracle::evaluate(tree_, options);
    evaluation.printed_live = options.host == HostAccess::Live;
    return evaluation;
}

std::optional<Note> TreeProgram::refusable() const {
    if (auto construct = syntax::first_refusable(tree_, dialect_)) return construct;
    return first_miscounted_library_call(tree_);
}

Features TreeProgram::features() const { return features_of(tree_); }
Features TreeProgram::bug_signature() const { return bug_signature_of(tree_); }
bool TreeProgram::must_run_alone() const { return gen::must_run_alone(tree_); }
std::vector<Part> TreeProgram::parts() const { return parts_of(tree_, dialect_); }
Complexity TreeProgram::complexity() const { return complexity_of(tree_); }
std::size_t TreeProgram::reducer_count() const { return gen::reducer_count(); }
ReducerTier TreeProgram::reducer_tier(std::size_t reducer) const {
    return gen::reducer_tier(reducer);
}

ProgramPtr TreeProgram::as_dead_code() const {
    return std::make_shared<TreeProgram>(gen::as_dead_code(tree_, dialect_), dialect_);
}

ProgramPtr TreeProgram::reduce(std::size_t reducer, Sites& sites, const RunOptions& options) const {
    auto reduced = gen::reduce(tree_, dialect_, reducer, sites, options);
    return reduced ? std::make_shared<TreeProgram>(std::move(*reduced), dialect_) : nullptr;
}

}  // namespace pmc::gen
