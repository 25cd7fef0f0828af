// The options that several commands share.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "core/language.hpp"
#include "corpus/case.hpp"

namespace pmc::cli {

/// A user's file, read and checked.
struct LoadedProgram {
    const Language* language = nullptr;
    ProgramPtr program;
    /// The program's inputs from the file's header, if the file is a stored case.
    Invocation stored_invocation;

    /// Uses the case's stored inputs instead of the host's, unless the user gives arguments.
    [[nodiscard]] RunOptions run_options(const std::vector<std::string>& arguments,
                                         HostAccess host) const;
};

/// --language and --dialect.
class LanguageOptions {
  public:
    explicit LanguageOptions(Arguments& arguments);

    [[nodiscard]] bool names_a_language() const { return language_.has_value(); }
    [[nodiscard]] bool names_a_dialect() const { return dialect_.has_value(); }
    [[nodiscard]] const LanguageFamily& family(const Path& file = {}) const;
    /// Chooses the language from the flags, or else from the case's header and the file's
    /// extension.
    [[nodiscard]] const Language& language(const Path& file = {},
                                           const corpus::Case& header = {}) const;
    /// A file that says that it is ill-formed can test whether a compiler refuses it.
    enum class IllFormed : std::uint8_t { IsAnError, MayBeATest };
    [[nodiscard]] LoadedProgram load(const std::string& file,
                                     IllFormed ill_formed = IllFormed::IsAnError) const;

  private:
    std::optional<std::string> language_;
    std::optional<std::string> dialect_;
};

/// --backend and --no-sandbox.
class BackendChoice {
  public:
    explicit BackendChoice(Arguments& arguments);

    [[nodiscard]] std::vector<std::string> names() const;
    /// The chosen backends, which are created once for each language.
    const std::vector<const Backend*>& backends(const Language& language);
    /// Says on standard error, once for each backend, what limits its verdicts.
    void print_caveats() const;

  private:
    [[nodiscard]] Isolation isolation() const;

    std::vector<std::string> names_;
    bool no_sandbox_ = false;
    std::vector<std::unique_ptr<Backend>> owned_;
    std::map<const Language*, std::vector<const Backend*>> made_;
};

/// Whether a backend is someone else's compiler, which may read a smaller dialect.
bool is_external(const std::string& backend);

/// The given seed, or one from the system's entropy.
std::uint64_t seed_or_entropy(std::optional<std::uint64_t> seed);

/// --jobs, whose default is every usable processor.
void add_jobs(Arguments& arguments, std::optional<std::uint64_t>& jobs);
std::size_t jobs_or_all(std::optional<std::uint64_t> jobs);

}  // namespace pmc::cli
