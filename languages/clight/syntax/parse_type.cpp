// Parses types: specifiers, structs, unions and declarators. A C declarator reads from the inside
// out, so `derivations` first collects its pointers, arrays and parameter lists, and `derive` then
// applies them to the base type one by one.

#include <fmt/format.h>

#include <algorithm>

#include "languages/clight/syntax/parser.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::clight {
namespace {

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

/// pmc keeps every access as it is written, so qualifiers change nothing.
bool is_qualifier(std::string_view word) { return word == "const" || word == "volatile"; }

bool is_basic(std::string_view word) {
    return is_among(word, {"void", "char", "short", "int", "long", "float", "double", "signed",
                           "unsigned", "enum"});
}

}  // namespace

bool Parser::starts_type(const Token& token) const {
    if (token.kind == Token::Kind::Identifier) {
        const auto* const meaning = lookup(token.text);
        return meaning != nullptr && std::holds_alternative<const Type*>(*meaning);
    }
    return token.kind == Token::Kind::Keyword &&
           (is_basic(token.text) || is_qualifier(token.text) ||
            is_among(token.text, {"struct", "union", "typedef", "static", "extern"}));
}

// specifiers = [ "typedef" | "static" | "extern" ] ( basic | record | name ), with qualifiers
Parser::Specifiers Parser::specifiers() {
    Specifiers read;
    while (starts_type(peek())) {
        const Span start = here();
        if (is_qualifier(peek().text) || (at("extern") && context_.function == nullptr)) {
            outline.optional.push_back(take().span);
        } else if (at("typedef") || at("static")) {
            read.storage = at("static") ? Storage::Static : Storage::Typedef;
            feature(take().text);
        } else if (at("extern")) {
            fail(start, "'extern' may only stand outside functions");
        } else if (read.type != nullptr) {
            break;
        } else {
            read.type = at(Token::Kind::Identifier)   ? std::get<const Type*>(*lookup(take().text))
                        : at("struct") || at("union") ? record()
                                                      : basic_type();
            mark(&Outline::types, start);
        }
    }
    if (read.type == nullptr) fail_expecting("a type");
    return read;
}

const Type* Parser::basic_type() {
    const Span start = here();
    std::multiset<std::string_view> words;
    while (is_basic(peek().text) || is_qualifier(peek().text)) {
        if (at("long")) fail(here(), "ClightTSO has no 'long': its integers have 8, 16 or 32 bits");
        if (at("enum")) fail(here(), "ClightTSO has no 'enum': use int");
        if (!is_qualifier(peek().text)) words.insert(peek().text);
        if (!at("int") && !at("void")) feature(peek().text);
        take();
    }
    if (words.size() == 1 && words.contains("void")) return void_type();
    if (words.size() == 1 && words.contains("float")) return float_type(4);
    if (words.size() == 1 && words.contains("double")) return float_type(8);
    const bool is_unsigned = words.contains("unsigned");
    const std::uint32_t size = words.contains("char") ? 1 : words.contains("short") ? 2 : 4;
    words.extract(is_unsigned ? "unsigned" : "signed");
    words.extract(size == 1 ? "char" : "int");
    if (size == 2) words.extract("short");
    if (!words.empty()) fail(since(start), "these words make no type");
    return integer_type(size, is_unsigned);
}

// record = ( "struct" | "union" ) ( name | [ name ] "{" fields "}" )
const Type* Parser::record() {
    const Type::Kind kind = at("union") ? Type::Kind::Union : Type::Kind::Struct;
    unit_.may_pun |= kind == Type::Kind::Union;
    feature(take().text);
    const Token tag = at("{") ? Token{} : expect_name("a tag or '{'");
    Type* type = nullptr;
    for (auto scope = scopes_.rbegin(); scope != scopes_.rend() && type == nullptr; ++scope) {
        if (scope->tags.contains(tag.text)) type = scope->tags[tag.text];
        if (at("{")) break;
    }
    if (type == nullptr) type = &unit_.types.new_record(kind, tag.text);
    if (!tag.text.empty()) scopes_.back().tags[tag.text] = type;
    if (type->kind != kind)
        fail(tag.span, fmt::format("'{}' is the tag of a '{}'", tag.text, spelled(*type)));
    if (at("{")) fields_of(*type);
    return type;
}

// fields = { specifiers declarator { "," declarator } ";" }
void Parser::fields_of(Type& type) {
    const Level depth(*this);
    const Span brace = take().span;
    std::vector<Declarator> fields;
    do {
        const Span start = here();
        const Type* const base = specifiers().type;
        do {
            const Declarator& field = fields.emplace_back(declarator(base));
            if (field.name.text.empty()) fail_expecting("a member's name");
            if (field.type->size == 0) fail(field.name.span, "this member's type has no size");
        } while (accept(","));
        expect(";");
        mark(&Outline::optional, start);
    } while (!accept("}"));
    if (type.size != 0) fail(brace, fmt::format("'{}' is defined twice", spelled(type)));
    std::set<std::string_view> names;
    for (const Declarator& field : fields) {
        if (!names.insert(field.name.text).second)
            fail(field.name.span, fmt::format("there is already a member '{}'", field.name.text));
        type.add_field(field.name.text, field.type);
        if (type.fields.back().offset + field.type->size > largest_object)
            fail(field.name.span, "an object may have at most 1 MiB");
    }
    type.close();
    unit_.records.push_back(&type);
}

