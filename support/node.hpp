// The base of the syntax trees' node types.
#pragma once

#include <variant>

#include "support/text/source.hpp"

namespace pmc {

/// A tree node, which holds one of several alternatives and its span in the source.
template <typename... Alternatives>
struct Node {
    std::variant<Alternatives...> node;
    Span span;

    template <typename T>
    [[nodiscard]] bool is() const {
        return std::holds_alternative<T>(node);
    }
    template <typename T>
    T* as() {
        return std::get_if<T>(&node);
    }
    template <typename T>
    [[nodiscard]] const T* as() const {
        return std::get_if<T>(&node);
    }
};

}  // namespace pmc
