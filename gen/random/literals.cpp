#include "gen/random/literals.hpp"

#include <fmt/format.h>

#include "gen/features/features.hpp"
#include "gen/features/literal_features.hpp"
#include "syntax/build.hpp"
#include "syntax/operators.hpp"

namespace pmc::gen {
namespace {

std::int64_t wide_value(Random& random, const Policy& policy) {
    if (random.percent(policy.literals.arbitrary_bits)) {
        const auto bits = static_cast<std::int64_t>(random.next());
        return bits >> random.between(0, 40);
    }
    const int power = random.percent(policy.literals.type_boundary)
                          ? random.one_of({7, 8, 15, 16, 31, 31, 32, 32, 61, 62, 63})
                          : random.between(4, 60);
    const std::uint64_t near =
        (std::uint64_t{1} << power) + random.between<std::uint64_t>(0, 2) - 1;
    return static_cast<std::int64_t>(random.percent(policy.literals.negative_boundary) ? 0 - near
                                                                                       : near);
}

/// Spells a byte inside quotes. The course's lexer knows no hexadecimal escape, and misreads the
/// letters for form feed and vertical tab in a string.
std::string spell_byte(Random& random, const Policy& policy, unsigned char byte) {
    constexpr std::string_view special = "\a\b\n\r\t\\\"'";
    constexpr std::string_view letters = "abnrt\\\"'";
    const std::size_t known = special.find(static_cast<char>(byte));
    if (random.percent(policy.literals.octal_escape)) return fmt::format("\\{:03o}", byte);
    if (known != std::string_view::npos) return {'\\', letters[known]};
    if (byte < ' ' || byte > '~') return fmt::format("\\{:03o}", byte);
    return {static_cast<char>(byte)};
}

std::string odd_spelling(Random& random, const Policy& policy, std::int64_t value) {
    if (value < 128 && random.percent(policy.literals.character_constant)) {
        return "'" +
               (value == 0 ? "\\0"
                           : spell_byte(random, policy, static_cast<unsigned char>(value))) +
               "'";
    }
    const char* const suffix = random.one_of({"", "", "", "", "U", "L", "UL", "u", "l", "ul"});
    switch (random.below(4)) {
    case 0: return fmt::format("0x{:x}{}", value, suffix);
    case 1: return fmt::format("0X{:X}{}", value, suffix);
    case 2: return fmt::format("0{:o}{}", value, suffix);
    default: return *suffix == 0 ? "" : fmt::format("{}{}", value, suffix);
    }
}

syntax::Number oddly_spelled(Random& random, const Policy& policy, std::int64_t value) {
    const std::string spelling = odd_spelling(random, policy, value < 0 ? -value : value);
    const syntax::Number spelled{value, value < 0 && !spelling.empty() ? "-" + spelling : spelling};
    return policy.avoids_any(spelling_features(spelled)) ? syntax::Number{value} : spelled;
}

syntax::String odd_string(Random& random, const Policy& policy, int length) {
    // Each of these bytes means something to an assembler, to printf or to a careless escape
    // routine.
    constexpr std::string_view awkward = "\"\\'%#;$/* \t\n\r\a\b\f\v\001\033\177\200\351\377019";
    syntax::String string{.spelling = "\""};
    for (int done = 0; done < length; ++done) {
        const char byte = random.percent(policy.literals.awkward_byte) ? random.pick(awkward)
                                                                       : random.between('a', 'f');
        string.bytes += byte;
        string.spelling += spell_byte(random, policy, static_cast<unsigned char>(byte));
        if (random.percent(policy.literals.split_string)) string.spelling += "\" \"";
    }
    if (random.percent(policy.literals.embedded_zero)) {
        string.bytes += std::string_view("\0z", 2);
        string.spelling += "\\0z";
    }
    string.spelling += '"';
    return string;
}

}  // namespace

std::int64_t draw_value(Random& random, const Policy& policy, Range range) {
    std::int64_t value = 0;
    if (random.percent(policy.wide_literal)) {
        value = wide_value(random, policy);
    } else {
        value = random.percent(policy.literals.tiny_value) ? random.between(-2, 9)
                                                           : random.between(-130, 260);
    }
    if (range.holds(value)) return value;
    // Stay near the closer bound, so that a wide range gives wide values only when asked to.
    const auto width =
        static_cast<std::uint64_t>(range.high) - static_cast<std::uint64_t>(range.low);
    const auto inward = random.between<std::int64_t>(0, width < 80 ? range.high - range.low : 80);
    return value < range.low ? range.low + inward : range.high - inward;
}

syntax::Number spell_label(Random& random, const Policy& policy, std::int64_t value) {
    if (!random.percent(policy.odd_spelling)) return {value};
    return oddly_spelled(random, policy, value);
}

syntax::Expr spell_number(Random& random, const Policy& policy, std::int64_t value) {
    if (!syntax::fits_a_literal(value) || !random.percent(policy.odd_spelling))
        return syntax::build::number(value);
    return syntax::build::expr(oddly_spelled(random, policy, value));
}

syntax::Expr draw_string(Random& random, const Policy& policy, int least_length) {
    const int length = least_length + random.one_of({0, 0, 1, 2, 5, 9});
    if (random.percent(policy.odd_string)) {
        constexpr int attempts = 8;
        for (int attempt = 0; attempt < attempts; ++attempt) {
            syntax::String odd = odd_string(random, policy, length);
            if (!policy.avoids_any(spelling_features(odd)))
                return syntax::build::expr(std::move(odd));
        }
    }
    syntax::String plain;
    for (int done = 0; done < length; ++done) plain.bytes += random.between('a', 'f');
    return syntax::build::expr(std::move(plain));
}

syntax::Type draw_type(Random& random, const Policy& policy) {
    using Base = syntax::Type::Base;
    if (!random.percent(policy.odd_type)) return {};
    const Base base = policy.is_full()
                          ? random.one_of({Base::Int, Base::Long, Base::Char, Base::Void})
                          : random.one_of({Base::Int, Base::Char});
    const int least_stars = !policy.is_full() && base == Base::Char ? 1 : 0;
    const auto stars = static_cast<std::uint8_t>(random.between(least_stars, 2));
    const auto feature = base_type_feature(base);
    if ((feature && policy.avoids(*feature)) || (stars > 0 && policy.avoids(Feature::PointerType)))
        return {};
    return {base, stars};
}

}  // namespace pmc::gen
