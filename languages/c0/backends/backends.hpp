#pragma once

#include "core/language.hpp"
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
    [[nodiscard]] std::optional<Ending> reception_of(const Program& program) const override;

  protected:
    [[nodiscard]] bool joins_batches(const Trial& trial) const override;
    void interpret(const Trial& trial, Observation& observed) const override;

  private:
    [[nodiscard]] virtual std::optional<BuildFailed> refusal(const C0Program& program) const = 0;
};

/// Why the program cannot be linked with the runtime, if it cannot.
std::optional<std::string> why_unlinkable(const C0Program& program);

std::unique_ptr<Backend> make_backend(const std::string& name, Tier level,
                                      const BackendOptions& options);

std::optional<BuildFailed> compile(const C0Program& program, const CompileRequest& request);

}  // namespace pmc::languages::c0
