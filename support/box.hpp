// Box, the owning pointer that syntax trees use for their children.
#pragma once

#include <memory>
#include <utility>

namespace pmc {

/// A value on the heap that copies deeply, so that a recursive tree behaves like a plain value.
template <typename T>
class Box {
  public:
    Box(T&& value) : value_(std::make_unique<T>(std::move(value))) {}
    Box(const T& value) : value_(std::make_unique<T>(value)) {}
    Box(const Box& other) : Box(*other) {}
    Box(Box&&) noexcept = default;
    Box& operator=(const Box& other) {
        if (this != &other) *this = Box(other);
        return *this;
    }
    Box& operator=(Box&&) noexcept = default;
    ~Box() = default;

    T& operator*() { return *value_; }
    const T& operator*() const { return *value_; }
    T* operator->() { return value_.get(); }
    const T* operator->() const { return value_.get(); }

  private:
    std::unique_ptr<T> value_;
};

}  // namespace pmc
