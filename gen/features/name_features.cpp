#include "gen/features/name_features.hpp"

#include <unordered_map>

#include "gen/random/names.hpp"
#include "support/enum_names.hpp"
#include "support/match.hpp"
#include "syntax/walk.hpp"

namespace pmc::gen {
namespace {

using namespace syntax;

class NameCollector {
  public:
    NameCollector(const syntax::Program& program, Features& features) : features_(features) {
        for (const Declarator* global : program.globals()) top_level("global", global->name.text);
        for (const Function* function : program.functions()) top_level("function", function->name);
    }

    void add(const Function& function, std::uint32_t index) {
        locals_.clear();
        for (const Parameter& parameter : function.parameters)
            local(parameter.declarator.name.text);
        walk(function.body,
             Overloaded{[&](const Stmt& statement) { add(statement); },
                        [&](const Expr& expression) {
                            const Name* const name = name_in(expression);
                            if (!name || name->binding.kind != Binding::Kind::Function) return;
                            if (name->binding.index == index) features_.insert("recursion");
                            if (name->binding.index > index) features_.insert("forward-call");
                        }});
        if (function.slot_count > 8) features_.insert("many-locals");
        if (function.parameters.size() > 1) features_.insert("several-parameters");
        if (function.name == "main" && !function.parameters.empty())
            features_.insert("main-parameters");
    }

  private:
    void named(std::string_view role, const std::string& name) {
        constexpr auto classes =
            enum_names<NameClass>("", "assembler", "library", "predefined", "other");
        const NameClass found = classify_name(name);
        if (found == NameClass::Plain || name == "main") return;
        features_.insert("odd-name:" + std::string(role) + ":" + std::string(classes[found]));
    }

    void top_level(std::string_view role, const std::string& name) {
        named(role, name);
        top_level_[name] = role;
    }

    void local(const std::string& name) {
        if (!locals_.insert(name).second) {
            features_.insert("shadows-local");
        } else if (const auto hidden = top_level_.find(name); hidden != top_level_.end()) {
            features_.insert("shadows-" + std::string(hidden->second));
        } else if (classify_name(name) == NameClass::Predefined) {
            features_.insert("shadows-predefined");
        } else {
            named("local", name);
        }
    }

    void add(const Stmt& statement) {
        if (const auto* declaration = statement.as<Declaration>()) {
            for (const Declarator& declarator : declaration->declarators)
                local(declarator.name.text);
        } else if (const auto* raise = statement.as<Throw>()) {
            named("exception", raise->exception);
        } else if (const auto* attempt = statement.as<Try>()) {
            for (const Handler& handler : attempt->handlers) {
                if (handler.binds()) local(handler.variable->text);
                if (handler.exception != wildcard) named("exception", handler.exception);
            }
        }
    }

    Features& features_;
    std::unordered_map<std::string_view, std::string_view> top_level_;
    std::set<std::string_view> locals_;
};

}  // namespace

Features features_of_names(const syntax::Program& program) {
    Features features;
    NameCollector names(program, features);
    std::uint32_t index = 0;
    for (const Function* function : program.functions()) names.add(*function, index++);
    return features;
}

}  // namespace pmc::gen
