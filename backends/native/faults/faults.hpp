// Injected faults: deliberate miscompilations that pmc can switch on in the native backend. A fault
// is a subclass of Generator that overrides one step, so the generator itself stays a correct
// compiler.
//
// docs/faults.md lists the steps to add a fault. A new file of faults also needs its table declared
// below, and listed in faults.cpp.
#pragma once

#include <memory>
#include <vector>

#include "backends/native/generator.hpp"
#include "backends/native/native.hpp"
#include "syntax/walk.hpp"

namespace pmc::backends::native {

/// Creates a fault's generator. Use `inject<Faulty>` as the last field of a Fault.
template <typename Faulty>
std::unique_ptr<Generator> inject() {
    return std::make_unique<Faulty>();
}

inline bool has_call(const syntax::Expr& source) {
    bool found = source.is<syntax::Call>();
    for_each_child(source, [&](const syntax::Expr& child) { found = found || has_call(child); });
    return found;
}

// The table of each theme. faults.cpp merges them.
std::vector<Fault> order_faults();
std::vector<Fault> arithmetic_faults();
std::vector<Fault> call_faults();
std::vector<Fault> storage_faults();
std::vector<Fault> control_faults();
std::vector<Fault> exception_faults();
std::vector<Fault> optimiser_faults();

}  // namespace pmc::backends::native
