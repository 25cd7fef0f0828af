// A value that is computed when it is first needed.
#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <utility>

namespace pmc {

/// For a value that is costly to find, such as one that needs calls of a compiler. Safe to share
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

}  // namespace pmc
