// Searches the injected faults for look-alikes: faults that go wrong on a program as a compiler
// did. A look-alike helps to explain the compiler's bug, and is a fast stand-in for it while
// shrinking.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "core/backend_factory.hpp"

namespace pmc::harness {

struct Lookalike {
    FaultInfo fault;
    /// The project's compiler with that fault.
    std::unique_ptr<Backend> backend;
    Observation observed;
};

/// The trial without its source text, so that the project's compiler can run it in memory.
Trial without_source(const Trial& trial);

class LookalikeSearch {
  public:
    using Deadline = std::chrono::steady_clock::time_point;
    /// Whether what a fault did with the trial is close enough to what the compiler did.
    using Resembles = std::function<bool(const Observation&)>;

    LookalikeSearch(const BackendFactory& backends, const Trial& trial, Resembles resembles);

    /// The next look-alike, in the order of the language's faults. Absent if none is left, or if
    /// the deadline has passed.
    std::optional<Lookalike> next(Deadline deadline = Deadline::max());

  private:
    const BackendFactory& backends_;
    Trial trial_;
    Resembles resembles_;
    std::vector<FaultInfo> faults_;
    std::size_t tried_ = 0;
};

}  // namespace pmc::harness
