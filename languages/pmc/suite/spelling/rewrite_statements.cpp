// The rewrites of statements and declarations: moving variables between `main` and the top level,
// exchanging `for` and `while`, changing how `main` ends, and adding the support code.
#include <algorithm>
#include <set>

#include "languages/pmc/suite/spelling/rewrites.hpp"
#include "syntax/build.hpp"
#include "syntax/parse.hpp"
#include "syntax/walk.hpp"

namespace pmc::languages::plus_minus_c::suite {
namespace {

using syntax::Declaration;
using syntax::Stmt;
using Names = std::set<std::string>;

/// Collects the names of the variables and functions that the code refers to.
void collect_names(const auto& code, Names& names) {
    walk(code, [&](const syntax::Expr& node) {
        if (const syntax::Name* name = name_in(node)) names.insert(name->text);
    });
}

/// Returns the variable's name, if the declaration has just one variable and no initialiser.
std::optional<std::string> plain_variable_of(const Declaration* declaration) {
    if (declaration == nullptr || declaration->declarators.size() != 1 ||
        declaration->declarators.front().initialiser) {
        return std::nullopt;
    }
    return declaration->declarators.front().name.text;
}

/// Returns the names that cannot move into or out of `main` without changing what another function
/// sees.
Names names_outside_main(const syntax::Program& program) {
    Names names;
    for (const syntax::Function* function : program.functions()) {
        names.insert(function->name);
        if (function->name != "main") collect_names(function->body, names);
    }
    return names;
}

std::vector<Stmt>& statements_of(syntax::Function& function) {
    return function.body.as<syntax::Block>()->statements;
}

void make_locals_global(syntax::Program& program) {
    Names taken = names_outside_main(program);
    for (const syntax::Declarator* global : program.globals()) taken.insert(global->name.text);
    std::vector<syntax::Item> globals;
    std::erase_if(statements_of(main_of(program)), [&](const Stmt& statement) {
        const auto name = plain_variable_of(statement.as<Declaration>());
        if (!name || !taken.insert(*name).second) return false;
        globals.emplace_back(*statement.as<Declaration>());
        return true;
    });
    program.items.insert(program.items.begin(), globals.begin(), globals.end());
}

void make_globals_local(syntax::Program& program) {
    namespace build = syntax::build;
    Names taken = names_outside_main(program);
    for (const Stmt& statement : statements_of(main_of(program))) {
        const auto* locals = statement.as<Declaration>();
        if (locals == nullptr) continue;
        for (const syntax::Declarator& local : locals->declarators) taken.insert(local.name.text);
    }
    std::vector<Stmt> start;
    std::erase_if(program.items, [&](const syntax::Item& item) {
        const auto name = plain_variable_of(std::get_if<Declaration>(&item));
        if (!name || taken.contains(*name)) return false;
        start.insert(start.begin(), build::declare(*name));
        start.push_back(build::evaluate(build::assign(build::name(*name), build::number(0))));
        return true;
    });
    insert_at_start(main_of(program), std::move(start));
}

bool holds_continue(const Stmt& body) {
    bool found = false;
    walk(body, [&](const Stmt& node) { found = found || node.is<syntax::Continue>(); });
    return found;
}

Stmt as_while(syntax::For loop) {
    namespace build = syntax::build;
    std::vector<Stmt> turn = build::list(std::move(loop.body));
    if (loop.step) turn.push_back(build::evaluate(std::move(*loop.step)));
    syntax::While repeat{loop.condition ? std::move(*loop.condition) : build::number(1),
                         build::block(std::move(turn))};
    return build::block(build::list(std::move(loop.start), build::stmt(std::move(repeat))));
}

Stmt as_for(syntax::While loop) {
    namespace build = syntax::build;
    return build::stmt(syntax::For{build::stmt(syntax::Evaluate{}), std::move(loop.condition),
                                   std::nullopt, std::move(loop.body)});
}

/// Calls `rewrite` with each `return e;` of `main`, and its `e`.
void rewrite_returns_of_main(syntax::Program& program, const auto& rewrite) {
    walk(main_of(program).body, [&](Stmt& node) {
        auto* result = node.as<syntax::Return>();
        if (result != nullptr && result->value) rewrite(node, std::move(*result->value));
    });
}

}  // namespace

syntax::Function& main_of(syntax::Program& program) {
    return std::get<syntax::Function>(
        *std::ranges::find_if(program.items, [](const syntax::Item& item) {
            const auto* function = std::get_if<syntax::Function>(&item);
            return function != nullptr && function->name == "main";
        }));
}

void insert_at_start(syntax::Function& function, std::vector<Stmt> statements) {
    std::vector<Stmt>& body = statements_of(function);
    const auto place = std::ranges::find_if(body, [](const Stmt& statement) {
        const auto* locals = statement.as<Declaration>();
        return locals == nullptr ||
               std::ranges::any_of(locals->declarators, [](const syntax::Declarator& local) {
                   return local.initialiser.has_value();
               });
    });
    body.insert(place, std::move_iterator(statements.begin()),
                std::move_iterator(statements.end()));
}

void replace_loops(syntax::Program& program, const Style& style, const Features& kept) {
    if (kept.contains("while") || kept.contains("for")) return;
    walk(program, [&](Stmt& node) {
        if (auto* counting = node.as<syntax::For>()) {
            if (style.loops == Loops::While && !holds_continue(counting->body))
                node = as_while(std::move(*counting));
        } else if (auto* plain = node.as<syntax::While>()) {
            if (style.loops == Loops::For) node = as_for(std::move(*plain));
        }
    });
}

void move_variables(syntax::Program& program, const Style& style, const Features& kept) {
    if (style.storage == Storage::Globals && !kept.contains("local")) make_locals_global(program);
    if (style.storage == Storage::Locals && !kept.contains("global")) make_globals_local(program);
}

void return_checksum(syntax::Program& program, std::int64_t expected) {
    namespace build = syntax::build;
    rewrite_returns_of_main(program, [&](Stmt& node, syntax::Expr value) {
        node = build::returning(
            build::call("status_for", build::list(std::move(value), build::number(expected))));
    });
}

void replace_main_exit(syntax::Program& program, const Style& style, const Features& kept) {
    namespace build = syntax::build;
    if (style.main_exit != MainExit::CallExit || kept.contains("status")) return;
    rewrite_returns_of_main(program, [](Stmt& node, syntax::Expr value) {
        node = build::evaluate(build::call("exit", build::list(std::move(value))));
    });
}

void add_support_code(syntax::Program& program) {
    static const std::vector<syntax::Item> support = [] {
        auto items = syntax::parse(std::string(support_code()) + "int main() { return 0; }").items;
        items.pop_back();
        // Each item uses only those above it, so one pass from the last finds all that is needed.
        std::ranges::reverse(items);
        return items;
    }();
    Names used;
    collect_names(program, used);
    for (const syntax::Item& item : support) {
        const auto* function = std::get_if<syntax::Function>(&item);
        const std::string& name = function != nullptr
                                      ? function->name
                                      : std::get<Declaration>(item).declarators.front().name.text;
        if (!used.contains(name)) continue;
        if (function != nullptr) collect_names(function->body, used);
        program.items.insert(program.items.begin(), item);
    }
}

}  // namespace pmc::languages::plus_minus_c::suite
