// Finds the features of a ±C program in one walk of its tree. `kind_of` gives the construct of a
// node, and `Collector` adds each node's construct, its nesting in its parent, and its special
// forms. The features that depend on identifiers are found in name_features.cpp.

#include "gen/features/features.hpp"

#include <array>

#include "gen/features/feature_table.hpp"
#include "gen/features/literal_features.hpp"
#include "gen/features/name_features.hpp"
#include "support/match.hpp"
#include "syntax/operators.hpp"
#include "syntax/predefined.hpp"
#include "syntax/walk.hpp"

namespace pmc::gen {
namespace {

using namespace syntax;

bool is_wide(std::int64_t value) { return value > INT32_MAX || value < INT32_MIN; }

Feature callee_kind(const Name& callee) {
    constexpr std::array builtins{Feature::Assert, Feature::VaStart, Feature::VaArg};
    switch (callee.binding.kind) {
    case Binding::Kind::Local:
    case Binding::Kind::Global: return Feature::IndirectCall;
    case Binding::Kind::Builtin: return builtins.at(callee.binding.index);
    case Binding::Kind::Library:
        for (const Feature common :
             {Feature::Printf, Feature::Putchar, Feature::Malloc, Feature::Exit, Feature::Qsort}) {
            if (callee.text == feature_name(common)) return common;
        }
        return library_result(callee.text) == ResultType::Word ? Feature::LibraryWord
                                                               : Feature::LibraryInt;
    default: return Feature::Call;
    }
}

Feature name_kind(const Name& name) {
    switch (name.binding.kind) {
    case Binding::Kind::Global: return Feature::Global;
    case Binding::Kind::Function: return Feature::Function;
    case Binding::Kind::Constant: return Feature::Constant;
    case Binding::Kind::Stream: return Feature::Stream;
    case Binding::Kind::Library: return Feature::LibraryFunction;
    default: return Feature::Local;
    }
}

/// Picks from the group of features that starts at `first`, which is in the order of the operators.
template <typename Op>
Feature operator_kind(Feature first, Op op) {
    return static_cast<Feature>(static_cast<int>(first) + static_cast<int>(op));
}

Feature kind_of(const Expr& expression) {
    return match(
        expression.node(), [](const Number&) { return Feature::Literal; },
        [](const String&) { return Feature::String; },
        [](const Name& name) { return name_kind(name); },
        [](const Unary& unary) { return operator_kind(Feature::Plus, unary.op); },
        [](const Binary& binary) { return feature_of(binary.op); },
        [](const Assign& assign) {
            return assign.op ? operator_kind(Feature::MultiplyAssign, *assign.op) : Feature::Assign;
        },
        [](const Conditional&) { return Feature::Conditional; },
        [](const Call& call) { return callee_kind(call.callee); });
}

Feature kind_of(const Stmt& statement) {
    constexpr std::array kinds{
        Feature::Evaluate, Feature::Declaration, Feature::Block,  Feature::If,    Feature::While,
        Feature::Do,       Feature::For,         Feature::Switch, Feature::Break, Feature::Continue,
        Feature::Return,   Feature::Throw,       Feature::Try};
    return kinds.at(statement.node().index());
}

/// Whether the expression changes, or takes the address of, an `e[i]` whose `e` is not just a name.
bool has_computed_place(const Expr& expression) {
    const Expr* place = nullptr;
    if (const auto* assign = expression.as<Assign>()) place = &assign->target;
    const auto* unary = expression.as<Unary>();
    if (unary != nullptr && (is_increment(unary->op) || unary->op == UnaryOp::AddressOf))
        place = &unary->operand;
    const auto* element = place == nullptr ? nullptr : place->as<Binary>();
    return element != nullptr && !element->left.is<Name>();
}

std::optional<Feature> family_of(Feature kind) {
    using enum Feature;
    const auto is_between = [&](Feature first, Feature last) {
        return first <= kind && kind <= last;
    };
    if (is_between(PreIncrement, PostDecrement)) return Increment;
    if (is_between(Divide, Remainder)) return Division;
    if (is_between(ShiftLeft, ShiftRight)) return Shift;
    if (is_between(Less, NotEqual)) return Comparison;
    if (is_between(LogicalAnd, LogicalOr)) return Logical;
    if (is_between(MultiplyAssign, XorAssign)) return CompoundAssignment;
    if (is_between(While, For)) return Loop;
    return std::nullopt;
}

/// The use of an operand's value, given the kind and the use of its parent.
ValueUse use_of_operand(Feature parent, int slot, ValueUse use) {
    if (parent == Feature::Comma) return slot == 0 ? ValueUse::Discarded : use;
    const bool passes_on = parent == Feature::Conditional || parent == Feature::LogicalAnd ||
                           parent == Feature::LogicalOr;
    return passes_on && slot > 0 ? use : ValueUse::Used;
}

ValueUse use_in(const Stmt& statement, const Expr& child) {
    const auto* loop = statement.as<For>();
    const bool is_step = loop != nullptr && loop->step && &*loop->step == &child;
    return is_step || statement.is<Evaluate>() ? ValueUse::Discarded : ValueUse::Used;
}

/// Stands in for a set, to tell whether a walk would put any of the wanted features into it.
struct Detector {
    const FeatureSet& wanted;
    bool found = false;

