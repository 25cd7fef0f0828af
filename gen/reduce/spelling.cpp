// Reducers of names and literals, which make one bug's programs look alike.

#include <bit>
#include <map>

#include "gen/random/names.hpp"
#include "gen/reduce/reducers.hpp"
#include "support/enum_names.hpp"

namespace pmc::gen::reducers {
namespace {

/// Hands out the letters, and then the last of them with a number.
class NameSequence {
  public:
    explicit NameSequence(std::string_view letters) : letters_(letters) {}

    std::string next() {
        const std::size_t index = count_++;
        if (index < letters_.size()) return {letters_[index]};
        return letters_.back() + std::to_string(index + 1);
    }

  private:
    std::string_view letters_;
    std::size_t count_ = 0;
};

std::string_view typical_name(NameClass kind) {
    return enum_names<NameClass>("", "rax", "abs", "EOF", "")[kind];
}

/// Gives each declared name its canonical text, where that differs and `accept` returns true. The
/// program may be const if `accept` always returns false.
template <typename P, typename Accept>
class Renamer {
  public:
    explicit Renamer(Accept accept) : accept_(accept) {}

    void run(P& program) {
        for (auto& item : program.items) {
            if (auto* function = std::get_if<Function>(&item)) {
                if (function->name != "main") offer(function->name, function_names_);
                functions_.push_back(&function->name);
                continue;
            }
            for (auto& global : std::get<Declaration>(item).declarators) {
                offer(global.name.text, variable_names_);
                globals_.push_back(&global.name.text);
            }
        }
        for (auto& item : program.items) {
            if (auto* function = std::get_if<Function>(&item)) rename_in(*function);
        }
    }

  private:
    template <typename Text>
    static void set(Text& text, const std::string& value) {
        if constexpr (!std::is_const_v<Text>) text = value;
    }

    void offer(auto& text, NameSequence& sequence) {
        const std::string old(text.begin(), text.end());
        const std::string canonical = sequence.next();
        // A shadowing name is renamed like the name that it shadows. An odd name may cause the bug,
        // so it is also offered the typical name of its class.
        if (const auto earlier = renamed_.find(old); earlier != renamed_.end())
            set(text, earlier->second);
        const std::string_view typical = typical_name(classify_name(old));
        if (!typical.empty() && old != typical && accept_()) set(text, std::string(typical));
        if (old != canonical && accept_()) set(text, canonical);
        renamed_.emplace(old, text);
    }

    void local(auto& name) {
        offer(name.text, variable_names_);
        locals_[name.binding.index] = &name.text;
    }

    void exception(auto& name) {
        if (name == wildcard) return;
        const auto [entry, is_new] = exceptions_.emplace(name, name);
        if (is_new) offer(entry->second, exception_names_);
        set(name, entry->second);
    }

    void rename_in(auto& function) {
        locals_.assign(function.slot_count, nullptr);
        for (auto& parameter : function.parameters) local(parameter.declarator.name);
        walk(function.body, [&](MaybeConst<Stmt> auto& node) {
            if (auto* locals = node.template as<Declaration>()) {
                for (auto& declarator : locals->declarators) local(declarator.name);
            } else if (auto* raise = node.template as<Throw>()) {
                exception(raise->exception);
            } else if (auto* attempt = node.template as<Try>()) {
                for (auto& handler : attempt->handlers) {
                    exception(handler.exception);
                    if (handler.binds()) local(*handler.variable);
                }
            }
        });
        walk(function.body, [&](MaybeConst<Expr> auto& node) {
            auto* const name = name_in(node);
            if (name == nullptr) return;
            const auto [kind, index] = name->binding;
            if (kind == Binding::Kind::Local) set(name->text, *locals_[index]);
            if (kind == Binding::Kind::Global) set(name->text, *globals_[index]);
            if (kind == Binding::Kind::Function) set(name->text, *functions_[index]);
        });
    }

