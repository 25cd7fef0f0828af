// The builder's steps for avoiding features. Making an expression or a statement only appends to
// the builder's lists, so a checkpoint is their lengths, and rolling back cuts them to those
// lengths.

#include "gen/features/name_features.hpp"
#include "gen/random/builder.hpp"

namespace pmc::gen {
namespace {

template <typename List>
void truncate_list(List& list, std::size_t length) {
    while (list.size() > length) list.pop_back();
}

template <typename Item>
auto* declaration_in(Item& item) {
    if constexpr (std::is_same_v<std::remove_const_t<Item>, Stmt>) {
        return item.template as<syntax::Declaration>();
    } else {
        return std::get_if<syntax::Declaration>(&item);
    }
}

}  // namespace

Builder::Checkpoint Builder::checkpoint() const {
    const auto length_of = [](const auto& items) {
        const auto* last = items.empty() ? nullptr : declaration_in(items.back());
        return Checkpoint::List{items.size(), last == nullptr ? 0 : last->declarators.size()};
    };
    return {.statements = length_of(frame_->block->statements),
            .declarations = length_of(frame_->block->declarations),
            .global_items = length_of(global_items_),
            .locals = frame_->locals.size(),
            .declared = frame_->declared.size(),
            .globals = globals_.size(),
            .functions = functions_.size(),
            .function_items = function_items_.size(),
            .setup = setup_.statements.size(),
            .has_checksum = checksum_.has_value()};
}

bool Builder::is_avoided_since(const Checkpoint& start) const {
    const auto is_avoided_from = [&](const std::vector<Stmt>& statements, std::size_t first,
                                     std::optional<Feature> around) {
        for (std::size_t at = first; at < statements.size(); ++at) {
            if (is_avoided(statements[at], around)) return true;
        }
        return false;
    };
    for (std::size_t at = start.function_items; at < function_items_.size(); ++at) {
        if (is_avoided(function_items_[at].body)) return true;
    }
    const std::size_t slots = frame_->declared.size();
    const bool has_too_many_locals =
        slots > start.declared &&
        (slots > policy.most_slots ||
         slots - frame_->signature->parameters.size() > policy.most_locals);
    const std::size_t extended = start.statements.declarators > 0 ? 1 : 0;
    return has_too_many_locals || is_avoided_from(setup_.statements, start.setup, std::nullopt) ||
           is_avoided_from(frame_->block->statements, start.statements.items - extended,
                           context.around);
}

void Builder::roll_back(const Checkpoint& start) {
    const auto cut = [](auto& items, const Checkpoint::List& length) {
        truncate_list(items, length.items);
        if (length.declarators > 0)
            truncate_list(declaration_in(items.back())->declarators, length.declarators);
    };
    cut(frame_->block->statements, start.statements);
    cut(frame_->block->declarations, start.declarations);
    cut(global_items_, start.global_items);
    forget_locals(start.locals);
    truncate_list(frame_->declared, start.declared);
    truncate_list(globals_, start.globals);
    truncate_list(functions_, start.functions);
    truncate_list(function_items_, start.function_items);
    truncate_list(setup_.statements, start.setup);
    if (!start.has_checksum) checksum_.reset();
}

bool Builder::emit_unless_avoided(const std::function<void()>& make) {
    if (!is_avoiding_) {
        make();
        return true;
    }
    const Checkpoint start = checkpoint();
    const int statements_before = statements_left_;
    make();
    if (!is_avoided_since(start)) return true;
    roll_back(start);
    const int retried = std::clamp(statements_before - statements_left_, 0, retries_left_);
    retries_left_ -= retried;
    statements_left_ += retried;
    return false;
}

bool Builder::may_declare_local() const {
    const std::size_t slots = frame_->declared.size();
    return slots < policy.most_slots &&
           slots - frame_->signature->parameters.size() < policy.most_locals;
}

/// Such an array is set up by `g = malloc(n); g[0] = e;` and so on.
bool Builder::may_add_global_array() const {
    using enum Feature;
    return !policy.avoided.contains_any({Global, Malloc, Index}) &&
           !policy.avoided.contains(operand_nesting(Store, 0, Index)) &&
           !policy.avoided.contains(operand_nesting(Index, 0, Global));
}

/// A recursive function tests `if (n < 1)` on a parameter, and passes on `n - 1`.
bool Builder::may_recurse() const {
    using enum Feature;
    return !policy.avoided.contains_any(
               {Recursion, Parameter, Local, If, Less, Comparison, Subtract}) &&
           !policy.avoided.contains(operand_nesting(If, 0, Less)) &&
           !policy.avoided.contains(operand_nesting(Call, 0, Subtract));
}

bool Builder::may_shadow_name(const std::string& name) const {
    if (!is_avoiding_) return true;
    if (std::ranges::count(frame_->declared, name) > 0)
        return !policy.avoids(Feature::ShadowsLocal);
    if (name == "main" || std::ranges::count(functions_, name, &KnownFunction::name) > 0)
        return !policy.avoided.contains_any({Feature::ShadowsFunction, Feature::CallsShadow});
    if (name == "_") return !policy.avoids_name(Role::Local, NameClass::Other);
    if (classify_name(name) != NameClass::Predefined) return !policy.avoids(Feature::ShadowsGlobal);
    return !policy.avoided.contains_any({Feature::ShadowsPredefined, predefined_shadow_kind(name)});
}

}  // namespace pmc::gen
