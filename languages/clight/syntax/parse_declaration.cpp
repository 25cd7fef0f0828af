// Parses a whole program: its declarations, function definitions and initialisers. An initialiser
// becomes an assignment to each scalar in the variable. The assignments for globals are put at the
// start of `main`.

#include <fmt/format.h>

#include "languages/clight/syntax/parser.hpp"

namespace pmc::languages::clight {

const Lexicon lexicon{
    "ATOMIC_INC break CAS case char const continue default do double else enum extern float for "
    "goto if int long mfence NULL return short signed sizeof static struct switch thread_create "
    "typedef union unsigned void volatile while",
    "( ) [ ] { } ; , ? : . -> ... = ! ~ + - * / % < > & ^ | ++ -- << >> <= >= == != && || += -= *= "
    "/= %= &= ^= |= <<= >>= #",
    Lexicon::Comments::Flat, Lexicon::Numbers::Floating};

std::unique_ptr<const Unit> parse(Outline& outline) {
    auto unit = std::make_unique<Unit>();
    Parser(outline, *unit).program();
    return unit;
}

// program = { declaration }
void Parser::program() {
    scopes_.emplace_back();
    declare_function({unit_.types.function(void_type(), {int_type()}), {.text = "print_int"}});
    while (!at(Token::Kind::End)) {
        const Span start = here();
        if (at("#")) fail(start, "ClightTSO has no preprocessor, and needs no header");
        if (!accept(";")) declaration();
        mark(&Outline::definitions, start);
    }
    finish();
}

void Parser::finish() {
    for (const auto& [index, span] : uses_) {
        const Function& function = unit_.functions[index];
        if (function.symbol.name == "main")
            fail(span, "main cannot be called, nor its address taken");
        if (function.body == nullptr && index != Unit::print_int)
            fail(span, fmt::format("'{}' is never defined: the one external function is print_int",
                                   function.symbol.name));
    }
    for (Function& function : unit_.functions) {
        if (function.symbol.name != "main" || function.body == nullptr) continue;
        if (function.symbol.type != unit_.types.function(int_type(), {}))
            fail(function.symbol.span, "main must be declared as `int main(void)`");
        global_initialisers_.push_back(function.body);
        function.body = effects_.sequence(global_initialisers_);
        unit_.main = &function;
    }
    if (unit_.main == nullptr) fail(here(), "the program has no function main");
}

const std::variant<Symbol*, const Type*>* Parser::lookup(std::string_view name) const {
    for (std::size_t left = scopes_.size(); left-- > 0;) {
        const auto& names = scopes_[left].names;
        if (const auto found = names.find(name); found != names.end()) return &found->second;
    }
    return nullptr;
}

void Parser::bind(const Token& name, std::variant<Symbol*, const Type*> meaning) {
    if (scopes_.back().names.try_emplace(name.text, meaning).first->second != meaning)
        fail(name.span, fmt::format("'{}' is already declared here", name.text));
}

// declaration = specifiers ( declarator block | [ variable { "," variable } ] ";" )
void Parser::declaration() {
    const Span start = here();
    const Specifiers base = specifiers();
    for (Span comma; !accept(";"); comma = here()) {
        if (!comma.nowhere() && !accept(",")) fail_expecting("',' or ';'");
        const Declarator declared = declarator(base.type);
        if (declared.name.text.empty()) fail_expecting("a name");
        if (base.storage == Storage::Typedef) {
            bind(declared.name, declared.type);
        } else if (!declared.type->is(Type::Kind::Function)) {
            variable(declared, base.storage, start);
        } else {
            Function& function = declare_function(declared);
            Outline::Signature signature{declared.name};
            for (const Declarator& each : declared.parameters) signature.items.push_back(each.span);
            const bool is_definition = at("{");
            if (is_definition) define(function, declared);
            const auto* const only = is_definition ? function.body->as<Return>() : nullptr;
            if (only != nullptr && only->value != nullptr) signature.result = only->value->span;
            signature.span = since(start);
            outline.functions.push_back(std::move(signature));
            if (is_definition) return;
        }
        if (!comma.nowhere()) mark(&Outline::optional, comma);
    }
}

Function& Parser::declare_function(const Declarator& declared) {
    if (context_.function != nullptr)
        fail(declared.name.span, "a function must be declared outside all others");
    const auto* const known = std::get_if<Symbol*>(lookup(declared.name.text));
    if (known != nullptr && (*known)->type == declared.type)
        return unit_.functions[(*known)->index];
    const auto index = static_cast<std::uint32_t>(unit_.functions.size());
    Function& function = unit_.functions.emplace_back(Function{
        {Symbol::Kind::Function, declared.name.text, declared.type, index, declared.name.span}});
    bind(declared.name, &function.symbol);
    return function;
}

void Parser::define(Function& function, const Declarator& declared) {
    if (function.body != nullptr || function.symbol.index == Unit::print_int)
        fail(declared.name.span, fmt::format("'{}' is already defined", declared.name.text));
    if (declared.parameters.size() != declared.type->parameters.size())
        fail(declared.name.span, "a definition must list its parameters");
    context_ = {&function};
    effects_.enter(&function);
    scopes_.emplace_back();
    for (const Declarator& parameter : declared.parameters) {
        if (parameter.name.text.empty()) fail(parameter.span, "this parameter needs a name");
        declare_variable(parameter, Symbol::Kind::Local);
    }
    expect("{");
    Effects::Statements body = effects_.collect([&] { block_items(); });
    const Span end = here();
    expect("}");
    // The semantics leaves a function only by `return`, so add the returns that C implies.
    if (declared.type->target == void_type()) body.push_back(effects_.make(Return{}, end));
    if (declared.name.text == "main")
        body.push_back(effects_.make(Return{typing_.number(0, end)}, end));
    function.body = effects_.sequence(body);
    for (const Token& label : context_.gotos) {
        if (!context_.labels.contains(label.text))
            fail(label.span, fmt::format("this function has no label '{}'", label.text));
    }
    scopes_.pop_back();
    effects_.enter(nullptr);
    context_ = {};
}

Symbol& Parser::declare_variable(const Declarator& declared, Symbol::Kind kind) {
    constexpr std::size_t most_global_bytes = std::size_t{16} << 20;
    const Token& name = declared.name;
    if (declared.type->size == 0)
        fail(name.span, fmt::format("a '{}' has no size", spelled(*declared.type)));
    const auto* const known = std::get_if<Symbol*>(lookup(name.text));
    if (context_.function == nullptr && known != nullptr && (*known)->type == declared.type)
        return **known;
    const bool is_local = kind == Symbol::Kind::Local;
    if (!is_local && (global_bytes_ += declared.type->size) > most_global_bytes)
        fail(name.span, "the globals may have at most 16 MiB");
    std::deque<Symbol>& symbols = is_local ? context_.function->locals : unit_.globals;
    Symbol& symbol = symbols.emplace_back(Symbol{
        kind, name.text, declared.type, static_cast<std::uint32_t>(symbols.size()), name.span});
    bind(name, &symbol);
    return symbol;
}

// variable = declarator [ "=" initialiser ]
void Parser::variable(const Declarator& declared, Storage storage, Span start) {
    const bool is_local = context_.function != nullptr && storage == Storage::Plain;
    Symbol& symbol =
        declare_variable(declared, is_local ? Symbol::Kind::Local : Symbol::Kind::Global);
    const Span sign = here();
    if (!accept("=")) return;
    if (!initialised_.insert(&symbol).second)
        fail(sign, fmt::format("'{}' is already initialised", symbol.name));
    const Span first = here();
    const Effects::Statements stores = effects_.collect(
        [&] { initialise(typing_.variable(symbol, declared.name.span), symbol.kind); });
    mark(&Outline::optional, sign);
    if (symbol.type->is_scalar() && at(";"))
        outline.bindings.push_back({symbol.name, since(first), {start.begin, here().end}});
    if (is_local) return effects_.emit(stores);
    for (const Stmt* store : stores) {
        if (!store->is<Assign>() || !is_constant(*store->as<Assign>()->value))
            fail(store->span, "a global's initialiser must be a constant");
        global_initialisers_.push_back(store);
    }
}

// initialiser = assignment | "{" initialiser { "," initialiser } [ "," ] "}"
void Parser::initialise(const Expr* place, Symbol::Kind kind) {
    const Level depth(*this);
    const Span start = here();
    if (place->type->is_scalar() && !at("{")) {
        Operand source = assignment();
        return effects_.assign(place, std::move(source), since(start));
    }
    // A nested aggregate may go without braces, and then takes only the items that it needs.
    const bool has_braces = at("{") || place->is<Var>();
    if (has_braces) expect("{");
    const std::vector<const Expr*> parts = parts_of(place);
    bool is_given = true;
    for (const Expr* part : parts) {
        if (is_given) {
            const Span item = here();
            initialise(part, kind);
            const bool takes_comma = has_braces || (part != parts.back() && peek(1).text != "}");
            is_given = takes_comma && accept(",") && !at("}");
            mark(&Outline::optional, item);
        } else if (kind == Symbol::Kind::Local) {
            clear(part);
        }
    }
    if (is_given) fail(here(), "there are too many initialisers");
    if (has_braces) expect("}");
}

void Parser::clear(const Expr* place) {
    if (place->type->is_scalar())
        return effects_.assign(place, {typing_.number(0, place->span)}, place->span);
    for (const Expr* part : parts_of(place)) clear(part);
}

/// The elements or fields of `place` that an initialiser fills, in order.
std::vector<const Expr*> Parser::parts_of(const Expr* place) {
    const Type& type = *place->type;
    const Span span = place->span;
    if (type.is_scalar()) return {place};
    std::vector<const Expr*> parts;
    for (const Type::Field& field : type.fields) {
        parts.push_back(typing_.make(Member{place, field}, field.type, span));
        if (type.is(Type::Kind::Union)) break;
    }
    for (std::uint32_t index = 0; type.is(Type::Kind::Array) && index < type.length(); ++index)
        parts.push_back(typing_.deref(
            typing_.binary(Op::Plus, place, typing_.number(index, span), span), span));
    return parts;
}

}  // namespace pmc::languages::clight
