#include "oracle/trace/tracer.hpp"

#include "oracle/oracle.hpp"
#include "support/text/one_line.hpp"
#include "support/text/text.hpp"
#include "syntax/print.hpp"

namespace pmc::oracle {
namespace {

constexpr std::size_t subject_width = 72;

std::string text_of(const Term& term, const Source* source) {
    if (term.expression != nullptr) return syntax::print(*term.expression);
    switch (term.form) {
    case Form::Number: return std::to_string(as_signed(term.value.bits));
    case Form::Constant: return "NULL";
    case Form::Argument: return "argument " + std::to_string(term.index + 1);
    case Form::Nothing:
    case Form::NoLocal: return "[]";
    case Form::EmptyBlock: return "{}";
    case Form::Equal:
        return text_of(*term.binary.left, source) + " == " + text_of(*term.binary.right, source);
    case Form::Call: return "main(…)";
    case Form::Block:
        // The rest of a block is named by its first statement.
        if (term.statement != nullptr || term.block.statement->statement == nullptr) break;
        return on_one_line(text_of(*term.block.statement, source), subject_width) +
               (term.block.rest->form == Form::Block ? " …" : "");
    case Form::AddressOfRegister:
    case Form::AddressOfBoxed:
    case Form::AddressOfFixed:
    case Form::AddressOfIndex:
    case Form::AddressOfLoad: return "&" + text_of(*term.address_of.target, source);
    default: break;
    }
    if (source != nullptr && !term.span.nowhere() && term.span.begin <= term.span.end) {
        return std::string(source->text(term.span).substr(0, 64 * subject_width));
    }
    if (term.statement != nullptr) return syntax::print(*term.statement);
    if (term.form == Form::Block) return text_of(*term.block.statement, source) + " …";
    return term.form == Form::Local ? *term.name : "the loop";
}

std::string_view sign_of(RuleId operation) {
    switch (operation) {
    case RuleId::Mul: return "*";
    case RuleId::Add: return "+";
    case RuleId::Sub: return "-";
    case RuleId::Div: return "/";
    case RuleId::Mod: return "%";
    case RuleId::Shl: return "<<";
    case RuleId::Shr: return ">>";
    case RuleId::And: return "&";
    case RuleId::Ior: return "|";
    default: return "^";
    }
}

/// Formats a word in hexadecimal, with `?` for each digit that has an unknown bit.
std::string partly_known(Word bits, Word unknown) {
    std::string digits = "0x";
    for (int shift = 60; shift >= 0; shift -= 4) {
        digits += ((unknown >> shift) & 15) != 0 ? '?' : "0123456789abcdef"[(bits >> shift) & 15];
    }
    return digits;
}

}  // namespace

std::size_t Tracer::line_of(Span span) const {
    return run_.program.source && !span.nowhere() ? run_.program.source->line_of(span) : 0;
}

const std::string& Tracer::subject_of(const Term& term) {
    const auto [entry, is_new] = subjects_.try_emplace(&term);
    if (is_new)
        entry->second = on_one_line(text_of(term, run_.program.source.get()), subject_width);
    return entry->second;
}

std::string Tracer::shown(Value value) const {
    if (!value.is_address()) {
        const Uncertainty& uncertainty = run_.monitor.uncertainties.of(value);
        if (uncertainty.unknown == all_bits) return "?";
        if (uncertainty.unknown != 0) return partly_known(value.bits, uncertainty.unknown);
        // Do not mark libc's choices. Every `puts` has a disputed result, which is rarely used.
        const bool marked =
            uncertainty.disputed != 0 && !run_.monitor.is_library_choice(uncertainty.dispute);
        return std::to_string(as_signed(value.bits)) + (marked ? " (disputed)" : "");
    }
    const Block* block = run_.memory.find(value);
    if (block == nullptr) return "&dead";
    std::string name;
    switch (block->origin.kind) {
    case Storage::Heap: name = "&heap" + std::to_string(block->origin.index); break;
    case Storage::Literal:
        name = abbreviate(quote(run_.memory.literal_text({0, value.block()})), subject_width / 3);
        break;
    case Storage::Stream: name = "&FILE" + std::to_string(block->origin.index); break;
    case Storage::VariadicArguments: name = "&..."; break;
    default: name = "&" + std::string(block->origin.name);
    }
    if (value.bits == 0) return name;
    return name + (as_signed(value.bits) > 0 ? "+" : "") + std::to_string(as_signed(value.bits));
}

std::string Tracer::shown_flag() const {
    switch (run_.chi.flag) {
    case Flag::Nil: return "nil";
    case Flag::Brk: return "brk";
    case Flag::Cnt: return "cnt";
    case Flag::Ret: return "ret";
    case Flag::Exception: break;
    }
    return std::string(run_.code.exception_name(run_.chi.exception));
}

void Tracer::push(const Term* term) {
    Level level{.term = term, .waiting_from = waiting_.size()};
    if (levels_.empty()) {
        if (!filter_.line) level.depth = 0;
    } else if (const auto outer = levels_.back().depth) {
        level.depth = *outer + 1;
    }
    levels_.push_back(level);
}

bool Tracer::write(RuleId rule, Span span, bool continues) {
    Level& level = levels_.back();
    const bool follows = continues && level.depth.has_value();
    level.written.reset();
    if (derivation_.truncated) return false;
    // Test each statement of a chain against the line filter, even if the one before it matched.
    if (filter_.line && level.depth.value_or(0) == 0) {
        level.depth = line_of(span) == *filter_.line ? std::optional<std::size_t>(0) : std::nullopt;
    }
    if (!level.depth) return false;
    if (filter_.depth && *level.depth > *filter_.depth) {
        if (const auto outer = levels_[levels_.size() - 2].written) {
            derivation_.judgements[*outer].cut = true;
        }
        return false;
    }
    if (derivation_.judgements.size() >= filter_.most_judgements) {
        derivation_.truncated = true;
        return false;
    }
    level.written = derivation_.judgements.size();
    waiting_.push_back(derivation_.judgements.size());
    derivation_.judgements.push_back({.depth = *level.depth,
                                      .rule = std::string(rules()[index_of(rule)].name),
                                      .line = line_of(span),
                                      .continues = follows,
                                      .span = span});
    return true;
}

void Tracer::write(const Term& term, RuleId rule, bool continues) {
    // The empty rest of a block must not match the line of the closing brace.
    const bool is_filler = term.statement == nullptr && term.form == Form::EmptyBlock;
    const bool stands_alone = filter_.line && levels_.back().depth.value_or(0) == 0;
    if (write(rule, is_filler && stands_alone ? Span{} : term.span, continues))
        derivation_.judgements.back().subject = subject_of(term);
}

void Tracer::begin_program() {
    push(nullptr);
    if (write(RuleId::Prog, {}, false)) {
        const auto& source = run_.program.source;
        derivation_.judgements.back().subject = source ? source->name() : "the program";
    }
}

void Tracer::open(const Term& term) {
    push(&term);
    write(term, term.rule, false);
}

void Tracer::rename(RuleId rule) {
    if (const auto line = levels_.back().written) {
        derivation_.judgements[*line].rule = rules()[index_of(rule)].name;
    }
}

void Tracer::proceed(RuleId rule, const Term& rest) {
    rename(rule);
    write(rest, rest.rule, true);
}

void Tracer::close(RuleId rule, std::optional<Value> value) {
    rename(rule);
    const Level& level = levels_.back();
    if (value && waiting_.size() > level.waiting_from) {
        const bool has_no_address = rule == RuleId::VarAddress && !value->is_address();
        const std::string text = has_no_address ? subject_of(*level.term) : shown(*value);
        for (std::size_t index = level.waiting_from; index < waiting_.size(); ++index) {
            derivation_.judgements[waiting_[index]].flag = shown_flag();
            derivation_.judgements[waiting_[index]].value = text;
        }
    }
    waiting_.resize(level.waiting_from);
    levels_.pop_back();
}

/// Whether the innermost level's term, or any term inside it, can still be recorded.
bool Tracer::could_show(const Term& term) const {
    if (derivation_.truncated) return false;
    if (levels_.back().depth) return levels_.back().written.has_value();
    return !term.span.nowhere() && line_of(term.span) <= filter_.line &&
           line_of(last_byte(term.span)) >= filter_.line;
}

void Tracer::skip(const Term& term, Value value, bool continues) {
    push(&term);
    const Term* current = &term;
    for (;; current = current->block.rest, continues = true) {
        write(*current, skipping_rule(*current), continues);
        if (!could_show(*current)) break;
        for_each_skipped_premise(*current, [&](const Term& inner) { skip(inner, value, false); });
        if (current->form != Form::Block) break;
    }
    close(skipping_rule(*current), value);
}

void Tracer::operate(const Term& term, Value left, Value right, Value result) {
    push(&term);
    if (write(term.operation, term.span, false)) {
        derivation_.judgements.back().subject =
            shown(left) + " " + std::string(sign_of(term.operation)) + " " + shown(right);
    }
    for (const Value operand : {right, left}) {
        push(&term);
        if (write(RuleId::Cst, term.span, false)) {
            derivation_.judgements.back().subject = shown(operand);
        }
        close(RuleId::Cst, operand);
    }
    close(term.operation, result);
}

void Tracer::declare(RuleId rule, std::string_view name, Span span, std::optional<Value> value) {
    push(nullptr);
    if (write(rule, span, false)) derivation_.judgements.back().subject = name;
    close(rule, value);
}

}  // namespace pmc::oracle
