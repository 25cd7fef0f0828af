#include "gen/features/run_alone.hpp"

#include <algorithm>

#include "gen/features/name_features.hpp"
#include "syntax/walk.hpp"

namespace pmc::gen {
namespace {

bool is_observer_name(std::string_view name) {
    return std::ranges::count(observer_names, name) > 0;
}

bool tests_its_start_or_end(const syntax::Function& main) {
    constexpr std::uint32_t argv_slot = 1;
    bool reads_argv = false;
    if (main.parameters.size() > argv_slot) {
        syntax::walk(main.body, [&](const syntax::Expr& node) {
            const auto* name = node.as<syntax::Name>();
            if (name != nullptr && name->binding.kind == syntax::Binding::Kind::Local &&
                name->binding.index == argv_slot)
                reads_argv = true;
        });
    }
    return reads_argv || may_fall_off_end(main);
}

}  // namespace

bool must_run_alone(const syntax::Program& program) {
    for (const syntax::Declarator* global : program.globals()) {
        if (is_observer_name(global->name.text)) return true;
    }
    for (const syntax::Function* function : program.functions()) {
        if (is_observer_name(function->name)) return true;
        if (function->name == "main" && tests_its_start_or_end(*function)) return true;
    }
    bool names_main = false;
    syntax::walk(program, [&](const syntax::Expr& node) {
        const syntax::Name* const name = syntax::name_in(node);
        if (name != nullptr && name->binding.kind == syntax::Binding::Kind::Function &&
            name->text == "main")
            names_main = true;
    });
    return names_main;
}

}  // namespace pmc::gen
