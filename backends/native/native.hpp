// The native backend: ±C to x86-64, for the System V ABI.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "backends/compiler.hpp"
#include "backends/external/build_result.hpp"
#include "syntax/tree.hpp"

namespace pmc::backends::native {

class Generator;

/// A bug that can be injected into the compiler. faults/faults.hpp explains how to add one.
struct Fault {
    std::string_view name;
    /// What the fault does, in one sentence.
    std::string_view description;
    /// Completes "behaves as if ...".
    std::string_view behaviour;
    std::unique_ptr<Generator> (*make_generator)();
};

/// All the faults, sorted by name.
std::span<const Fault> faults();
/// Returns null if no fault has this name.
const Fault* find_fault(std::string_view name);

/// Compiles a checked program to GNU assembly. Throws Rejection if a global's initialiser has no
/// value.
std::string assembly(const syntax::Program& program, const Fault* fault = nullptr);

/// Assembles and links with gcc.
BuildResult assemble(std::string_view text, const Path& executable);

/// Its `build` throws Rejection as `assembly` does.
std::unique_ptr<Compiler> make_compiler(const Fault* fault = nullptr);

}  // namespace pmc::backends::native
