// Injected faults: deliberate miscompilations that pmc can switch on in the native backend. A fault
// is a subclass of Generator that overrides one step, so the generator itself stays a correct
// compiler.
//
// To add a fault called NAME:
//
// 1. In the file of its theme in this folder, derive a struct from Generator and override one of
//    the virtual functions of backends/native/generator.hpp. `ShiftRightUnsigned` in arithmetic.cpp
//    is a short example. The faulty code must not read leftover values in registers or on the
//    stack, or its findings would not repeat.
// 2. Add a row to the table at the end of that file: NAME, a sentence on what the fault does, the
//    words that complete "behaves as if ...", and `inject<YourStruct>`. A new theme also needs its
//    table declared below and listed in faults.cpp.
// 3. Add a witness, corpus/cases/faults/NAME.c: a short program that the correct compiler gets
//    right and the fault gets wrong. Its first line gives the correct ending, such as
//    `// expect: exit 3`, and NAME.stdout holds the correct output, if there is any.
// 4. Add a row for NAME to the table in docs/faults.md.
// 5. Run `pmc faults --score` to see that the random generator finds the fault, and
//    `bench/grading faults` to see that the graded suite in languages/pmc/suite catches it. Then
//    update the number of faults in README.md, docs/fuzzing.md and docs/teachers.md.
//
// No test needs editing. The `Faults` tests in tests/backends and tests/harness loop over all
// faults, and fail if the witness or the row in docs/faults.md is missing.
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
