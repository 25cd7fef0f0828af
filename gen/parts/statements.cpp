// The replacements of ±C's statements, declarations and functions.

#include <fmt/format.h>

#include "gen/parts/site.hpp"
#include "gen/random/names.hpp"
#include "support/match.hpp"
#include "support/text/text.hpp"
#include "syntax/walk.hpp"

namespace pmc::gen::parts {
namespace {

using namespace syntax;

/// Gives every use of the name another text.
Edit uses_as(const Site& site, const Name& declared, const std::string& text) {
    Edit edit;
    const auto change = [&](const Expr& expression) {
        const Name* const name = name_in(expression);
        if (name == nullptr || name->binding.kind != declared.binding.kind ||
            name->binding.index != declared.binding.index)
            return;
        const std::uint32_t start = expression.span.begin;
        edit.push_back({{start, start + static_cast<std::uint32_t>(name->text.size())}, text});
    };
    if (declared.binding.kind == Binding::Kind::Local) {
        walk(site.function->body, change);
    } else {
        walk(site.program, change);
    }
    return edit;
}

std::size_t declarations_of(const syntax::Program& program, const std::string& name) {
    std::size_t count = 0;
    const auto note = [&](const std::string& declared) { count += declared == name ? 1U : 0U; };
    for (const Declarator* global : program.globals()) note(global->name.text);
    for (const Function* function : program.functions()) {
        note(function->name);
        for (const Parameter& parameter : function->parameters)
            note(parameter.declarator.name.text);
    }
    walk(program, [&](const Stmt& statement) {
        if (const auto* locals = statement.as<Declaration>()) {
            for (const Declarator& local : locals->declarators) note(local.name.text);
        } else if (const auto* attempt = statement.as<Try>()) {
            for (const Handler& handler : attempt->handlers)
                note(handler.variable.value_or(Name()).text);
        }
    });
    return count;
}

/// Does nothing unless the name is unusual, or is declared more than once.
void offer_a_new_name(const Site& site, const Name& name, Span span, Part& part) {
    const NameClass name_class = classify_name(name.text);
    const bool is_repeated = declarations_of(site.program, name.text) > 1;
    if (name_class == NameClass::Plain && !is_repeated) return;
    const bool hides =
        name.binding.kind == Binding::Kind::Local &&
        (is_repeated || name_class == NameClass::Library || name_class == NameClass::Predefined);
    const std::string& plain =
        name.binding.kind == Binding::Kind::Function ? site.new_function : site.new_variable;
    Edit edit = uses_as(site, name, plain);
    edit.push_back({span, plain});
    site.offer(part, hides ? Kind::Unhiding : Kind::Respelling, name.text, std::move(edit));
}

void offer_other_storage(const Site& site, const Declarator& variable, Part& part) {
    const std::string& name = variable.name.text;
    const std::string value =
        variable.initialiser ? std::string(site.text(variable.initialiser->span)) : "";
    if (site.function != nullptr) {
        const std::string setting = value.empty() ? "" : fmt::format("{} = ({});", name, value);
        site.offer(part, Kind::Storage, "global",
                   {at_top("int " + name + ";"), {part.span, setting}});
        return;
    }
    for (const Function* function : site.program.functions()) {
        if (function->name != "main") continue;
        Site in_main = site;
        in_main.function = function;
        site.offer(
            part, Kind::Storage, "local",
            {{part.span, ""},
             in_main.declare_local(name),
             in_main.run_first(fmt::format("{} = ({});", name, value.empty() ? "0" : value))});
    }
}

void offer_other_keywords(const Site& site, const Stmt& statement, Part& part) {
    const auto other = [&](std::string_view keyword, std::string code) {
        site.offer(part, Kind::Operator, keyword, {{statement.span, std::move(code)}});
    };
    const auto loops = [&](std::string_view start, std::string_view condition,
                           std::string_view body) {
        if (!statement.is<While>())
            other("while", fmt::format("{{ {} while ({}) {} }}", start, condition, body));
        if (!statement.is<For>()) other("for", fmt::format("for (; {};) {}", condition, body));
        if (!statement.is<DoWhile>())
            other("do", fmt::format("{{ {} do {} while ({}); }}", start, body, condition));
    };
    const auto jumps = [&] {
        if (!statement.is<Break>()) other("break", "break;");
        if (!statement.is<Continue>()) other("continue", "continue;");
        if (!statement.is<Return>()) other("return", "return 7;");
    };
    const auto text = [&](const auto& node) { return site.text(node.span); };
    match(
        statement.node(),
        [&](const While& loop) { loops("", text(loop.condition), text(loop.body)); },
        [&](const DoWhile& loop) { loops("", text(loop.condition), text(loop.body)); },
        [&](const For& loop) {
            loops(text(loop.start), loop.condition ? text(*loop.condition) : "1",
                  fmt::format("{{ {} {}; }}", text(loop.body), loop.step ? text(*loop.step) : ""));
        },
        [&](const Break&) { jumps(); }, [&](const Continue&) { jumps(); },
        [&](const Return&) { jumps(); },
        [&](const Try& attempt) {
            for (const Handler& handler : attempt.handlers) {
                if (handler.exception == wildcard)
                    site.offer(part, Kind::Respelling, "named", {{handler.span, "catch (Z)"}});
            }
        },
        [](const auto&) {});
}

}  // namespace

void offer_for_statement(const Site& site, const Stmt& statement, Part& part) {
    for (const std::string_view other : {"putchar(66);", "return 7;", R"(printf("%ld", 5);)"}) {
        // What replaces a `return` must leave the function too.
        const bool needs_return = statement.is<Return>() && !other.starts_with("return");
        site.offer(part, Kind::Statement, other,
                   {{statement.span, needs_return ? fmt::format("{{ {} return 0; }}", other)
                                                  : std::string(other)}});
        if (other == site.text(statement.span)) part.replacements.pop_back();
    }
    offer_other_keywords(site, statement, part);
}

void offer_for_declaration(const Site& site, const Declaration& declaration, Part& part) {
    if (declaration.declarators.empty()) return;
    Edit apart;
    for (const Declarator& variable : declaration.declarators) {
        offer_a_new_name(site, variable.name, variable.span, part);
        const std::size_t comma = site.program.source->main_text().rfind(',', variable.span.begin);
        if (&variable != &declaration.declarators.front())
            apart.push_back({{static_cast<std::uint32_t>(comma), variable.span.begin}, "; int "});
    }
    if (apart.empty()) {
        offer_other_storage(site, declaration.declarators.front(), part);
    } else {
        site.offer(part, Kind::Respelling, "apart", std::move(apart));
    }
    if (declaration.type.base != Type::Base::Int || declaration.type.stars > 0) {
        site.offer(part, Kind::Respelling, "int",
                   {{{part.span.begin, declaration.declarators.front().span.begin}, "int "}});
    }
}

void offer_for_function(const Site& site, Part& part) {
    const Function& function = *site.function;
    const std::vector<const Function*> functions = site.program.functions();
    const auto index =
        static_cast<std::uint32_t>(std::ranges::find(functions, &function) - functions.begin());
    if (function.name != "main")
        offer_a_new_name(site, {function.name, {Binding::Kind::Function, index}}, function.span,
                         part);
    const std::vector<Stmt>& body = function.body.as<Block>()->statements;
    if (body.empty() || !(body.back().is<Return>() || body.back().is<Throw>())) {
        const std::uint32_t brace = function.body.span.end - 1;
        site.offer(part, Kind::Respelling, "return", {{{brace, brace}, " return 0; "}});
    }
    for (const Parameter& parameter : function.parameters) {
        offer_a_new_name(site, parameter.declarator.name, parameter.declarator.span, part);
    }
}

}  // namespace pmc::gen::parts
