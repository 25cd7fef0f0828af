// Reducers of statements.

#include "gen/reduce/reducers.hpp"
#include "syntax/print.hpp"

namespace pmc::gen::reducers {
namespace {

bool ends_function(const syntax::Program& program, const std::vector<Stmt>& list,
                   const Stmt& statement) {
    if (!statement.is<Return>() || &statement != &list.back()) return false;
    const auto functions = program.functions();
    return std::any_of(functions.begin(), functions.end(), [&](const Function* function) {
        return &function->body.as<Block>()->statements == &list;
    });
}

/// Offers each alternative as a site of its own, and takes the last one chosen.
void offer(Reduction& reduction, Stmt& statement, const std::vector<const Stmt*>& alternatives) {
    const Stmt* chosen = nullptr;
    for (const Stmt* alternative : alternatives) {
        if (reduction.take()) chosen = alternative;
    }
    if (chosen != nullptr) replace(statement, *chosen);
}

/// The values that the statement would throw then still reach the outside.
Stmt with_returns_for_throws(Stmt statement) {
    walk(statement, [](Stmt& node) {
        if (const auto* raise = node.as<Throw>()) replace(node, build::stmt(Return{raise->value}));
    });
    return statement;
}

template <typename T>
void drop_if_taken(Reduction& reduction, std::optional<T>& part) {
    if (part && reduction.take()) part.reset();
}

}  // namespace

bool ends_in_a_jump(const Function& function) {
    const auto& statements = function.body.as<Block>()->statements;
    return !statements.empty() && (statements.back().is<Return>() || statements.back().is<Throw>());
}

void drop_unexecuted(Reduction& reduction) {
    const oracle::Profile profile = reduction.profile();
    each_list(reduction.program, [&](std::vector<Stmt>& statements) {
        erase_chosen(statements, [&](const Stmt& statement) {
            return !profile.statements.contains(&statement) && !statement.is<Declaration>() &&
                   reduction.take();
        });
    });
}

/// Declarations are not sites, because `clean_up` drops them with their last use. Nor is a
/// function's final `return`, which can seldom be dropped.
void drop_statements(Reduction& reduction) {
    each_list(reduction.program, [&](std::vector<Stmt>& statements) {
        erase_chosen(statements, [&](const Stmt& statement) {
            return !statement.is<Declaration>() &&
                   !ends_function(reduction.program, statements, statement) && reduction.take();
        });
    });
}

void drop_clauses(Reduction& reduction) {
    each_function(reduction.program, [&](Function& function) {
        auto& statements = function.body.as<Block>()->statements;

        if (function.name == "main" || statements.empty()) return;
        if (statements.back().is<Return>() && reduction.take()) statements.pop_back();
    });
    walk_up(reduction.program, [&](Stmt& statement) {
        match(
            statement.node(), [&](If& branch) { drop_if_taken(reduction, branch.otherwise); },
            [&](For& loop) {
                drop_if_taken(reduction, loop.step);
                if (reduction.take()) loop.start = build::stmt(Evaluate{});
            },
            [&](Switch& choice) {
                erase_chosen(choice.arms, [&](const Arm&) { return reduction.take(); });
            },
            [&](Try& attempt) {
                erase_chosen(attempt.handlers, [&](const Handler&) { return reduction.take(); });
                drop_if_taken(reduction, attempt.finally);
                for (Handler& handler : attempt.handlers)
                    drop_if_taken(reduction, handler.variable);
            },
            [&](Declaration& locals) {
                for (Declarator& local : locals.declarators)
                    drop_if_taken(reduction, local.initialiser);
            },
            [](auto&) {});
    });
    for (Item& item : reduction.program.items) {
        if (auto* globals = std::get_if<Declaration>(&item)) {
            for (Declarator& global : globals->declarators)
                drop_if_taken(reduction, global.initialiser);
        }
    }
}

/// Replaces a compound statement with one of its parts.
void unwrap_statements(Reduction& reduction) {
    walk_up(reduction.program, [&](Stmt& statement) {
        if (statement.is<Block>() || statement.is<Declaration>() || statement.is<Evaluate>())
            return;
        std::vector<Stmt> made;
        std::vector<const Stmt*> parts;
        for_each_child(statement,
                       Overloaded{[&](const Expr& part) { made.push_back(build::evaluate(part)); },
                                  [&](const Stmt& part) {
                                      if (!statement.is<Switch>()) parts.push_back(&part);
                                  }});
        if (const auto* loop = statement.as<For>())
            made.push_back(build::block({loop->start, loop->body}));
        if (const auto* choice = statement.as<Switch>()) {
            for (const Arm& arm : choice->arms) {
                const auto end = std::find_if(arm.statements.begin(), arm.statements.end(),
                                              [](const Stmt& each) { return each.is<Break>(); });
                made.push_back(build::block({arm.statements.begin(), end}));
            }
        }
        if (const auto* attempt = statement.as<Try>()) {
            made.push_back(with_returns_for_throws(attempt->body));
            for (const Handler& handler : attempt->handlers) {
                if (!handler.binds()) continue;
                made.push_back(build::block(
                    {build::declare(handler.variable->text, build::number(1)), handler.body}));
            }
        }
        for (const Stmt& each : made) parts.insert(parts.begin(), &each);
        offer(reduction, statement, parts);
    });
}

/// Replaces a counting loop with its body, for one of the values that the counter had.
void keep_one_iteration(Reduction& reduction) {
    constexpr std::int64_t most_iterations = 16;
    const oracle::Profile profile = reduction.profile();
    walk_up(reduction.program, [&](Stmt& statement) {
        auto* const loop = statement.as<For>();
        if (loop == nullptr || !loop->step) return;
        const Expr* const counter = target_of(*loop->step);
        const auto seen = profile.expressions.find(&*loop->step);
        if (counter == nullptr || seen == profile.expressions.end()) return;
        const std::int64_t first = seen->second.first.value_or(0);
        const std::int64_t last = seen->second.last.value_or(0);
        std::optional<std::int64_t> chosen;
        std::int64_t value = std::min(first, last);
        for (std::int64_t tried = 0; tried < most_iterations; ++tried, ++value) {
            if (reduction.take()) chosen = value;
            if (value == std::max(first, last)) break;
        }
        if (!chosen) return;
        const Stmt setting = build::evaluate(build::assign(*counter, build::number(*chosen)));
        replace(statement, build::block({loop->start, setting, loop->body}));
    });
}

/// Removes the braces of a block that stands in a statement list or holds one statement.
void splice_blocks(Reduction& reduction) {
    each_list(reduction.program, [&](std::vector<Stmt>& statements) {
        std::vector<Stmt> spliced;
        for (Stmt& statement : statements) {
            auto* const block = statement.as<Block>();
            if (block != nullptr && reduction.take()) {
                std::move(block->statements.begin(), block->statements.end(),
                          std::back_inserter(spliced));
            } else {
                spliced.push_back(std::move(statement));
            }
        }
        statements = std::move(spliced);
    });
    walk_up(reduction.program, [&](Stmt& parent) {
        if (parent.is<Block>() || parent.is<Switch>()) return;
        for_each_child(parent, Overloaded{[](Expr&) {},
                                          [&](Stmt& body) {
                                              auto* const block = body.as<Block>();
                                              if (block == nullptr || block->statements.size() != 1)
                                                  return;
                                              if (reduction.take())
                                                  replace(body, block->statements[0]);
                                          }});
    });
}

/// Replaces a statement with a simpler statement of much the same meaning, or with one that only
/// shows that it ran.
void simplify_statements(Reduction& reduction) {
    using build::stmt;
    walk_up(reduction.program, [&](Stmt& statement) {
        std::vector<Stmt> made;
        match(
            statement.node(),
            [&](const While& loop) {
                made.push_back(stmt(If{loop.condition, loop.body}));
            },
            [&](const DoWhile& loop) {
                made.push_back(stmt(While{loop.condition, loop.body}));
            },
            [&](const For& loop) {
                Stmt body =
                    loop.step ? build::block({loop.body, build::evaluate(*loop.step)}) : loop.body;
                const Expr test = loop.condition ? *loop.condition : build::number(1);
                made.push_back(build::block({loop.start, stmt(While{test, body})}));
                made.push_back(stmt(While{test, std::move(body)}));
            },
            [&](const If& branch) {
                if (branch.otherwise) made.push_back(stmt(If{branch.condition, *branch.otherwise}));
            },
            [&](const Switch& choice) {
                for (std::size_t arm = 0; arm < choice.arms.size(); ++arm) {
                    Switch by_default{choice.subject,
                                      {{std::nullopt, choice.arms[arm].statements}}};
                    made.push_back(stmt(std::move(by_default)));
                }
            },
            [&](const Return& result) {
                const Stmt zero = build::returning(build::number(0));
                made.push_back(result.value ? build::block({build::evaluate(*result.value), zero})
                                            : zero);
            },
            [&](const Try& attempt) {
                if (attempt.finally)
                    made.push_back(build::block(
                        {stmt(Try{attempt.body, attempt.handlers}), *attempt.finally}));
            },
            [&](const Throw& raise) {
                if (!raise.value) made.push_back(stmt(Throw{raise.exception, build::number(0)}));
            },
            [](const auto&) {});
        const bool may_show_that_it_ran = !statement.is<Block>() && !statement.is<Declaration>();
        if (may_show_that_it_ran) {
            made.push_back(build::evaluate(build::call("putchar", {build::number('A')})));
            made.push_back(build::returning(build::number(1)));
            made.push_back(build::block());
        }
        std::vector<const Stmt*> alternatives;
        alternatives.reserve(made.size());
        for (const Stmt& each : made) alternatives.push_back(&each);
        offer(reduction, statement, alternatives);
    });
}

/// Returns or prints an intermediate value at once, and drops the rest of its statement list.
void return_early(Reduction& reduction) {
    // A long program would have too many sites if each value were offered at every level.
    constexpr std::size_t most_lines_for_hoisting = 24;
    const bool hoists = printed_lines(reduction.program) <= most_lines_for_hoisting;
    each_list(reduction.program, [&](std::vector<Stmt>& statements) {
        std::optional<std::pair<std::size_t, std::vector<Stmt>>> ending;
        for (std::size_t at = 0; at < statements.size(); ++at) {
            const auto consider = [&](Expr& value) {
                if (value.is<Number>()) return;
                if (!value.is<String>() && reduction.take() && !ending)
                    ending = {at, {build::returning(value)}};
                if (!reduction.take() || ending) return;
                Expr print = value.is<String>()
                                 ? build::call("puts", {value})
                                 : build::call("printf", {build::string("%ld"), value});
                ending = {at,
                          {build::evaluate(std::move(print)), build::returning(build::number(0))}};
            };
            for_each_child(statements[at],
                           Overloaded{[&](Stmt& part) {
                                          if (hoists) each_value(part, consider);
                                      },
                                      [&](Expr& part) { each_value(part, consider); }});
        }
        if (!ending) return;
        statements.resize(ending->first);
        statements.insert(statements.end(), ending->second.begin(), ending->second.end());
    });
}

}  // namespace pmc::gen::reducers