    template <typename Key>
    void insert(const Key& feature) {
        found = found || wanted.contains(feature);
    }
};

/// Collects the features that a subtree has regardless of the code around it.
template <typename Set>
class Collector {
  public:
    explicit Collector(Set& features) : features_(features) {}

    struct Subtree {
        int height = 0;
        bool has_effects = false;
        bool has_call = false;
    };

    Subtree add(const Expr& expression, ValueUse use) {
        const Feature kind = kind_of(expression);
        note_construct(kind);
        if (use == ValueUse::Used) add_used_value(kind);
        match(
            expression.node(),
            [&](const Number& number) { add_number(number, Feature::WideLiteral); },
            [&](const String& string) { add_spelling(string); },
            [&](const Call& call) {
                if (call.arguments.size() > 6) note(Feature::StackArguments);
                insert_counts(features_, Counted::Arguments, call.arguments.size());
                if (kind == Feature::LibraryWord || kind == Feature::LibraryInt)
                    features_.insert(library_feature(call.callee.text));
            },
            [&](const Name& name) {
                if (kind == Feature::LibraryFunction) features_.insert(library_feature(name.text));
                if (kind == Feature::Constant || kind == Feature::Stream)
                    features_.insert(predefined_feature(kind, name.text));
            },
            [](const auto&) {});
        if (has_computed_place(expression)) note(Feature::ComputedPlace);
        int slot = 0;
        int variable_operands = 0;
        Subtree below;
        for_each_child(expression, [&](const Expr& child) {
            const bool is_target = slot == 0 && expression.is<Assign>();
            add_nesting(is_target && kind == Feature::Assign ? Feature::Store : kind,
                        expression.is<Call>() ? 0 : slot, child);
            const Subtree operand = add(child, use_of_operand(kind, slot, use));
            below = {std::max(below.height, operand.height),
                     below.has_effects || operand.has_effects, below.has_call || operand.has_call};
            const bool is_fixed = child.is<Number>() || child.is<String>() ||
                                  (is_target && kind == Feature::Assign && child.is<Name>());
            if (!is_fixed) ++variable_operands;
            ++slot;
        });
        if (below.height >= 6) note(Feature::DeepExpression);
        if (below.has_effects && variable_operands > 1) add_order(expression);
        if (below.has_call && expression.is<Call>()) note(Feature::NestedCall);
        return {below.height + 1, below.has_effects || is_effect(expression),
                below.has_call || expression.is<Call>()};
    }

    /// `around` is the nearest enclosing part of a loop, a switch or a try.
    void add(const Stmt& statement, std::optional<Feature> around = {}) {
        const Feature kind = kind_of(statement);
        note_construct(kind);
        const bool nests = statement.is<Return>() || !is_commonplace(kind);
        if (around && nests && kind != Feature::If)
            features_.insert(statement_nesting(*around, kind));
        if (const auto* attempt = statement.as<Try>()) return add_try(*attempt);
        add_details(statement);
        const bool encloses = !statement.is<Block>() && !statement.is<If>();
        for_each_child(statement,
                       Overloaded{[&](const Stmt& child) { add(child, encloses ? kind : around); },
                                  [&](const Expr& child) {
                                      add_nesting(kind, 0, child);
                                      add(child, use_in(statement, child));
                                  }});
    }

