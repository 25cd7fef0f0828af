// The builder's steps for statements: drawing a production, blocks, and the output of values.

#include "gen/random/builder.hpp"

namespace pmc::gen {
namespace {

constexpr int attempts_at_a_statement = 8;

/// Whether the statement can stand without braces before an `else`, a `catch` or a `finally`.
bool is_closed(const Stmt& statement) {
    return statement.is<syntax::Evaluate>() || statement.is<syntax::Return>() ||
           statement.is<syntax::Break>() || statement.is<syntax::Continue>() ||
           statement.is<syntax::Switch>() || statement.is<syntax::DoWhile>();
}

}  // namespace

void Builder::emit_statements(int count) {
    for (int done = 0; done < count; ++done) {
        --statements_left_;
        const std::size_t before = frame_->block->statements.size();
        for (int attempt = 0; attempt < attempts_at_a_statement; ++attempt) {
            Context inner = context;
            if (inner.enclosing == nullptr || attempt > 0 || !random.percent(policy.self_nesting))
                inner.enclosing = &statement_productions()[policy.statement_weights.draw(random)];
            if (strikes_.is_out(inner.enclosing)) continue;
            const bool is_kept = emit_unless_avoided([&] {
                MaybeStmt made = within(inner, [&] { return inner.enclosing->make(*this); });
                if (made) emit(std::move(*made));
            });
            // The first production is never given up, so that something can be drawn.
            if (inner.enclosing != statement_productions().data())
                strikes_.record(inner.enclosing, is_kept);
            if (frame_->block->statements.size() > before) break;
        }
        if (statements_left_ <= 0) return;
    }
}

void Builder::emit_jump(MaybeStmt (*make)(Builder&)) {
    emit_unless_avoided([&] {
        if (MaybeStmt jump = make(*this)) emit(std::move(*jump));
    });
}

Stmt Builder::block(const std::function<void()>& fill) {
    constexpr std::size_t usual_length = 8;
    Frame::OpenBlock open;
    open.statements.reserve(usual_length);
    Frame::OpenBlock* const outer = std::exchange(frame_->block, &open);
    const std::size_t first_local = frame_->locals.size();
    fill();
    const auto jumps = [](const Stmt& last) {
        return last.is<syntax::Return>() || last.is<syntax::Throw>() || last.is<syntax::Break>() ||
               last.is<syntax::Continue>();
    };
    if (open.statements.empty() || !jumps(open.statements.back())) output_locals(first_local);
    forget_locals(first_local);
    frame_->block = outer;
    if (open.declarations.empty()) return build::block(std::move(open.statements));
    std::move(open.statements.begin(), open.statements.end(),
              std::back_inserter(open.declarations));
    return build::block(std::move(open.declarations));
}

Stmt Builder::body() {
    Context inner = context;
    --inner.nesting;
    Stmt made = within(inner, [&] {
        return block([&] { emit_statements(random.between(1, policy.block_length)); });
    });
    std::vector<Stmt>& statements = made.as<syntax::Block>()->statements;
    if (statements.size() == 1 && is_closed(statements[0]) && random.percent(policy.bare_body)) {
        return std::move(statements[0]);
    }
    return made;
}

Stmt Builder::output(std::vector<Expr> values) {
    frame_->cost += 10 * context.repeats;
    if (random.percent(policy.checksum)) {
        if (!checksum_) {
            checksum_ = Variable{.name = names_.fresh(random, policy, Role::Global),
                                 .kind = syntax::Binding::Kind::Global};
            global_items_.emplace_back(
                syntax::Declaration{{}, build::list(syntax::Declarator{{checksum_->name}})});
        }
        Expr sum = checksum_->read();
        for (const Expr& value : values) {
            sum = build::binary(
                BinaryOp::Add, build::binary(BinaryOp::Multiply, std::move(sum), build::number(31)),
                value);
        }
        Stmt update = build::evaluate(build::assign(checksum_->read(), std::move(sum)));
        if (!is_avoided(update)) return update;
    }
    std::string format;
    for (std::size_t left = values.size(); left > 0; --left) format += left > 1 ? "%ld " : "%ld\n";
    values.insert(values.begin(), build::string(std::move(format)));
    return build::evaluate(library_call("printf", std::move(values)));
}

void Builder::output_locals(std::size_t from) {
    const auto most = std::min(static_cast<std::size_t>(std::max(policy.most_parameters, 5)),
                               policy.most_arguments - 1);
    std::vector<Expr> values;
    for (std::size_t at = from; at < frame_->locals.size(); ++at) {
        const Variable& local = frame_->locals[at];
        if (local.use == Variable::Use::ReadAndWrite && local.sort.as<Range>() != nullptr &&
            !is_hidden(local.name, at + 1)) {
            values.push_back(local.read());
        }
        if (values.size() == most) emit(output(std::exchange(values, {})));
    }
    if (!values.empty()) emit(output(std::move(values)));
}

}  // namespace pmc::gen
