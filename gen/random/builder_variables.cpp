// The builder's steps for variables: declaring them, giving them a first value, and shadowing.

#include "gen/random/builder.hpp"
#include "gen/random/literals.hpp"

namespace pmc::gen {
namespace {

bool may_join(const Policy& policy, const syntax::Declaration& list,
              const syntax::Declarator& next) {
    return !policy.avoids(Feature::InitialiserInList) ||
           (!next.initialiser && !has_initialiser(list));
}

}  // namespace

void Builder::fill_array(const Variable& variable, const Array& array) {
    for (int word = 0; word < array.words; ++word) {
        emit(build::evaluate(build::assign(build::index(variable.read(), build::number(word)),
                                           expression(*array.element))));
    }
}

Variable& Builder::new_global(const Sort& sort) {
    Variable global{names_.fresh(random, policy, Role::Global), sort, Variable::Use::ReadAndWrite,
                    syntax::Binding::Kind::Global};
    syntax::Declarator declarator{{global.name}};
    const auto* range = sort.as<Range>();

    // The global's first value is made as if at the start of `main`, where no local is in scope.
    Frame at_start{.signature = frame_->signature, .budget = frame_->budget, .block = &setup_};
    Frame* const outer = std::exchange(frame_, &at_start);
    within({.constant = true}, [&] {
        if (const auto* array = sort.as<Array>()) {
            emit(build::evaluate(build::assign(
                global.read(),
                library_call("malloc", build::list(build::number(8 * array->words))))));
            fill_array(global, *array);
        } else if (sort.as<Callable>() == nullptr && random.percent(policy.global_initialiser)) {
            context.depth = range != nullptr ? random.one_of({0, 0, 1, 2}) : 0;
            Expr value = expression(sort);
            if (policy.avoids(global_initialiser_kind(value))) {
                emit(build::evaluate(build::assign(global.read(), std::move(value))));
            } else {
                declarator.initialiser = std::move(value);
            }
        } else if (range == nullptr || !range->holds(0) ||
                   random.percent(policy.variables.assign_global)) {
            emit(build::evaluate(build::assign(global.read(), leaf(sort))));
        }
    });
    frame_ = outer;

    auto* const previous =
        global_items_.empty() ? nullptr : &std::get<syntax::Declaration>(global_items_.back());
    if (previous != nullptr && random.percent(policy.declarator_list) &&
        may_join(policy, *previous, declarator)) {
        previous->declarators.push_back(std::move(declarator));
    } else {
        global_items_.emplace_back(
            syntax::Declaration{draw_type(random, policy), build::list(std::move(declarator))});
    }
    return globals_.emplace_back(std::move(global));
}

Builder::LocalName Builder::local_name(bool may_shadow) {
    if (!may_shadow || !random.percent(policy.shadowing)) {
        return {names_.fresh(random, policy, Role::Local)};
    }
    std::string name = "_";
    if (random.percent(policy.variables.shadow_variable)) {
        const Variable* const hidden = find_variable(
            [](const Variable& variable) { return variable.use == Variable::Use::ReadAndWrite; });
        if (hidden != nullptr) name = hidden->name;
    } else if (random.percent(policy.variables.shadow_function) && !functions_.empty()) {
        name = random.pick(functions_).name;
    } else {
        name = random.one_of({"main", "stdin", "stderr", "EOF", "true", "QSIZE", "BYTE", "SIGINT"});
    }
    // A variable that a production still has to name must not be shadowed.
    const bool needed = std::any_of(frame_->locals.begin(), frame_->locals.end(), [&](auto& local) {
        return local.name == name && local.use != Variable::Use::ReadAndWrite;
    });
    if (needed || (frame_->self && frame_->self->name == name) || !may_shadow_name(name))
        return local_name(false);
    return {.text = std::move(name), .is_fresh = false};
}

Variable& Builder::push_local(LocalName name, const Sort& sort, Variable::Use use,
                              syntax::Binding::Kind kind) {
    if (!name.is_fresh) frame_->shadows.push_back(frame_->locals.size());
    if (kind == syntax::Binding::Kind::Local) frame_->declared.push_back(name.text);
    return frame_->locals.emplace_back(Variable{.name = std::move(name.text),
                                                .sort = sort,
                                                .use = use,
                                                .kind = kind,
                                                .loop_depth = context.loop_depth});
}

Variable& Builder::bind(const Sort& sort, Variable::Use use) {
    LocalName name = local_name(true);
    // Parameters may not repeat a name, and a handler's `_` binds nothing.
    const bool repeated = !name.is_fresh && frame_->block == nullptr &&
                          std::ranges::count(frame_->locals, name.text, &Variable::name) != 0;
    if (repeated || name.text == "_") name = local_name(false);
    const bool is_unusable = policy.avoids(Feature::Local) ||
                             (frame_->block == nullptr && policy.avoids(Feature::Parameter));
    return push_local(std::move(name), sort, is_unusable ? Variable::Use::None : use);
}

/// Only the open block can name the global. It acts as a local while no call of its function is
/// nested in another.
Variable& Builder::new_global_as_local(const Sort& sort, const std::function<Expr()>& initial,
                                       Variable::Use use) {
    Variable& variable = push_local({names_.fresh(random, policy, Role::Global)}, sort,
                                    Variable::Use::None, syntax::Binding::Kind::Global);
    global_items_.emplace_back(
        syntax::Declaration{{}, build::list(syntax::Declarator{{variable.name}})});
    emit(build::evaluate(build::assign(variable.read(), initial())));
    variable.use = use;
    return variable;
}

Variable& Builder::new_local(const Sort& sort, const std::function<Expr()>& initial,
                             Variable::Use use) {
    if (!may_declare_local() && !frame_->self) return new_global_as_local(sort, initial, use);
    Frame::OpenBlock& open = *frame_->block;
    const bool late = random.percent(policy.late_declaration);
    // A hoisted name must not hide one that the block has used. In the small dialects it must not
    // repeat a parameter either, which a correct compiler may refuse.
    const bool opens_block = open.statements.empty() && open.declarations.empty() &&
                             (policy.is_full() || context.nesting < Context().nesting);
    LocalName name = local_name(late || opens_block);
    syntax::Declarator declarator{{name.text}};
    if (late) declarator.initialiser = initial();
    Variable& local = push_local(std::move(name), sort, Variable::Use::None);
    if (!late) emit(build::evaluate(build::assign(local.read(), initial())));
    local.use = use;

    std::vector<Stmt>& home = late ? open.statements : open.declarations;
    auto* const previous = home.empty() ? nullptr : home.back().as<syntax::Declaration>();
    if (previous != nullptr && random.percent(policy.declarator_list) &&
        may_join(policy, *previous, declarator) &&
        !policy.avoids_any(joining_features(previous->declarators, declarator))) {
        previous->declarators.push_back(std::move(declarator));
    } else {
        home.push_back(build::stmt(
            syntax::Declaration{draw_type(random, policy), build::list(std::move(declarator))}));
    }
    return local;
}

Variable& Builder::new_array(const Array& array) {
    const auto allocate = [&] {
        const int bytes = 8 * array.words;
        return library_call("malloc", build::list(operand(Range{bytes, bytes})));
    };
    Variable& local = new_local(array, allocate, Variable::Use::None);
    Context shallow = context;
    shallow.depth = std::min(context.depth, 1);
    within(shallow, [&] { fill_array(local, array); });
    frame_->cost += 40 * context.repeats;
    local.use = Variable::Use::ReadAndWrite;
    return local;
}

Variable& Builder::new_local(const Sort& sort) {
    const auto* array = sort.as<Array>();
    if (array != nullptr && context.loop_depth == 0 &&
        random.percent(policy.memory.fresh_local_array))
        return new_array(*array);
    return new_local(sort, [&] { return expression(sort); });
}

void Builder::forget_locals(std::size_t from) {
    frame_->locals.resize(from);
    while (!frame_->shadows.empty() && frame_->shadows.back() >= from) frame_->shadows.pop_back();
}

}  // namespace pmc::gen
