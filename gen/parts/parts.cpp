#include "gen/parts/parts.hpp"

#include <map>

#include "gen/parts/site.hpp"
#include "support/match.hpp"
#include "syntax/operators.hpp"
#include "syntax/walk.hpp"

namespace pmc::gen {
namespace parts {
namespace {

using namespace syntax;

std::string unused_name(std::string_view text, char initial) {
    for (int number = 1;; ++number) {
        std::string name = initial + std::to_string(number);
        if (text.find(name) == std::string_view::npos) return name;
    }
}

const Expr* place_in(const Expr& parent) {
    if (const auto* assign = parent.as<Assign>()) return &assign->target;
    const auto* const unary = parent.as<Unary>();
    const bool takes_a_place =
        unary != nullptr && (is_increment(unary->op) || unary->op == UnaryOp::AddressOf);
    return takes_a_place ? &unary->operand : nullptr;
}

Part::Sort sort_of(const Stmt& statement) {
    if (statement.is<Block>()) return Part::Sort::Block;
    if (statement.is<Declaration>()) return Part::Sort::Declaration;
    const auto* const evaluate = statement.as<Evaluate>();
    const auto* const assign =
        evaluate != nullptr && evaluate->expression ? evaluate->expression->as<Assign>() : nullptr;
    return assign != nullptr && !assign->op && assign->target.is<Name>()
               ? Part::Sort::Initialisation
               : Part::Sort::Statement;
}

class PartWalker {
  public:
    explicit PartWalker(Site site) : site_(std::move(site)) {}

    std::vector<Part> all() && {
        for (const Item& item : site_.program.items) {
            if (const auto* globals = std::get_if<Declaration>(&item)) add_globals(*globals);
        }
        for (const Function* function : site_.program.functions()) add(*function);
        return std::move(parts_);
    }

  private:
    /// The tree has no span for an item. In a printed program, an item starts its line.
    [[nodiscard]] std::uint32_t start_of_item(Span name) const {
        const std::size_t before =
            site_.program.source->main_text().find_last_of("\n;}", name.begin);
        return before == std::string_view::npos ? 0 : static_cast<std::uint32_t>(before + 1);
    }

    void add_globals(const Declaration& globals) {
        if (globals.declarators.empty()) return;
        const Declarator& last = globals.declarators.back();
        const std::size_t end = site_.program.source->main_text().find(
            ';', last.initialiser ? last.initialiser->span.end : last.span.end);
        if (end == std::string_view::npos) return;
        add(globals,
            {start_of_item(globals.declarators.front().span), static_cast<std::uint32_t>(end + 1)});
        for (const Declarator& global : globals.declarators) {
            if (global.initialiser) add(*global.initialiser);
        }
    }

    void add(const Declaration& declaration, Span span) {
        offer_for_declaration(site_, declaration,
                              parts_.emplace_back(Part{Part::Sort::Declaration, span}));
        for (const Declarator& declarator : declaration.declarators)
            declarations_[declarator.name.text] = span;
    }

    void add(const Function& function) {
        site_.function = &function;
        if (function.name != "main" || !function.parameters.empty()) {
            // The statements of `main` stand by themselves.
            const Span span{start_of_item(function.span), function.name == "main"
                                                              ? function.body.span.begin
                                                              : function.body.span.end};
            offer_for_function(site_, parts_.emplace_back(Part{Part::Sort::Function, span}));
        }
        for (const Stmt& statement : function.body.as<Block>()->statements) add(statement);
    }

    void add(const Stmt& statement) {
        const Part::Sort sort = sort_of(statement);
        if (const auto* declaration = statement.as<Declaration>()) {
            add(*declaration, statement.span);
        } else {
            offer_for_statement(site_, statement, parts_.emplace_back(Part{sort, statement.span}));
        }
        if (const auto* choice = statement.as<Switch>()) {
            for (const Arm& arm : choice->arms) add_label(arm);
        }
        for_each_child(statement, Overloaded{[&](const Stmt& child) { add(child); },
                                             [&](const Expr& child) {
                                                 site_.statement = &statement;
                                                 if (sort != Part::Sort::Initialisation)
                                                     return add(child);
                                                 add_operands(child);
                                             }});
    }

