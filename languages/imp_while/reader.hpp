// The syntax that IMP and While have in common: numbers, variables, sequences and braces.
#pragma once

#include <map>

#include "languages/common/syntax/outline.hpp"
#include "languages/imp_while/integer.hpp"

namespace pmc::languages::imp_while {

/// Maps each variable's name to its slot in the store. Iteration is in name order.
using Variables = std::map<std::string, std::size_t, std::less<>>;

class StoreReader : public Reader {
  public:
    using Reader::Reader;

    [[nodiscard]] bool at_number() const { return at("-") || at(Token::Kind::Number); }
    Integer number();
    std::size_t slot_of(std::string_view variable);
    /// Call this after an expression. If a minus sign follows, it rejects the program and says what
    /// to write instead of a subtraction.
    void refuse_minus() const;
    /// Call this after `name := value`, to record the binding in the outline.
    void note_assignment(const Token& name, Span value);

    /// item { ";" item }
    template <typename Item>
    auto sequence(const Item& item) {
        std::vector<decltype(item())> items;
        std::vector<Span> spans;
        do {
            const Span start = here();
            items.push_back(item());
            spans.push_back(mark(&Outline::statements, start));
        } while (accept_separator());
        note_sequence(spans);
        return items;
    }

    /// "{" inside "}"
    template <typename Inside>
    auto braced(const Inside& inside) {
        const Level level(*this);
        expect("{");
        const Span start = here();
        auto result = inside();
        mark(&Outline::bodies, start);
        if (!accept("}")) fail_expecting("';' or '}'");
        return result;
    }

    Variables variables;

  private:
    bool accept_separator();
    void note_sequence(const std::vector<Span>& items);
};

}  // namespace pmc::languages::imp_while
