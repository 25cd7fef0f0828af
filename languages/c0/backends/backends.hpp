// The backends of C0.
#pragma once

#include "core/backend_factory.hpp"
#include "core/course_conventions.hpp"
#include "languages/c0/program.hpp"
#include "languages/common/backends/forking_backend.hpp"

namespace pmc::languages::c0 {

/// The course's way to call a compiler, and to read how a program ended.
const CourseConventions& course_conventions();

/// Reads signals as exceptions, and asks the compiler to refuse what is ill-formed.
class C0Backend : public ForkingBackend {
  public:
    using ForkingBackend::ForkingBackend;

    [[nodiscard]] Observation run(const Trial& trial, Timeout timeout) const final;
    [[nodiscard]] std::optional<Ending> type_check(const Program& program) const override;

  protected:
    [[nodiscard]] bool joins_batches(const Trial& trial) const override;
    void interpret(const Trial& trial, Observation& observed) const override;

  private:
    [[nodiscard]] virtual std::optional<BuildFailed> refusal(const C0Program& program) const = 0;
};

/// Why the program cannot be linked with the runtime, if it cannot.
std::optional<std::string> why_unlinkable(const C0Program& program);

std::shared_ptr<const BackendFactory> backend_factory(Tier level);

}  // namespace pmc::languages::c0