    void add(const Declaration& declaration) {
        if (declaration.declarators.size() > 1) note(Feature::DeclaratorList);
        if (declaration.declarators.size() > 1 && has_initialiser(declaration))
            note(Feature::InitialiserInList);
        add(declaration.type);
    }

    void add(Type type) {
        if (type.base != Type::Base::Int || type.stars > 0) note(Feature::OddType);
        if (const auto base = base_type_feature(type.base)) note(*base);
        if (type.stars > 0) note(Feature::PointerType);
    }

  private:
    void note(Feature feature) { features_.insert(feature); }

    void note_construct(Feature kind) {
        note(kind);
        if (const auto family = family_of(kind)) note(*family);
    }

    void add_used_value(Feature kind) {
        const auto family = family_of(kind);
        if (kind == Feature::Assign) {
            note(Feature::AssignmentValue);
        } else if (family == Feature::CompoundAssignment) {
            note(Feature::CompoundAssignmentValue);
        } else if (family == Feature::Increment) {
            note(Feature::IncrementValue);
        } else {
            return;
        }
        features_.insert(value_feature(kind));
    }

    void add_nesting(Feature parent, int slot, const Expr& child) {
        const Feature kind = kind_of(child);
        if (is_commonplace(parent) || (is_commonplace(kind) && kind != Feature::Assign)) return;
        features_.insert(operand_nesting(parent, slot, kind));
    }

    /// Notes that the result may depend on the order in which the expression's operands are
    /// evaluated.
    void add_order(const Expr& expression) {
        const auto* binary = expression.as<Binary>();
        if (expression.is<Call>()) note(Feature::EffectsInArguments);
        if (expression.is<Assign>()) note(Feature::EffectsInAssignment);
        if (binary != nullptr && binary->op != BinaryOp::Comma &&
            binary->op != BinaryOp::LogicalAnd && binary->op != BinaryOp::LogicalOr)
            note(Feature::EffectsInOperands);
    }

    void add_number(const Number& number, Feature if_wide) {
        if (is_wide(number.value)) note(if_wide);
        add_spelling(number);
    }

    template <typename Literal>
    void add_spelling(const Literal& literal) {
        for (const Feature feature : spelling_features(literal)) note(feature);
    }

    void add_details(const Stmt& statement) {
        match(
            statement.node(),
            [&](const Declaration& declaration) {
                add(declaration);
                if (has_initialiser(declaration)) note(Feature::LocalInitialiser);
                const std::span<const Declarator> list = declaration.declarators;
                for (std::size_t at = 1; at < list.size(); ++at) {
                    for (const Feature feature : joining_features(list.first(at), list[at]))
                        note(feature);
                }
            },
            [&](const Evaluate& evaluate) {
                if (!evaluate.expression) note(Feature::EmptyStatement);
            },
            [&](const Block& block) {
                if (std::ranges::any_of(block.statements, &Stmt::is<Block>))
                    note(Feature::BareBlock);
            },
            [&](const If& branch) {
                if (branch.otherwise) note(Feature::Else);
            },
            [&](const Return& result) {
                if (!result.value) note(Feature::ReturnNothing);
            },
            [&](const Throw& raise) {
                if (!raise.value) note(Feature::ThrowNothing);
            },
            [&](const Switch& choice) {
                const bool has_default = !choice.arms.empty() && !choice.arms.back().label;
                if (has_default) note(Feature::DefaultLabel);
                insert_counts(features_, Counted::CaseLabels,
                              choice.arms.size() - (has_default ? 1 : 0));
                for (const Arm& arm : choice.arms) {
                    if (arm.label) add_number(*arm.label, Feature::WideLabel);
                    if (arm.label && arm.label->value < 0) note(Feature::NegativeLabel);
                }
            },
            [](const auto&) {});
    }