    void add_label(const Arm& arm) {
        constexpr std::string_view keyword = "case ";
        if (!arm.label || !site_.text(arm.span).starts_with(keyword)) return;
        const Span span{arm.span.begin + std::uint32_t{keyword.size()}, arm.span.end - 1};
        Part& part = parts_.emplace_back(
            Part{.sort = Part::Sort::Number, .span = span, .value = arm.label->value});
        for (const std::int64_t other : other_values(arm.label->value)) {
            const std::string text = std::to_string(other);
            site_.offer(part, Kind::Value, text, {{span, text}}).value = other;
        }
    }

    [[nodiscard]] Part part_for(const Expr& expression) const {
        Part part{.span = expression.span, .value = literal_value(expression)};
        if (part.value) part.sort = Part::Sort::Number;
        if (expression.is<String>()) part.sort = Part::Sort::String;
        const auto* const name = expression.as<Name>();
        if (name == nullptr) return part;
        const auto [kind, index] = name->binding;
        if (kind == Binding::Kind::Local && index < site_.function->parameters.size()) {
            part.sort = Part::Sort::Parameter;
        } else if (kind == Binding::Kind::Local || kind == Binding::Kind::Global) {
            part.sort = Part::Sort::Variable;
            part.noun = kind == Binding::Kind::Local ? "local variable" : "global variable";
            if (const auto found = declarations_.find(name->text); found != declarations_.end())
                part.declaration = found->second;
        }
        return part;
    }

    void add(const Expr& expression) {
        offer_for_value(site_, expression, parts_.emplace_back(part_for(expression)));
        if (!literal_value(expression)) add_operands(expression);
    }

    void add_operands(const Expr& expression) {
        for_each_child(expression, [&](const Expr& child) {
            if (&child != place_in(expression)) return add(child);
            offer_for_place(site_, child, parts_.emplace_back(part_for(child)));
            add_operands(child);
        });
    }

    Site site_;
    /// The latest declaration of each name.
    std::map<std::string, Span> declarations_;
    std::vector<Part> parts_;
};

}  // namespace

Replacement& Site::offer(Part& part, Kind kind, std::string_view label, Edit edit) const {
    return part.replacements.emplace_back(Replacement{
        kind, std::string(label), edited(program.source->main_text(), std::move(edit))});
}

Change Site::declare_local(std::string_view name) const {
    const std::uint32_t inside = function->body.span.begin + 1;
    return {{inside, inside}, " int " + std::string(name) + ";"};
}

Change Site::run_first(std::string_view code) const {
    std::uint32_t at = function->body.span.begin + 1;
    for (const Stmt& each : function->body.as<Block>()->statements) {
        if (dialect == Dialect::Pmc || !each.is<Declaration>()) break;
        at = each.span.end;
    }
    return {{at, at}, " " + std::string(code)};
}

std::optional<std::int64_t> literal_value(const Expr& expression) {
    if (const auto* number = expression.as<Number>()) return number->value;
    const auto* const unary = expression.as<Unary>();
    const auto* const negated =
        unary != nullptr && unary->op == UnaryOp::Minus ? unary->operand.as<Number>() : nullptr;
    return negated != nullptr && negated->value > 0 ? std::optional(-negated->value) : std::nullopt;
}

}  // namespace parts

std::vector<Part> parts_of(const syntax::Program& program, syntax::Dialect dialect) {
    // A macro gives several nodes one span, and an included file is not in the text.
    if (!program.source || !program.source_is_portable ||
        program.source->main_text().find("#define") != std::string_view::npos)
        return {};
    const std::string_view text = program.source->main_text();
    const oracle::Profile profile = oracle::profile(program);
    return parts::PartWalker({program, dialect, profile, parts::unused_name(text, 't'),
                              parts::unused_name(text, 'h')})
        .all();
}

}  // namespace pmc::gen
