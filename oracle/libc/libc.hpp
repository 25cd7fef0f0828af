// The model of the C library: glibc 2.36 on x86-64, in the "C" locale.
//
// Each function is a row in a table, with a C++ model that takes a LibcCall (call.hpp). A model
// does what glibc does. Where C lets another libc differ, the result is disputed: unspecified.hpp
// lists those choices.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "core/observation.hpp"
#include "oracle/memory/value.hpp"

namespace pmc::oracle {

class Run;
class LibcCall;
class Streams;
struct Callee;
struct LibcState;

struct LibcFunction {
    enum class Arity : std::uint8_t { Fixed, Variadic };
    std::string_view name;
    std::size_t parameters = 0;
    Value (*model)(LibcCall&) = nullptr;
    Arity arity = Arity::Fixed;

    [[nodiscard]] bool takes(std::size_t arguments) const {
        return arguments == parameters || (arguments > parameters && arity == Arity::Variadic);
    }
};

/// Null for a function that is not modelled.
const LibcFunction* find_libc_function(std::string_view name);

class Libc {
  public:
    explicit Libc(Run& run);
    ~Libc();

    void open_standard_streams();
    Value make_argument_vector();
    Value call(const Callee& callee, std::span<const Value> arguments);
    /// Appends to standard error, ignoring the limit on its size.
    void report(std::string_view text);
    /// Flushes output and files to the host, and returns the input, variables and files that the
    /// run has read.
    Invocation finish();

  private:
    Run& run_;
    std::unique_ptr<LibcState> state_;
};

}  // namespace pmc::oracle