    Accept accept_;
    NameSequence variable_names_{"abcdexyzuv"};
    NameSequence function_names_{"fgh"};
    NameSequence exception_names_{"EFG"};
    std::vector<const std::string*> functions_;
    std::vector<const std::string*> globals_;
    std::vector<const std::string*> locals_;
    std::map<std::string, std::string> exceptions_;
    std::map<std::string, std::string> renamed_;
};

template <typename P, typename Accept>
void rename(P& program, Accept accept) {
    Renamer<P, Accept>(accept).run(program);
}

template <typename Visit>
void each_number(syntax::Program& program, Visit&& visit) {
    walk(program, Overloaded{[&](Expr& node) {
                                 if (auto* number = node.as<Number>()) visit(*number);
                             },
                             [&](Stmt& node) {
                                 auto* const choice = node.as<Switch>();
                                 if (choice == nullptr) return;
                                 for (Arm& arm : choice->arms) {
                                     if (arm.label) visit(*arm.label);
                                 }
                             }});
}

/// Simpler values to try, with the simplest last. They include the edges of the machine's types.
std::vector<std::int64_t> lower_than(std::int64_t value) {
    if (value < 0) return {value / 2, -1, value == INT64_MIN ? 0 : -value, 0};
    const auto power = static_cast<std::int64_t>(std::bit_floor(static_cast<std::uint64_t>(value)));
    std::vector<std::int64_t> lower{value & (value - 1), value - 1, value / 2, power, value >> 8};
    for (const int bits : {32, 31, 8, 3, 1, 0}) lower.push_back(std::int64_t{1} << bits);
    lower.push_back(0);
    std::erase_if(lower, [&](std::int64_t each) { return each < 0 || each >= value; });
    return lower;
}

}  // namespace

void rename_canonically(Reduction& reduction) {
    rename(reduction.program, [&] { return reduction.take(); });
}

std::size_t count_uncanonical_names(const syntax::Program& program) {
    std::size_t count = 0;
    rename(program, [&] {
        ++count;
        return false;
    });
    return count;
}

void spell_plainly(Reduction& reduction) {
    const auto plain_type = [&](Type& type) {
        if ((type.base != Type::Base::Int || type.stars > 0) && reduction.take()) type = {};
    };
    const auto plain_declarator = [&](Declarator& declarator) {
        if (declarator.parenthesised && reduction.take()) declarator.parenthesised = false;
    };
    const auto plain_declaration = [&](Declaration& declaration) {
        plain_type(declaration.type);
        for (Declarator& declarator : declaration.declarators) plain_declarator(declarator);
    };
    for (Item& item : reduction.program.items) {
        match(item, plain_declaration, [&](Function& function) {
            plain_type(function.result);
            if (function.arity != Function::Arity::Fixed && reduction.take())
                function.arity = Function::Arity::Fixed;
            for (Parameter& parameter : function.parameters) {
                plain_type(parameter.type);
                plain_declarator(parameter.declarator);
            }
        });
    }
    walk(reduction.program,
         Overloaded{[&](Stmt& node) {
                        if (auto* locals = node.as<Declaration>()) plain_declaration(*locals);
                    },
                    [&](Expr& node) {
                        auto* const string = node.as<String>();
                        if (string && !string->spelling.empty() && reduction.take())
                            string->spelling.clear();
                    }});
    each_number(reduction.program, [&](Number& number) {
        if (!number.spelling.empty() && reduction.take()) number.spelling.clear();
    });
}

void lower_numbers(Reduction& reduction) {
    std::map<std::int64_t, std::vector<Number*>> uses;
    each_number(reduction.program, [&](Number& number) { uses[number.value].push_back(&number); });
    const auto offer = [&](std::int64_t value, const std::vector<Number*>& numbers) {
        for (const std::int64_t lower : lower_than(value)) {
            if (!reduction.take()) continue;
            for (Number* number : numbers) *number = {lower};
        }
    };
    for (const auto& [value, numbers] : uses) {
        // Equal numbers may have to stay equal, such as a label and the value that selects it.
        if (numbers.size() > 1) offer(value, numbers);
        for (Number* number : numbers) offer(value, {number});
    }
}

void shorten_strings(Reduction& reduction) {
    constexpr std::size_t most_pieces = 12;
    walk(reduction.program, [&](Expr& node) {
        auto* const string = node.as<String>();
        if (string == nullptr) return;
        const std::size_t piece = string->bytes.size() / most_pieces + 1;
        std::string kept;
        for (std::size_t at = 0; at < string->bytes.size(); at += piece) {
            if (!reduction.take()) kept += string->bytes.substr(at, piece);
        }
        if (reduction.take()) kept.assign(kept.size(), 'a');
        if (kept != string->bytes) *string = {kept};
    });
}

}  // namespace pmc::gen::reducers
