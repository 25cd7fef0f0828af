// The bases of the syntax trees' node types.
#pragma once

#include <concepts>
#include <tuple>
#include <utility>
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

/// A node that keeps its alternative on the heap. It copies deeply, like a Node, but moving it
/// moves only a pointer, and it can be a member of its own alternatives. A moved node is empty, and
/// may only be assigned or destroyed.
template <typename... Alternatives>
class HeapNode {
  public:
    using Variant = std::variant<Alternatives...>;

    Span span;

    HeapNode() : node_(new Variant) {}
    template <typename T>
    requires(std::same_as<std::remove_cvref_t<T>, Alternatives> || ...)
        HeapNode(T&& alternative, Span where)
        : span(where),
          node_(new Variant(std::in_place_type<std::remove_cvref_t<T>>,
                            std::forward<T>(alternative))) {}
    /// Makes the alternative in place from its members, which saves moving its strings.
    template <typename T, typename... Members>
    explicit HeapNode(std::in_place_type_t<T> /*type*/, const Members&... members) {
        struct Maker {
            std::tuple<const Members&...> parts;
            operator T() const {
                return std::apply([](const auto&... each) { return T{each...}; }, parts);
            }
        };
        node_ = new Variant(std::in_place_type<T>, Maker{{members...}});
    }
    HeapNode(const HeapNode& other) : span(other.span), node_(new Variant(other.node())) {}
    HeapNode(HeapNode&& other) noexcept
        : span(other.span), node_(std::exchange(other.node_, nullptr)) {}
    // In both assignments, `other` may be a descendant of this node.
    HeapNode& operator=(const HeapNode& other) {
        if (this != &other) *this = HeapNode(other);
        return *this;
    }
    HeapNode& operator=(HeapNode&& other) noexcept {
        HeapNode taken(std::move(other));
        span = taken.span;
        std::swap(node_, taken.node_);
        return *this;
    }
    [[gnu::always_inline]] ~HeapNode() {
        if (node_ != nullptr) destroy(node_);
    }

    Variant& node() { return *node_; }
    [[nodiscard]] const Variant& node() const { return *node_; }

    template <typename T>
    [[nodiscard]] bool is() const {
        return std::holds_alternative<T>(node());
    }
    template <typename T>
    T* as() {
        return std::get_if<T>(&node());
    }
    template <typename T>
    [[nodiscard]] const T* as() const {
        return std::get_if<T>(&node());
    }

  private:
    /// Most nodes that end are empty, so only the test for that is in line.
    [[gnu::noinline]] static void destroy(Variant* node) { delete node; }

    Variant* node_;
};

}  // namespace pmc
