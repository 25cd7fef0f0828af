// The checker's symbol table.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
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
        entries_.push_back({name, binding, hash_of(name)});
        if (2 * entries_.size() > newest_.size()) {
            rehash(4 * newest_.size());
        } else {
            chain(entries_.size() - 1);
        }
    }

    [[nodiscard]] std::optional<Binding> find(std::string_view name) const {
        const std::uint64_t hash = hash_of(name);
        for (std::uint32_t at = newest_[bucket_of(hash)]; at != 0; at = entries_[at - 1].older) {
            const Entry& entry = entries_[at - 1];
            if (entry.hash == hash && entry.name.size() == name.size() &&
                (name.size() <= sizeof hash || entry.name == name)) {
                return entry.binding;
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] Mark open() const { return entries_.size(); }

    void close(Mark mark) {
        for (; entries_.size() > mark; entries_.pop_back()) {
            newest_[bucket_of(entries_.back().hash)] = entries_.back().older;
        }
    }

  private:
    struct Entry {
        std::string_view name;
        Binding binding;
        std::uint64_t hash;
        /// The previous entry in the same bucket. As in `newest_`, positions count from 1, and 0
        /// means none.
        std::uint32_t older = 0;
    };

    /// The hash of a name of up to eight bytes is those bytes, so such names need no comparison.
    static std::uint64_t hash_of(std::string_view name) {
        std::uint64_t hash = 0;
        for (const char byte : name)
            hash = ((hash << 8) + 257 * (hash >> 56)) ^ static_cast<unsigned char>(byte);
        return hash;
    }
    [[nodiscard]] std::size_t bucket_of(std::uint64_t hash) const {
        return (hash * 0x9E3779B97F4A7C15 >> 32) * newest_.size() >> 32;
    }
    void chain(std::size_t position) {
        entries_[position].older = std::exchange(newest_[bucket_of(entries_[position].hash)],
                                                 static_cast<std::uint32_t>(position + 1));
    }
    void rehash(std::size_t buckets) {
        newest_.assign(buckets, 0);
        for (std::size_t position = 0; position < entries_.size(); ++position) chain(position);
    }

    std::vector<Entry> entries_;
    std::vector<std::uint32_t> newest_ = std::vector<std::uint32_t>(256);
};

}  // namespace pmc::syntax
