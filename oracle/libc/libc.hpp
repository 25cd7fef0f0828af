// The model of the C library: glibc 2.36 on x86-64, in the "C" locale. What C leaves to the
// library is disputed: see unspecified.hpp.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "core/observation.hpp"
#include "oracle/memory/value.hpp"

namespace pmc::oracle {

class Run;
class Request;
class Streams;
struct Callee;
struct LibraryState;

struct LibraryFunction {
    enum class Arity : std::uint8_t { Fixed, Variadic };
    std::string_view name;
    std::size_t parameters = 0;
    Value (*model)(Request&) = nullptr;
    Arity arity = Arity::Fixed;

    [[nodiscard]] bool takes(std::size_t arguments) const {
        return arguments == parameters || (arguments > parameters && arity == Arity::Variadic);
    }
};

/// Null for a function that is not modelled.
const LibraryFunction* find_library_function(std::string_view name);

class Library {
  public:
    explicit Library(Run& run);
    ~Library();

    void open_standard_streams();
    Value make_argument_vector();
    Value call(const Callee& callee, std::span<const Value> arguments);
    /// Appends to standard error, past its limit if need be.
    void report(std::string_view text);
    /// Flushes what goes to the host, and gives all that the run took from outside.
    Invocation finish();

  private:
    Run& run_;
    std::unique_ptr<LibraryState> state_;
};

}  // namespace pmc::oracle
