// Translates Clight to C that has no undefined behaviour. Signed arithmetic goes through
// `unsigned`, and pointer arithmetic counts bytes. In a program with threads or type punning, every
// access that could be shared or aliased is volatile. With threads, loads also keep their order.
//
// Start reading at `program`, in translator.cpp. Each injected fault in faults.cpp is a subclass
// that overrides one of the virtual functions.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "languages/clight/syntax/tree.hpp"

namespace pmc::languages::clight {

/// Whether the program's `main` is C's, or a function that other code calls.
enum class Entry : std::uint8_t { Main, Called };

class Translator {
  public:
    using Statements = std::vector<const Stmt*>;

    /// Every file-scope name that the translation declares starts with `prefix`, except C's `main`.
    Translator(const Unit& unit, std::string_view prefix, Entry entry)
        : unit_(unit), prefix_(prefix), entry_(entry) {}
    virtual ~Translator() = default;

    /// The translation, which still needs a runtime from runtime.hpp. With threads, it also defines
    /// `reset`, which zeroes the globals.
    std::string program();

  protected:
    // translate_expression.cpp
    std::string expression(const Expr& expr);
    virtual std::string operation(const Binary& binary, const Type& type, const std::string& left,
                                  const std::string& right);
    virtual std::string conversion(const Type& from, const Type& to, const std::string& operand);
    /// Whether evaluating the expression may load from memory that another thread can reach.
    [[nodiscard]] bool loads_shared(const Expr& expr) const;

    // translate_statement.cpp
    virtual void statements(Statements list);
    virtual void loop(const DoWhile& loop);
    virtual void switch_case(const Switch::Case& each);
    virtual void fence();
    virtual std::string atomic(const Atomic& atomic, std::span<const std::string> arguments);
    void block(const Stmt* body);
    void loop_body(const Stmt* body);
    void line(const std::string& text);

  private:
    /// Operands as C expressions, and what must come before them to keep their loads in order.
    struct Ordered {
        std::string before;
        std::vector<std::string> operands;
    };

    std::string place(const Expr& expr);
    std::string offset(const Binary& binary, const Type& type, const std::string& left,
                       const std::string& right);
    Ordered in_order(std::span<const Expr* const> operands);
    /// Like `loads_shared`, for computing only the address of `place`.
    [[nodiscard]] bool address_loads_shared(const Expr& place) const;

    void statement(const Stmt& stmt);
    /// Translates an assignment, a call or an atomic to a C expression.
    std::string effect(const Stmt& stmt);
    std::string assignment(const Assign& assign);
    void loop(const For& loop);
    void spawn(const Spawn& spawn);
    /// With threads, emits a check that now and then lets the runtime yield or end the run. Every
    /// loop and `goto` has one.
    void loop_poll();

    // translator.cpp
    [[nodiscard]] std::string spell(const Type& type, const std::string& declarator = "") const;
    [[nodiscard]] std::string name_of(const Symbol& symbol) const;
    /// Whether the variable is declared volatile, so that the C compiler keeps each access to it.
    [[nodiscard]] bool is_volatile(const Symbol& symbol) const;
    [[nodiscard]] bool needs_volatile() const { return unit_.has_threads || unit_.may_pun; }
    [[nodiscard]] std::string declaration(const Symbol& symbol) const;
    [[nodiscard]] std::string signature(const Function& function) const;
    [[nodiscard]] std::string records() const;
    [[nodiscard]] std::string globals() const;
    std::string definition(const Function& function);
    std::string temporary(const Type& type, std::string_view stars = "");

    const Unit& unit_;
    std::string prefix_;
    Entry entry_;
    std::string trampolines_;
    std::string temporaries_;
    std::string body_;
    std::size_t names_ = 0;
    std::size_t depth_ = 0;
    std::size_t loops_ = 0;
};

using Translate = std::string (*)(const Unit&, std::string_view prefix, Entry);

template <typename Kind = Translator>
std::string translate_with(const Unit& unit, std::string_view prefix, Entry entry) {
    return Kind(unit, prefix, entry).program();
}

}  // namespace pmc::languages::clight