    void add_try(const Try& attempt) {
        add(attempt.body, Feature::Try);
        bool follows_wildcard = false;
        for (const Handler& handler : attempt.handlers) {
            if (follows_wildcard) note(Feature::CatchAnyBeforeNamed);
            follows_wildcard = handler.exception == wildcard;
            note(Feature::Catch);
            if (handler.exception == wildcard) note(Feature::CatchAny);
            if (attempt.handlers.size() > 1) note(Feature::SeveralHandlers);
            add(handler.body, Feature::Catch);
        }
        if (!attempt.finally) return;
        note(Feature::Finally);
        add(*attempt.finally, Feature::Finally);
    }

    Set& features_;
};

}  // namespace

bool is_effect(const Expr& node) {
    const auto* unary = node.as<Unary>();
    const auto* call = node.as<Call>();
    return node.is<Assign>() || (unary != nullptr && is_increment(unary->op)) ||
           (call != nullptr && call->callee.text != "malloc");
}

bool has_initialiser(const Declaration& declaration) {
    return std::ranges::any_of(declaration.declarators,
                               [](const Declarator& each) { return each.initialiser.has_value(); });
}

std::vector<Feature> joining_features(std::span<const Declarator> earlier, const Declarator& next) {
    const auto is_earlier = [&](const Name& name) {
        return std::ranges::any_of(
            earlier, [&](const Declarator& each) { return each.name.text == name.text; });
    };
    std::vector<Feature> features;
    if (is_earlier(next.name)) features.push_back(Feature::RepeatedInList);
    if (!next.initialiser) return features;
    const Expr& value = *next.initialiser;
    if (!value.is<Number>() && !value.is<String>() && !value.is<Name>())
        features.push_back(Feature::CompoundInList);
    walk(value, [&](const Expr& node) {
        const Name* const name = name_in(node);
        if (name != nullptr && is_earlier(*name)) features.push_back(Feature::ReadsEarlierInList);
    });
    return features;
}

Feature global_initialiser_kind(const Expr& initialiser) {
    if (initialiser.is<Number>()) return Feature::GlobalNumber;
    if (initialiser.is<String>()) return Feature::GlobalString;
    return initialiser.is<Name>() ? Feature::GlobalConstant : Feature::GlobalOperator;
}

std::optional<Feature> base_type_feature(Type::Base base) {
    constexpr std::array<std::optional<Feature>, 4> features{std::nullopt, Feature::LongType,
                                                             Feature::CharType, Feature::VoidType};
    return features.at(static_cast<std::size_t>(base));
}

FeatureSet feature_set_of(const syntax::Program& program) {
    FeatureSet features = features_of_names(program);
    Collector collector(features);
    for (const Item& item : program.items) {
        if (const auto* function = std::get_if<Function>(&item)) {
            collector.add(function->result);
            for (const Parameter& parameter : function->parameters) collector.add(parameter.type);
            collector.add(function->body);
            continue;
        }
        features.insert(Feature::GlobalDeclaration);
        collector.add(std::get<Declaration>(item));
        for (const Declarator& global : std::get<Declaration>(item).declarators) {
            if (!global.initialiser) continue;
            features.insert(Feature::GlobalInitialiser);
            features.insert(global_initialiser_kind(*global.initialiser));
            collector.add(*global.initialiser, ValueUse::Used);
        }
    }
    return features;
}

Features features_of(const syntax::Program& program) { return feature_set_of(program).names(); }

bool has_any_feature(const Expr& expression, ValueUse use, const FeatureSet& features) {
    Detector detector{features};
    Collector(detector).add(expression, use);
    return detector.found;
}

bool has_any_feature(const Stmt& statement, std::optional<Feature> around,
                     const FeatureSet& features) {
    Detector detector{features};
    Collector(detector).add(statement, around);
    return detector.found;
}

bool has_nesting(Feature outer, int operand, const Expr& expression, const FeatureSet& features) {
    return features.contains(operand_nesting(outer, operand, kind_of(expression)));
}

bool has_construct(Feature construct, const FeatureSet& features) {
    return features.contains(construct) ||
           features.contains(family_of(construct).value_or(construct));
}

Feature feature_of(BinaryOp op) { return operator_kind(Feature::Multiply, op); }

}  // namespace pmc::gen
