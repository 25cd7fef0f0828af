// A private copy of a folder or an archive, built in the sandbox. The original is never written to.
#pragma once

#include "harness/grade/settings.hpp"
#include "harness/grade/submission.hpp"
#include "support/error.hpp"

namespace pmc::harness::grade {

/// The submission's own fault. The message is a line, and then perhaps a log.
class Unbuildable : public UserError {
  public:
    using UserError::UserError;
};

class Workspace {
  public:
    /// Throws Unbuildable, or UserError if the machine is at fault.
    Workspace(const Submission& submission, const Language& language, const Settings& settings,
              BackendOptions options);

    /// All of the copy, and the project inside it.
    [[nodiscard]] const Path& top() const { return top_; }
    [[nodiscard]] const Path& folder() const { return root_; }
    /// As `--backend` would name its compiler.
    [[nodiscard]] const std::string& backend() const { return backend_; }
    /// What was done to it, a sentence each.
    [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

  private:
    /// By path from the root: when each executable file was written.
    using Executables = std::map<Path, std::filesystem::file_time_type>;

    [[nodiscard]] ConfinedResult run(const std::vector<std::string>& words, const Path& folder,
                                     const std::vector<Path>& shown = {}) const;
    void prepare(const Submission& submission);
    void unpack(const Path& archive, const Path& target) const;
    [[nodiscard]] Path project_in(const Path& unpacked) const;
    void build();
    [[nodiscard]] Executables executables() const;
    [[nodiscard]] bool is_own_file(const Path& file) const;
    [[nodiscard]] std::optional<Path> find_compiler(const Executables& made) const;

    const Settings& settings_;
    BackendOptions options_;
    /// Where the compiler is expected. Empty if nothing says.
    Path expected_;
    std::chrono::milliseconds time_;
    std::optional<ScratchFolder> scratch_;
    Path top_;
    Path root_;
    std::string backend_;
    std::vector<std::string> notes_;
};

}  // namespace pmc::harness::grade
