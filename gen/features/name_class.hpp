// What an identifier names, and what else it may mean to a compiler.
#pragma once

#include <cstdint>

namespace pmc::gen {

enum class Role : std::uint8_t { Local, Global, Function, Exception };

enum class NameClass : std::uint8_t {
    /// One letter, perhaps with digits: what pmc uses when the name should not matter.
    Plain,
    Assembler,
    Library,
    Predefined,
    Other
};

}  // namespace pmc::gen
