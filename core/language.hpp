// What a semantics provides so that every command works for it.
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/backend.hpp"
#include "core/program.hpp"
#include "support/files/files.hpp"
#include "support/process/sandbox.hpp"

namespace pmc {

struct GradedSuite;

/// All that a generated program depends on.
struct Recipe {
    std::uint64_t seed = 0;
    std::uint64_t number = 0;
    /// The triggers of known bugs. The program should lack a feature of each.
    std::vector<Features> avoided;
};

/// `Recipe::avoided` as one line, and back.
std::string format_triggers(const std::vector<Features>& triggers);
std::vector<Features> parse_triggers(std::string_view text);

struct FaultInfo {
    std::string name;
    std::string description;
    /// Completes "behaves as if ...".
    std::string behaviour;
};

/// What a graded compiler must not see.
struct HiddenPaths {
    /// Other submissions, expected results and reports.
    std::vector<Path> hidden;
    /// The submission's folder, visible even inside a hidden one. Absent: the compiler's folder.
    std::optional<Path> own_folder;
    /// Folders that may hold further submissions. Only the tools inside them stay visible.
    std::vector<Path> tools_only;
};

struct BackendOptions {
    Isolation isolation = Isolation::Bubblewrap;
    /// Absent: the compiler may read the whole disk if it cannot work with less.
    std::optional<HiddenPaths> hidden_paths;
    /// For one build. A build that runs out of it gets one more try, three times as long.
    std::chrono::milliseconds build_time = std::chrono::seconds(10);
};

struct CompileRequest {
    /// A Translation is the source that another language's compiler is given.
    enum class Product : std::uint8_t { Executable, Assembly, Translation };
    Product product = Product::Executable;
    Path output;
    std::optional<std::string> fault;
};

/// How a course calls its compilers, and judges them from outside.
struct CourseConventions {
    /// An exception that ends the process by a signal.
    struct Trap {
        std::string_view exception;
        int signal = 0;
    };
    /// Where a submission keeps its compiler once built.
    std::string_view compiler;
    /// Between the compiler's path and the source's name.
    std::vector<std::string> flags;
    /// C source that is linked with the compiler's assembly.
    std::string runtime;
    std::vector<Trap> traps;

    [[nodiscard]] std::optional<int> signal_for(const Ending& ending) const;
};

/// The result that a course's test file claims for itself.
struct Claim {
    /// As after `expect:` in a case, or "accepted" of a program that is only well-formed.
    std::string expect;
    std::string output;
};

/// One dialect of one language. Safe to share between threads.
class Language {
  public:
    virtual ~Language() = default;

    [[nodiscard]] virtual std::string_view name() const = 0;
    [[nodiscard]] virtual std::string_view dialect() const { return name(); }
    /// Of the files that pmc writes, with its dot.
    [[nodiscard]] virtual std::string_view extension() const = 0;

    /// Throws Rejection.
    [[nodiscard]] virtual ProgramPtr parse(std::string text, const std::string& file) const = 0;
    /// For a text that `parse` rejects: a program whose outcome is Rejected. Null unless the
    /// language obliges compilers to refuse it.
    [[nodiscard]] virtual ProgramPtr parse_ill_formed(const std::string& /*text*/,
                                                      const std::string& /*file*/) const {
        return nullptr;
    }
    [[nodiscard]] virtual ProgramPtr generate(const Recipe& recipe) const = 0;

    /// Throws UserError if there is no such backend, or it cannot be used.
    [[nodiscard]] virtual std::unique_ptr<Backend> backend(const std::string& name,
                                                           const BackendOptions& options) const = 0;
    /// The backend that votes when `accused` and the oracle disagree.
    [[nodiscard]] virtual std::optional<std::string> referee(const std::string& accused) const = 0;
    /// Each is the backend `native+NAME`.
    [[nodiscard]] virtual std::vector<FaultInfo> faults() const = 0;
    /// With the project's own compiler.
    [[nodiscard]] virtual std::optional<BuildFailed> compile(
        const Program& program, const CompileRequest& request) const = 0;

    /// In the order of Coverage::rules.
    [[nodiscard]] virtual std::span<const Rule> rules() const = 0;
    [[nodiscard]] virtual bool is_reachable(std::size_t rule) const {
        return rules()[rule].unreachable.empty();
    }
    /// Whether nearly any program fires the rule so often on its way to another, so that it
    /// explains little.
    [[nodiscard]] virtual bool is_plumbing(std::size_t /*rule*/, std::uint64_t /*times*/) const {
        return false;
    }
    /// The rule-in-context numbers that are possible, sorted, and their names.
    [[nodiscard]] virtual std::vector<std::uint32_t> contexts() const { return {}; }
    [[nodiscard]] virtual std::string context_name(std::uint32_t /*context*/) const { return {}; }

    /// Tiny programs, each with one thing that the next smaller dialect lacks.
    [[nodiscard]] virtual std::vector<std::string> dialect_probes() const { return {}; }

    /// What `grade` marks. It adds a feature of generated programs itself.
    [[nodiscard]] virtual GradedSuite features(std::uint64_t seed) const;
    [[nodiscard]] virtual CourseConventions conventions() const { return {}; }
    /// The comment with which the course's test files begin, without its line end, and its reading.
    [[nodiscard]] virtual std::string heading(const Evaluation& /*evaluation*/) const { return {}; }
    [[nodiscard]] virtual std::optional<Claim> claim_in(std::string_view /*text*/) const {
        return std::nullopt;
    }
};

/// A language's one line of registration.
struct LanguageFamily {
    std::string_view name;
    std::vector<std::string_view> extensions;
    /// From the largest, which is the default, to the smallest.
    std::vector<std::shared_ptr<const Language>> dialects;
};

}  // namespace pmc
