// A fault is a generator with a step replaced. To add one, write the override in the file of its
// theme and give it a row in that file's table; then add its witness to corpus/cases/faults/.
#pragma once

#include <memory>
#include <vector>

#include "backends/native/generator.hpp"
#include "backends/native/native.hpp"
#include "syntax/walk.hpp"

namespace pmc::backends::native {

template <typename Faulty>
std::unique_ptr<Generator> inject() {
    return std::make_unique<Faulty>();
}

inline bool has_call(const syntax::Expr& source) {
    bool found = source.is<syntax::Call>();
    for_each_child(source, [&](const syntax::Expr& child) { found = found || has_call(child); });
    return found;
}

std::vector<Fault> order_faults();
std::vector<Fault> arithmetic_faults();
std::vector<Fault> call_faults();
std::vector<Fault> storage_faults();
std::vector<Fault> control_faults();
std::vector<Fault> exception_faults();
std::vector<Fault> optimiser_faults();

}  // namespace pmc::backends::native
