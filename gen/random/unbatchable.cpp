#include "gen/random/unbatchable.hpp"

#include <algorithm>

#include "gen/features/features.hpp"
#include "gen/features/run_alone.hpp"
#include "syntax/build.hpp"
#include "syntax/check.hpp"
#include "syntax/print.hpp"
#include "syntax/walk.hpp"

namespace pmc::gen {
namespace {

/// The program must have the function.
syntax::Function& function_named(syntax::Program& program, std::string_view name) {
    const auto has_the_name = [&](const syntax::Item& item) {
        const auto* function = std::get_if<syntax::Function>(&item);
        return function != nullptr && function->name == name;
    };
    return std::get<syntax::Function>(*std::ranges::find_if(program.items, has_the_name));
}

std::vector<syntax::Stmt>& statements_of_main(syntax::Program& program) {
    return function_named(program, "main").body.as<syntax::Block>()->statements;
}

syntax::Stmt printing_number(syntax::Expr value) {
    using namespace syntax::build;
    return evaluate(call("printf", list(string("%ld\n"), std::move(value))));
}

/// The first place in a block at which every dialect allows a statement.
auto after_plain_declarations(std::vector<syntax::Stmt>& statements) {
    return std::ranges::find_if(statements, [](const syntax::Stmt& statement) {
        const auto* declaration = statement.as<syntax::Declaration>();
        return declaration == nullptr || has_initialiser(*declaration);
    });
}

/// Many blocks of `main` begin with a call of `main`, which returns at once when it is nested.
void call_main(syntax::Program& program, Random& random) {
    using namespace syntax::build;
    constexpr int chance_of_a_call = 60;
    // The builder numbers its names from 1.
    const std::string has_started = "g0";
    syntax::Function& main = function_named(program, "main");
    const std::vector<syntax::Expr> arguments(main.parameters.size(), number(0));
    syntax::walk(main.body, [&](syntax::Stmt& statement) {
        auto* const block = statement.as<syntax::Block>();
        if (block == nullptr || (&statement != &main.body && !random.percent(chance_of_a_call)))
            return;
        block->statements.insert(after_plain_declarations(block->statements),
                                 printing_number(call("main", arguments)));
    });
    std::vector<syntax::Stmt>& statements = statements_of_main(program);
    const auto start = statements.insert(after_plain_declarations(statements),
                                         evaluate(assign(name(has_started), number(7))));
    statements.insert(start, stmt(syntax::If{name(has_started), returning(name(has_started))}));
    program.items.insert(program.items.begin(),
                         syntax::Declaration{{}, list(syntax::Declarator{{has_started}})});
}

/// Gives a function a name that the observing code needs. Returns false if there is none to rename,
/// or if the program has a use for the name.
bool take_observer_name(syntax::Program& program, Random& random) {
    const std::string taken(random.pick(observer_names));
    const std::string old = random.pick(program.functions())->name;
    if (old == "main" || syntax::print(program).find(taken) != std::string::npos) return false;
    function_named(program, old).name = taken;
    syntax::walk(program, [&](syntax::Expr& node) {
        syntax::Name* const name = syntax::name_in(node);
        if (name != nullptr && name->binding.kind == syntax::Binding::Kind::Function &&
            name->text == old)
            name->text = taken;
    });
    return true;
}

/// The builder ends `main` with `return e;`, and this calls `exit(e)` in its place.
void end_by_exit(syntax::Program& program) {
    using namespace syntax::build;
    syntax::Stmt& last = statements_of_main(program).back();
    last = evaluate(call("exit", list(std::move(*last.as<syntax::Return>()->value))));
}

}  // namespace

syntax::Program made_unbatchable(syntax::Program program, syntax::Dialect dialect, Random& random) {
    const std::size_t kind = random.below(3);
    const bool may_hide_main = feature_set_of(program).contains(Feature::ShadowsFunction);
    if (kind == 0 && !may_hide_main) {
        call_main(program, random);
    } else if (kind != 1 || !take_observer_name(program, random)) {
        end_by_exit(program);
    }
    syntax::check(program, dialect);
    return program;
}

}  // namespace pmc::gen
