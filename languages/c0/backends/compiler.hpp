// The project's compiler to x86-64. A value is computed into %eax, and operands wait on the stack.
// A fault overrides one of the virtual steps.
#pragma once

#include <fmt/core.h>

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
    /// Leaves the left one in %eax, and the right one in %ecx.
    virtual void operands(const Binary& binary);
    virtual void binary(const Binary& binary);
    virtual void operation(Op op);
    virtual void check_shift_count();
    virtual void short_circuit(const Binary& binary);
    virtual void unary(Unary::Sign sign);
    virtual void conditional(const Conditional& choice);
    /// Fills the words that were reserved for them, the first at the top of the stack.
    virtual void arguments(const Call& call);
    virtual void loop(const While& repetition);
    virtual void assertion(const Assert& claim);
    virtual void discard(const Discard& discarded);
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
    void either(const Expr& condition, const auto& then, const auto& otherwise);

    const Tree& tree_;
    std::string_view prefix_;
    std::string text_;
    std::size_t labels_ = 0;
    /// Words above the frame. A call needs an even number.
    std::size_t pushed_ = 0;
};

using Compile = std::string (*)(const Tree& tree, std::string_view prefix);

template <typename Kind = Compiler>
std::string compile_with(const Tree& tree, std::string_view prefix) {
    return Kind(tree, prefix).assembly();
}

}  // namespace pmc::languages::c0
