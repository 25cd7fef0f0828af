#include "gen/features/name_features.hpp"

#include <unordered_map>

#include "gen/random/names.hpp"
#include "support/match.hpp"
#include "syntax/walk.hpp"

namespace pmc::gen {
namespace {

using namespace syntax;

bool ends_in_return(const Stmt& statement) {
    if (const auto* block = statement.as<Block>())
        return !block->statements.empty() && ends_in_return(block->statements.back());
    if (const auto* branch = statement.as<If>()) {
        return branch->otherwise && ends_in_return(branch->then) &&
               ends_in_return(*branch->otherwise);
    }
    return statement.is<Return>();
}

class NameCollector {
  public:
    NameCollector(const syntax::Program& program, FeatureSet& features) : features_(features) {
        for (const Declarator* global : program.globals())
            top_level(Role::Global, global->name.text);
        for (const Function* function : program.functions())
            top_level(Role::Function, function->name);
    }

    void add(const Function& function, std::uint32_t index) {
        locals_.clear();
        for (const Parameter& parameter : function.parameters)
            local(parameter.declarator.name.text);
        walk(function.body,
             Overloaded{[&](const Stmt& statement) { add(statement); },
                        [&](const Expr& expression) { add(expression, function, index); }});
        if (function.slot_count > 8) note(Feature::ManyLocals);
        if (function.parameters.size() > 1) note(Feature::SeveralParameters);
        if (function.name == "main" && !function.parameters.empty()) note(Feature::MainParameters);
        if (function.arity == Function::Arity::Variadic) note(Feature::Variadic);
        if (may_fall_off_end(function))
            note(function.name == "main" ? Feature::MainFallsOffEnd : Feature::FallsOffEnd);
        insert_counts(features_, Counted::Parameters, function.parameters.size());
        insert_counts(features_, Counted::Locals, function.slot_count - function.parameters.size());
    }

  private:
    void note(Feature feature) { features_.insert(feature); }

    void named(Role role, const std::string& name) {
        const NameClass found = classify_name(name);
        if (found == NameClass::Plain || name == "main") return;
        features_.insert(odd_name_feature(role, found));
    }

    void top_level(Role role, const std::string& name) {
        named(role, name);
        top_level_[name] = role;
    }

    void local(const std::string& name) {
        if (!locals_.insert(name).second) {
            note(Feature::ShadowsLocal);
        } else if (const auto hidden = top_level_.find(name); hidden != top_level_.end()) {
            note(hidden->second == Role::Global ? Feature::ShadowsGlobal
                                                : Feature::ShadowsFunction);
        } else if (classify_name(name) == NameClass::Predefined) {
            note(Feature::ShadowsPredefined);
            note(predefined_shadow_kind(name));
        } else {
            named(Role::Local, name);
        }
    }

    /// `index` is that of the enclosing `function`.
    void add(const Expr& expression, const Function& function, std::uint32_t index) {
        const Name* const name = name_in(expression);
        if (name == nullptr) return;
        if (name->binding.kind == Binding::Kind::Local) {
            if (name->binding.index < function.parameters.size()) note(Feature::Parameter);
            const auto hidden = top_level_.find(name->text);
            if (expression.is<Call>() && hidden != top_level_.end() &&
                hidden->second == Role::Function)
                note(Feature::CallsShadow);
        }
        if (name->binding.kind != Binding::Kind::Function) return;
        if (name->text == "main") note(Feature::CalledMain);
        if (name->binding.index == index) note(Feature::Recursion);
        if (name->binding.index > index) note(Feature::ForwardCall);
    }

    void add(const Stmt& statement) {
        if (const auto* declaration = statement.as<Declaration>()) {
            for (const Declarator& declarator : declaration->declarators)
                local(declarator.name.text);
        } else if (const auto* raise = statement.as<Throw>()) {
            named(Role::Exception, raise->exception);
        } else if (const auto* attempt = statement.as<Try>()) {
            for (const Handler& handler : attempt->handlers) {
                if (handler.binds()) local(handler.variable->text);
                if (handler.exception != wildcard) named(Role::Exception, handler.exception);
            }
        }
    }

    FeatureSet& features_;
    std::unordered_map<std::string_view, Role> top_level_;
    std::set<std::string_view> locals_;
};

}  // namespace

Feature predefined_shadow_kind(std::string_view name) {
    return name.starts_with("std") ? Feature::ShadowsStream : Feature::ShadowsConstant;
}

bool may_fall_off_end(const Function& function) { return !ends_in_return(function.body); }

FeatureSet features_of_names(const syntax::Program& program) {
    FeatureSet features;
    NameCollector names(program, features);
    std::uint32_t index = 0;
    for (const Function* function : program.functions()) names.add(*function, index++);
    return features;
}

}  // namespace pmc::gen
