// The checker's symbol table.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "syntax/tree.hpp"

namespace pmc::syntax {

/// A stack of the names in scope. Entries are also chained by hash, newest first, so that a look-up
/// finds the innermost declaration without scanning the stack.
class Scopes {
  public:
    using Mark = std::size_t;

    /// The text of `name` must outlive the entry.
    void declare(std::string_view name, Binding binding) {
        const std::size_t bucket = bucket_of(name);
        entries_.push_back({name, binding, newest_[bucket], static_cast<std::uint32_t>(bucket)});
        newest_[bucket] = static_cast<std::uint32_t>(entries_.size());
    }

    [[nodiscard]] std::optional<Binding> find(std::string_view name) const {
        for (std::uint32_t at = newest_[bucket_of(name)]; at != 0; at = entries_[at - 1].older) {
            if (entries_[at - 1].name == name) return entries_[at - 1].binding;
        }
        return std::nullopt;
    }

    [[nodiscard]] Mark open() const { return entries_.size(); }

    void close(Mark mark) {
        for (; entries_.size() > mark; entries_.pop_back()) {
            newest_[entries_.back().bucket] = entries_.back().older;
        }
    }

  private:
    static constexpr std::size_t bucket_count = 8191;

    static std::size_t bucket_of(std::string_view name) {
        std::size_t hash = 0;
        for (const char byte : name) hash = hash * 131 + static_cast<unsigned char>(byte);
        return hash % bucket_count;
    }

    struct Entry {
        std::string_view name;
        Binding binding;
        /// The previous entry in the same bucket. As in `newest_`, positions count from 1, and 0
        /// means none.
        std::uint32_t older;
        std::uint32_t bucket;
    };
    std::vector<Entry> entries_;
    std::array<std::uint32_t, bucket_count> newest_{};
};

}  // namespace pmc::syntax
