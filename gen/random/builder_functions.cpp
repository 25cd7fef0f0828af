// The builder's steps for functions: calls, signatures, bodies, and `main` with the whole program.
// A function's body is generated in the middle of the expression that first calls it.

#include "gen/random/builder.hpp"
#include "gen/random/literals.hpp"

namespace pmc::gen {
namespace {

using Kind = syntax::Binding::Kind;

constexpr int main_level = 4;
constexpr int main_budget = 800;
constexpr int deepest_recursion = 3;

}  // namespace

Builder::Builder(Random& source, Policy drawn)
    : random(source),
      policy(std::move(drawn)),
      is_avoiding_(!policy.avoided.empty()),
      statements_left_(policy.statement_count),
      functions_left_(policy.most_functions),
      retries_left_(policy.statement_count) {
    for (std::string& exception : exceptions) {
        exception = names_.fresh(random, policy, Role::Exception);
    }
}

bool Builder::may_call(const Signature& signature) const {
    return signature.level < frame_->signature->level &&
           (signature.escapes & ~context.escapes) == 0 &&
           signature.cost * context.repeats <= frame_->budget;
}

Signature* Builder::draw_signature(const std::optional<Sort>& result) {
    Signature& signature = signatures_.emplace_back();
    signature.level = frame_->signature->level - 1;
    if (result) signature.result = storable(*result);
    if (random.percent(policy.throwing_call)) signature.escapes = context.escapes & all_exceptions;
    signature.escapes |= context.escapes & by_exit;

    // Draw the parameters in the callee's frame, so that a function that is passed to the callee
    // has a lower level than the callee.
    Frame callee{.signature = &signature};
    Frame* const outer = std::exchange(frame_, &callee);
    within({.escapes = signature.escapes}, [&] {
        for (int left = random.between(0, policy.most_parameters); left > 0; --left) {
            Sort sort = draw_sort();
            if (auto* array = std::get_if<Array>(&sort)) array->lifetime = Lifetime::Scoped;
            signature.parameters.push_back(sort);
        }
    });
    frame_ = outer;
    return &signature;
}

Expr Builder::call_of(syntax::Name callee, const Signature& signature) {
    frame_->cost += signature.cost * context.repeats;
    const Feature kind =
        callee.binding.kind == Kind::Function ? Feature::Call : Feature::IndirectCall;
    syntax::Call made{std::move(callee)};
    made.arguments.reserve(signature.parameters.size());
    // Long lists get mostly leaves, or they would outgrow the rest of the program.
    const int leaves =
        signature.parameters.size() > 4 ? policy.functions.leaf_in_long_argument_list : 0;
    for (const Sort& parameter : signature.parameters) {
        made.arguments.push_back(random.percent(leaves) ? leaf(parameter)
                                                        : operand_of(kind, 0, parameter));
    }
    return build::expr(std::move(made));
}

MaybeExpr Builder::call(const std::optional<Sort>& result) {
    if (context.constant) return std::nullopt;
    const auto gives = [&](const Signature& signature) {
        return !result || (signature.result && fits(*signature.result, *result));
    };
    if (frame_->self_calls_left > 0 && context.loop_depth == 0 && gives(*frame_->signature) &&
        (frame_->signature->escapes & ~context.escapes) == 0) {
        --frame_->self_calls_left;
        Expr made = call_of({frame_->self->name, {Kind::Function}}, *frame_->signature);
        made.as<syntax::Call>()->arguments[0] =
            build::binary(BinaryOp::Subtract, frame_->locals[0].read(), build::number(1));
        return made;
    }
    const Variable* const holder =
        !random.percent(policy.functions.call_through_variable)
            ? nullptr
            : find_variable([&](auto& variable) {
                  const auto* callable = variable.sort.template as<Callable>();
                  return callable && gives(*callable->signature) && may_call(*callable->signature);
              });
    if (holder != nullptr) {
        return call_of({holder->name, {holder->kind}}, *holder->sort.as<Callable>()->signature);
    }
    if (policy.avoids(Feature::Call)) return std::nullopt;
    const bool may_add = functions_left_ > 0 && frame_->signature->level > 0;
    if (!may_add || random.percent(policy.functions.reuse_callee)) {
        const std::size_t start = random.below(functions_.size());
        for (std::size_t tried = 0; tried < functions_.size(); ++tried) {
            const KnownFunction& known = functions_[(start + tried) % functions_.size()];
            if (gives(*known.signature) && may_call(*known.signature) && !is_hidden(known.name)) {
                return call_of({known.name, {Kind::Function}}, *known.signature);
            }
        }
    }
    if (!may_add) return std::nullopt;
    Signature* const signature = draw_signature(result);
    const bool recursive = context.repeats == 1 && random.percent(policy.functions.recursive) &&
                           may_recurse() &&
                           policy.allows_parameters(signature->parameters.size() + 1);
    if (recursive) {
        signature->parameters.insert(signature->parameters.begin(), Range{0, deepest_recursion});
    }
    return call_of({new_function(signature, recursive).name, {Kind::Function}}, *signature);
}

syntax::Name Builder::function_with(Signature* signature) {
    const KnownFunction* found = nullptr;
    for (const KnownFunction& known : functions_) {
        if (known.signature == signature && !is_hidden(known.name) &&
            (found == nullptr || random.percent(policy.functions.later_match))) {
            found = &known;
        }
    }
    if (found != nullptr &&
        (functions_left_ <= 0 || random.percent(policy.functions.reuse_as_value))) {
        return {found->name, {Kind::Function}};
    }
    return {new_function(signature, false).name, {Kind::Function}};
}

syntax::Function Builder::function_body(std::string name, Frame& frame, Escapes escapes,
                                        const std::function<void()>& fill) {
    Frame* const outer = std::exchange(frame_, &frame);
    syntax::Function function{.result = draw_type(random, policy), .name = std::move(name)};
    within({.depth = policy.expression_depth, .escapes = escapes}, [&] {
        for (const Sort& sort : frame.signature->parameters) {
            const bool counts = (frame.self || function.name == "main") && frame.locals.empty();
            const Variable& parameter =
                bind(sort, counts ? Variable::Use::Read : Variable::Use::ReadAndWrite);
            function.parameters.push_back({draw_type(random, policy), {{parameter.name}}});
            function.parameters.back().declarator.parenthesised =
                sort.as<Callable>() != nullptr &&
                random.percent(policy.functions.parenthesised_parameter);
        }
        function.body = block(fill);
    });
    if (function.parameters.empty() && policy.is_full() && random.percent(policy.odd_type)) {
        function.arity = syntax::Function::Arity::Void;
    }
    frame_ = outer;
    return function;
}

void Builder::fill_function(const std::optional<Sort>& result) {
    const auto leave = [&] {
        if (result) return build::returning(expression(*result));
        return policy.avoids(Feature::ReturnNothing) ? build::returning(build::number(0))
                                                     : build::stmt(syntax::Return{});
    };
    context.may_return = true;
    if (frame_->self) {
        Expr at_bottom = build::binary(BinaryOp::Less, frame_->locals[0].read(), build::number(1));
        emit(build::stmt(syntax::If{std::move(at_bottom), leave()}));
        frame_->self_calls_left = random.between(1, 2);
    }
    if (random.percent(policy.functions.starts_with_local))
        emit_unless_avoided([&] { new_local(draw_sort()); });
    emit_statements(random.between(0, statements_left_ > 0 ? policy.block_length + 1 : 0));
    if (frame_->self_calls_left > 0) {
        MaybeExpr again = call(std::nullopt);
        const bool is_number = result && result->as<Range>() != nullptr;
        emit(is_number ? output(build::list(std::move(*again)))
                       : build::evaluate(std::move(*again)));
    }
    output_locals(0);
    const Escapes escapes = context.escapes;
    if (escapes != 0 && random.percent(policy.functions.ends_with_escape)) {
        emit_jump(escape_statement);
    }
    if (result || random.percent(policy.functions.ends_with_bare_return) ||
        policy.avoids(Feature::FallsOffEnd))
        emit(leave());
}

KnownFunction Builder::new_function(Signature* signature, bool recursive) {
    --functions_left_;
    KnownFunction known{names_.fresh(random, policy, Role::Function), signature};
    const int calls = context.repeats * (recursive ? 8 : 1);
    Frame frame{.signature = signature, .budget = frame_->budget / (2 * calls)};
    if (recursive) frame.self = known;
    syntax::Function function = function_body(known.name, frame, signature->escapes,
                                              [&] { fill_function(signature->result); });
    function_items_.push_back(std::move(function));
    signature->cost =
        std::min(std::max(signature->cost, frame.cost * (recursive ? 8 : 1)), 100'000);
    functions_.push_back(known);
    return known;
}

std::string Builder::add_function(const std::vector<std::string>& parameters,
                                  std::vector<Stmt> body) {
    std::string name = names_.fresh(random, policy, Role::Function);
    function_items_.push_back(build::function(name, parameters, std::move(body)));
    return name;
}

void Builder::fill_main() {
    for (int left = random.between(1, 4); left > 0; --left) {
        emit_unless_avoided([&] {
            if (random.percent(policy.global)) {
                new_global(draw_sort());
            } else {
                new_local(draw_sort());
            }
        });
    }
    emit_statements(policy.statement_count);
    output_locals(0);

    // Only now may the program end early, so that most of it runs.
    if (random.percent(policy.leave_by_exit)) context.escapes |= by_exit;
    if (random.percent(policy.leave_by_exception)) context.escapes |= all_exceptions;
    context.may_return = true;
    if (context.escapes != 0 || random.percent(policy.functions.main_may_return_early)) {
        ++functions_left_;
        statements_left_ = 3;
        emit_statements(2);
        emit_jump(escape_statement);
    }
    emit(build::returning(expression(any_word)));
}

syntax::Program Builder::program() {
    Signature signature{.result = any_number, .level = main_level};
    if (random.percent(policy.functions.main_has_parameters) &&
        !policy.avoids_name(Role::Local, classify_name("argv")) &&
        !policy.avoids(Feature::ManyLocals))
        signature.parameters = {Range{1, 1}};
    Frame frame{.signature = &signature, .budget = main_budget};
    syntax::Function main = function_body("main", frame, 0, [&] { fill_main(); });
    if (!main.parameters.empty()) {
        const syntax::Type strings{syntax::Type::Base::Char, 2};
        main.parameters.push_back(
            {policy.avoids(Feature::OddType) ? syntax::Type{} : strings, {{"argv"}}});
    }

    // If a local of `main` may shadow a global, the globals get their values in a separate
    // function.
    std::vector<Stmt>& statements = main.body.as<syntax::Block>()->statements;
    std::vector<Stmt> setup = std::move(setup_.statements);
    if (!setup.empty() && policy.shadowing > 0) {
        if (policy.avoids(Feature::FallsOffEnd))
            setup.push_back(build::returning(build::number(0)));
        setup = build::list(build::evaluate(build::call(add_function({}, std::move(setup)))));
    }
    const auto first_action =
        std::find_if(statements.begin(), statements.end(), [](const Stmt& each) {
            const auto* declaration = each.as<syntax::Declaration>();
            return declaration == nullptr || declaration->declarators[0].initialiser;
        });
    statements.insert(first_action, std::make_move_iterator(setup.begin()),
                      std::make_move_iterator(setup.end()));

    function_items_.push_back(std::move(main));
    if (random.percent(policy.shuffled_functions)) random.shuffle(function_items_);
    syntax::Program program{std::move(global_items_)};
    for (syntax::Function& function : function_items_)
        program.items.emplace_back(std::move(function));
    return program;
}

}  // namespace pmc::gen
