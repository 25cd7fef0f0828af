// The unbounded integers of IMP and While.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace pmc::languages::imp_while {

/// An integer of any size. A value beyond 64 bits uses Boost.Multiprecision, which stays out of
/// this header because it is slow to compile.
class Integer {
  public:
    explicit Integer(std::int64_t value = 0) : narrow_(value) {}
    /// Parses decimal digits with an optional minus sign.
    static Integer read(std::string_view text);

    /// Returns the value, or nothing if it needs more than 64 bits.
    [[nodiscard]] std::optional<std::int64_t> narrow() const {
        return wide_ ? std::nullopt : std::optional(narrow_);
    }
    [[nodiscard]] bool is_zero() const { return narrow() == 0; }
    /// The size of the magnitude, in 64-bit words.
    [[nodiscard]] std::uint64_t words() const;
    [[nodiscard]] std::string text() const;

    friend Integer operator+(const Integer& left, const Integer& right);
    friend Integer operator*(const Integer& left, const Integer& right);
    friend bool operator<=(const Integer& left, const Integer& right);

  private:
    struct Wide;
    explicit Integer(Wide value);
    [[nodiscard]] Wide widened() const;

    std::int64_t narrow_ = 0;
    std::shared_ptr<const Wide> wide_;
};

}  // namespace pmc::languages::imp_while