Parser::Declarator Parser::declarator(const Type* base) {
    const Span start = here();
    Declarator declared{base};
    for (Derivation& derivation : derivations(declared.name)) {
        declared.type = derive(declared.type, derivation, start);
        declared.parameters = std::move(derivation.parameters);
    }
    return declared;
}

// declarator = "*" declarator | [ name | "(" declarator ")" ] { "[" [ constant ] "]" | parameters }
// The derivations are returned in the order in which they apply to the base type.
std::vector<Parser::Derivation> Parser::derivations(Token& name) {
    const Level depth(*this);
    std::vector<Derivation> all;
    for (; at("*") || is_qualifier(peek().text); take()) {
        if (!at("*")) continue;
        all.emplace_back();
        push_down();
    }
    const auto pointers = static_cast<std::ptrdiff_t>(all.size());
    if (at("(") && peek(1).text != ")" && !starts_type(peek(1))) {
        take();
        for (Derivation& inner : derivations(name)) all.push_back(std::move(inner));
        expect(")");
    } else if (at(Token::Kind::Identifier)) {
        name = take();
    }
    while (at("[") || at("(")) {
        push_down();
        Derivation suffix{Type::Kind::Array};
        if (accept("[")) {
            if (!at("]")) suffix.length = constant();
            expect("]");
        } else {
            suffix = {.kind = Type::Kind::Function, .parameters = parameters()};
        }
        all.insert(all.begin() + pointers, std::move(suffix));
    }
    return all;
}

// parameters = "(" [ "void" | specifiers declarator { "," specifiers declarator } ] ")"
std::vector<Parser::Declarator> Parser::parameters() {
    std::vector<Declarator> all;
    expect("(");
    if (peek(1).text == ")") accept("void");
    while (!accept(")")) {
        if (!all.empty() && !accept(",")) fail_expecting("',' or ')'");
        if (at("...")) fail(here(), "ClightTSO's functions take a fixed number of arguments");
        const Span start = here();
        Declarator& parameter = all.emplace_back(declarator(specifiers().type));
        parameter.span = since(start);
        const Type*& type = parameter.type;
        if (type->is(Type::Kind::Array)) type = unit_.types.pointer_to(type->target);
        if (type->is(Type::Kind::Function)) type = unit_.types.pointer_to(type);
        if (!type->is_scalar()) fail(parameter.span, "a parameter must be a number or a pointer");
    }
    return all;
}

const Type* Parser::derive(const Type* base, const Derivation& derivation, Span span) {
    if (derivation.kind == Type::Kind::Pointer) {
        if (base != void_type()) feature("pointer");
        return unit_.types.pointer_to(base);
    }
    if (derivation.kind == Type::Kind::Function) {
        if (!base->is_scalar() && base != void_type())
            fail(span, "a function must return a number, a pointer or nothing");
        std::vector<const Type*> types;
        types.reserve(derivation.parameters.size());
        for (const Declarator& parameter : derivation.parameters) types.push_back(parameter.type);
        return unit_.types.function(base, std::move(types));
    }
    feature("array");
    const std::uint32_t length = derivation.length ? *derivation.length : count_initialisers(*base);
    if (base->size == 0) fail(span, "an array's elements must have a size");
    if (length == 0 || length > largest_object / base->size)
        fail(span, "an array must have at least one element, and at most 1 MiB");
    return unit_.types.array_of(base, length);
}

/// Looks ahead in the initialiser to find the length of an array that is declared without one. A
/// parameter's length does not matter, and is given as 1.
std::uint32_t Parser::count_initialisers(const Type& element) const {
    if (at(",") || at(")")) return 1;
    if (!at("=") || peek(1).text != "{") fail(here(), "the array needs a length");
    std::uint32_t count = 1;
    int depth = 1;
    for (std::size_t ahead = 2; depth > 0 && peek(ahead).kind != Token::Kind::End; ++ahead) {
        const std::string_view text = peek(ahead).text;
        const bool starts_item =
            depth == 1 && text != "}" && (ahead == 2 || peek(ahead - 1).text == ",");
        if (starts_item && !element.is_scalar() && text != "{")
            fail(peek(ahead).span, "the array has no length, so each element needs its braces");
        depth += is_among(text, {"{", "("}) ? 1 : is_among(text, {"}", ")"}) ? -1 : 0;
        if (depth == 1 && text == "," && peek(ahead + 1).text != "}") ++count;
    }
    return count;
}

const Type* Parser::type_name() {
    const Declarator declared = declarator(specifiers().type);
    if (!declared.name.text.empty()) fail(declared.name.span, "a type here takes no name");
    return declared.type;
}

}  // namespace pmc::languages::clight
