#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace pmc::languages::imp_while {

/// An integer of any size. Boost.Multiprecision, which is slow to compile, holds the wide ones.
class Integer {
  public:
    explicit Integer(std::int64_t value = 0) : narrow_(value) {}
    /// Decimal digits, perhaps after a minus sign.
    static Integer read(std::string_view text);

    /// Absent if it needs more than 64 bits.
    [[nodiscard]] std::optional<std::int64_t> narrow() const {
        return wide_ ? std::nullopt : std::optional(narrow_);
    }
    [[nodiscard]] bool is_zero() const { return narrow() == 0; }
    /// Of its magnitude, in words of 64 bits.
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
