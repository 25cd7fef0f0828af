// A recursive descent parser that reads C and elaborates it to Clight in one pass. `typing_` checks
// and builds each expression, and statements are emitted to `effects_` as they are read. The parser
// also fills in the outline, which lists the program's features and the spans that the shrinker may
// edit.
//
// The member functions are spread over the parse_*.cpp files, where each grammar rule stands above
// its function. Start reading at `Parser::program`.
#pragma once

#include <map>
#include <memory>
#include <set>

#include "languages/clight/syntax/effects.hpp"

namespace pmc::languages::clight {

extern const Lexicon lexicon;

/// Throws Rejection if the program is ill-formed.
std::unique_ptr<const Unit> parse(Outline& outline);

class Parser : public Reader {
  public:
    Parser(Outline& written, Unit& unit)
        : Reader(written), unit_(unit), typing_(unit, *this), effects_(unit, typing_, *this) {}

    void program();

  private:
    struct Scope {
        /// A name stands for a variable or a function, or for a type if it is a typedef name.
        std::map<std::string_view, std::variant<Symbol*, const Type*>> names;
        std::map<std::string_view, Type*> tags;
    };
    enum class Storage : std::uint8_t { Plain, Static, Typedef };
    struct Specifiers {
        const Type* type = nullptr;
        Storage storage = Storage::Plain;
    };
    struct Declarator {
        const Type* type = nullptr;
        /// The name's text is empty in an abstract declarator.
        Token name;
        /// The parameters, if the declarator declares a function.
        std::vector<Declarator> parameters;
        Span span;
    };
    /// One `*`, `[length]` or `(parameters)` of a declarator.
    struct Derivation {
        Type::Kind kind = Type::Kind::Pointer;
        std::optional<std::uint32_t> length;
        std::vector<Declarator> parameters;
    };
    /// What is known of the function being read.
    struct FunctionContext {
        Function* function = nullptr;
        std::size_t loops = 0;
        std::size_t switches = 0;
        std::set<std::string_view> labels;
        std::vector<Token> gotos;
    };

    // parse_type.cpp
    [[nodiscard]] bool starts_type(const Token& token) const;
    Specifiers specifiers();
    const Type* basic_type();
    const Type* record();
    void fields_of(Type& type);
    Declarator declarator(const Type* base);
    std::vector<Derivation> derivations(Token& name);
    std::vector<Declarator> parameters();
    const Type* derive(const Type* base, const Derivation& derivation, Span span);
    [[nodiscard]] std::uint32_t count_initialisers(const Type& element) const;
    const Type* type_name();

    // parse_declaration.cpp
    [[nodiscard]] const std::variant<Symbol*, const Type*>* lookup(std::string_view name) const;
    void bind(const Token& name, std::variant<Symbol*, const Type*> meaning);
    void declaration();
    Function& declare_function(const Declarator& declared);
    void define(Function& function, const Declarator& declared);
    Symbol& declare_variable(const Declarator& declared, Symbol::Kind kind);
    void variable(const Declarator& declared, Storage storage, Span start);
    void initialise(const Expr* place, Symbol::Kind kind);
    void clear(const Expr* place);
    std::vector<const Expr*> parts_of(const Expr* place);
    void finish();

    // parse_statement.cpp
    void block_items();
    const Stmt* substatement();
    void statement();
    void bare_statement();
    void simple_statement();
    void branch(Span start);
    Effects::Arm condition();
    const Stmt* loop_body();
    const Stmt* guarded(const Effects::Arm& test, const Stmt* body);
    void while_loop(Span start);
    void do_loop(Span start);
    void for_loop(Span start);
    void switch_statement(Span start);
    void jump(const Token& keyword);

    // parse_expression.cpp
    const Expr* value(Operand operand) { return effects_.value(std::move(operand)); }
    /// Makes an operand that spans from `start` to here, and adds the span to the outline.
    Operand outlined(decltype(Operand::form) form, Span start);
    std::uint32_t constant();
    Operand expression();
    Operand assignment();
    Operand conditional();
    Operand binary(int least);
    Operand unary();
    Operand size_of(Span start);
    Operand postfix();
    Operand call(const Expr* callee, Span start);
    std::vector<const Expr*> arguments(const Token& name, std::size_t count);
    Operand primary();
    Operand concurrent(const Token& keyword);
    Atomic atomic(const Token& keyword);

    // parse_literal.cpp
    const Expr* literal();

    Unit& unit_;
    Typing typing_;
    Effects effects_;
    std::vector<Scope> scopes_;
    FunctionContext context_;
    Effects::Statements global_initialisers_;
    std::set<const Symbol*> initialised_;
    /// The first use of each function, by its index.
    std::map<std::uint32_t, Span> uses_;
    std::size_t global_bytes_ = 0;
};

}  // namespace pmc::languages::clight
