// The parts of a program's text.
#pragma once

#include "support/text/source.hpp"

namespace pmc {

struct Part {
    Span span;
};

}  // namespace pmc
