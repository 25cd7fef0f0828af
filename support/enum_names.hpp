// A table that converts between the values of an enum and their names.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

namespace pmc {

/// The names of an enum's values, in their order.
template <typename Enum, std::size_t count>
struct EnumNames {
    std::array<std::string_view, count> names;

    constexpr std::string_view operator[](Enum value) const {
        return names[static_cast<std::size_t>(value)];
    }
    [[nodiscard]] constexpr std::optional<Enum> find(std::string_view name) const {
        for (std::size_t index = 0; index < count; ++index) {
            if (names[index] == name) return static_cast<Enum>(index);
        }
        return std::nullopt;
    }
};

template <typename Enum, typename... Names>
constexpr EnumNames<Enum, sizeof...(Names)> enum_names(Names... names) {
    return {{names...}};
}

}  // namespace pmc
