#include "languages/imp_while/integer.hpp"

#include <boost/multiprecision/cpp_int.hpp>
#include <limits>

namespace pmc::languages::imp_while {

struct Integer::Wide {
    boost::multiprecision::cpp_int value;
};

Integer::Integer(Wide value) {
    using Limits = std::numeric_limits<std::int64_t>;
    if (value.value >= Limits::min() && value.value <= Limits::max()) {
        narrow_ = value.value.convert_to<std::int64_t>();
    } else {
        wide_ = std::make_shared<const Wide>(std::move(value));
    }
}

Integer::Wide Integer::widened() const { return wide_ ? *wide_ : Wide{narrow_}; }

Integer Integer::read(std::string_view text) {
    // Boost takes a leading zero for octal.
    const std::size_t first = text.find_first_not_of("-0");
    if (first == std::string_view::npos) return Integer();
    Wide magnitude{boost::multiprecision::cpp_int(std::string(text.substr(first)))};
    if (text.starts_with('-')) magnitude.value *= -1;
    return Integer(std::move(magnitude));
}

std::uint64_t Integer::words() const { return wide_ ? wide_->value.backend().size() : 1; }

std::string Integer::text() const { return wide_ ? wide_->value.str() : std::to_string(narrow_); }

Integer operator+(const Integer& left, const Integer& right) {
    std::int64_t sum = 0;
    if (!left.wide_ && !right.wide_ && !__builtin_add_overflow(left.narrow_, right.narrow_, &sum))
        return Integer(sum);
    return Integer(Integer::Wide{left.widened().value + right.widened().value});
}

Integer operator*(const Integer& left, const Integer& right) {
    std::int64_t product = 0;
    if (!left.wide_ && !right.wide_ &&
        !__builtin_mul_overflow(left.narrow_, right.narrow_, &product))
        return Integer(product);
    return Integer(Integer::Wide{left.widened().value * right.widened().value});
}

bool operator<=(const Integer& left, const Integer& right) {
    if (!left.wide_ && !right.wide_) return left.narrow_ <= right.narrow_;
    return left.widened().value <= right.widened().value;
}

}  // namespace pmc::languages::imp_while
