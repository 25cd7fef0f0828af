// Pattern matching on a std::variant, with one lambda for each alternative.
#pragma once

#include <utility>
#include <variant>

namespace pmc {

template <typename... Arms>
struct Overloaded : Arms... {
    using Arms::operator()...;
};
template <typename... Arms>
Overloaded(Arms...) -> Overloaded<Arms...>;

/// Calls the arm that takes the variant's alternative.
template <typename Variant, typename... Arms>
decltype(auto) match(Variant&& variant, Arms&&... arms) {
    return std::visit(Overloaded{std::forward<Arms>(arms)...}, std::forward<Variant>(variant));
}

}  // namespace pmc
