// The compiled part of fmt, which distributions ship only as a shared library. In fmt's header-only
// mode, every unit would compile it again.
//
// FMT_API marks what the shared library exports, and here it makes the compiler emit just that.
#define FMT_HEADER_ONLY
#define FMT_API __attribute__((used))
#include <fmt/format.h>
