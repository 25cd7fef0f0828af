// The project's own compiler from C0 to x86-64 assembly. Each injected fault in faults.cpp is a
// subclass that overrides one of the virtual functions.
#pragma once

#include <fmt/format.h>

#include <string>

#include "languages/c0/syntax/tree.hpp"

namespace pmc::languages::c0 {

class Compiler {
  public:
    /// `prefix` starts the symbol of each function that the program defines.
    Compiler(const Tree& tree, std::string_view prefix) : tree_(tree), prefix_(prefix) {}
    virtual ~Compiler() = default;

    std::string assembly();

  protected:
    /// Evaluates the left operand into %eax, and the right operand into %ecx.
    virtual void operands(const Binary& binary);
    virtual void binary(const Binary& binary);
    virtual void operation(Op op);
    virtual void check_shift_count();
    virtual void short_circuit(const Binary& binary);
    virtual void unary(Unary::Sign sign);
    virtual void conditional(const Conditional& choice);
    /// Evaluates the arguments into the stack words that `call` reserved, with the first argument
    /// on top.
    virtual void arguments(const Call& call);
    virtual void loop(const While& repetition);
    virtual void assertion(const Assert& claim);
    virtual void discard(const Discard& discarded);
    /// The offset from %rbp of a parameter that is passed on the stack, as number `index` of
    /// `count`.
    [[nodiscard]] virtual std::size_t offset_of_stacked(std::size_t index, std::size_t count) const;

    void expression(const Expr& expr);
    void statement(const Stmt& stmt);
    void argument(const Call& call, std::size_t index);
    void push();
    void pop(std::string_view into);

    template <typename... Parts>
    void emit(std::string_view instructions, const Parts&... parts) {
        text_ += '\t';
        fmt::vformat_to(std::back_inserter(text_), instructions, fmt::make_format_args(parts...));
        text_ += '\n';
    }

  private:
    void function(const Function& defined);
    void call(const Call& call);
    std::string label();
    void jump_unless(const Expr& condition, const std::string& target);
    void if_else(const Expr& condition, const auto& then, const auto& otherwise);

    const Tree& tree_;
    std::string_view prefix_;
    std::string text_;
    std::size_t labels_ = 0;
    /// How many words are pushed beyond the frame. The number must be even at a call, to keep the
    /// stack aligned to 16 bytes.
    std::size_t pushed_ = 0;
};

using Compile = std::string (*)(const Tree& tree, std::string_view prefix);

template <typename Kind = Compiler>
std::string compile_with(const Tree& tree, std::string_view prefix) {
    return Kind(tree, prefix).assembly();
}

}  // namespace pmc::languages::c0
