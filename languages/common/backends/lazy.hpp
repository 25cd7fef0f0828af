#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <utility>

namespace pmc::languages {

/// A value that costs calls of a compiler, and so is found only if it is needed. Safe to share
/// between threads.
template <typename Value>
class Lazy {
  public:
    explicit Lazy(std::function<Value()> find) : find_(std::move(find)) {}

    const Value& get() const {
        const std::lock_guard lock(mutex_);
        if (!value_) value_.emplace(find_());
        return *value_;
    }

  private:
    std::function<Value()> find_;
    mutable std::mutex mutex_;
    mutable std::optional<Value> value_;
};

}  // namespace pmc::languages
