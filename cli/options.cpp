#include "cli/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <set>

#include "backends/external/external_compiler.hpp"
#include "harness/check/replay.hpp"
#include "languages/common/backends/caveats.hpp"
#include "languages/registry.hpp"
#include "support/parallel.hpp"
#include "support/process/cures.hpp"
#include "support/text/encoding.hpp"
#include "support/text/text.hpp"

namespace pmc::cli {

RunOptions LoadedProgram::run_options(const std::vector<std::string>& arguments,
                                      HostAccess host) const {
    if (arguments.empty() && !stored_invocation.is_empty())
        return {.invocation = stored_invocation};
    return {.invocation = {arguments}, .host = host};
}

LanguageOptions::LanguageOptions(Arguments& arguments) {
    arguments.add(
        "--language", language_,
        "pmc (±C), imp, while, c0 or clight; the default is the file extension's, or else pmc");
    arguments.add("--dialect", dialect_,
                  "For ±C: pmc, cmm or cmm-exceptions. For C0: l3, l2 or l1");
}

const LanguageFamily& LanguageOptions::family(const Path& file) const {
    if (language_) return languages::family_named(*language_);
    const LanguageFamily* const found = languages::family_of_file(file);
    return found != nullptr ? *found : languages::families().front();
}

const Language& LanguageOptions::language(const Path& file, const corpus::Case& header) const {
    const LanguageFamily& chosen = family(file);
    const auto& dialect = dialect_ ? dialect_ : header.dialect;
    if (dialect) return languages::dialect_named(chosen, *dialect);
    for (const auto& each : chosen.dialects) {
        if (each->extension == file.extension()) return *each;
    }
    return *chosen.dialects.front();
}

LoadedProgram LanguageOptions::load(const std::string& file, IllFormed ill_formed) const try {
    std::string text = read_text(file);
    corpus::Case header = corpus::parse_case(text, file);
    const Language& chosen = language(file, header);
    ProgramPtr program = ill_formed == IllFormed::IsAnError
                             ? chosen.semantics->parse(std::move(text), file)
                             : harness::program_of(header, text, file, chosen);
    return {&chosen, std::move(program), std::move(header.invocation)};
} catch (const Rejection& rejection) {
    if (language_) throw;
    throw languages::mentioning_default_language(rejection, file);
}

BackendChoice::BackendChoice(Arguments& arguments) {
    arguments.add(
        "-b,--backend", names_,
        "native (the default), native+FAULT, gcc, gcc-O2, clang, clang-O2, tcc, a compiler's "
        "path, or a command with {src} and {exe}. May be repeated");
    arguments.add("--no-sandbox", no_sandbox_,
                  "Run other people's compilers under resource limits only");
}

std::vector<std::string> BackendChoice::names() const {
    std::vector<std::string> distinct;
    for (const std::string& name : names_) {
        if (std::find(distinct.begin(), distinct.end(), name) == distinct.end())
            distinct.push_back(name);
    }
    if (distinct.empty()) distinct.emplace_back(native_name);
    return distinct;
}

Isolation BackendChoice::isolation() const {
    if (no_sandbox_ || std::none_of(names_.begin(), names_.end(), is_external))
        return Isolation::LimitsOnly;
    const auto obstacle = sandbox_obstacle();
    if (obstacle && made_.size() == 1) {
        fmt::print(stderr,
                   "pmc: warning: there is no sandbox ({}), so only resource limits confine the "
                   "compiler. {}\n",
                   *obstacle, sandbox_advice());
    }
    return obstacle ? Isolation::LimitsOnly : Isolation::Bubblewrap;
}

const std::vector<const Backend*>& BackendChoice::backends(const Language& language) {
    std::vector<const Backend*>& made = made_[&language];
    if (!made.empty()) return made;
    const BackendOptions options{isolation()};
    for (const std::string& name : names())
        made.push_back(owned_.emplace_back(language.backends->make(name, options)).get());
    return made;
}

void BackendChoice::print_caveats() const {
    std::set<std::string> said;
    for (const auto& backend : owned_) {
        for (const std::string& caveat : languages::caveats_of(*backend)) {
            const std::string line = printable(fmt::format("{}: {}", backend->name(), caveat));
            if (said.insert(line).second) fmt::print(stderr, "{}\n", line);
        }
    }
}

bool is_external(const std::string& backend) {
    return backends::external::names_external_compiler(backend);
}

std::uint64_t seed_or_entropy(std::optional<std::uint64_t> seed) {
    // 48 bits survive a JSON parser that stores numbers as doubles.
    std::random_device entropy;
    return seed ? *seed
                : std::uniform_int_distribution<std::uint64_t>(
                      0, (std::uint64_t{1} << 48) - 1)(entropy);
}

void add_jobs(Arguments& arguments, std::optional<std::uint64_t>& jobs) {
    arguments.add("-j,--jobs", jobs,
                  "How many jobs run at once; the default is one for each processor", 1, 1024);
}

std::size_t jobs_or_all(std::optional<std::uint64_t> jobs) {
    return jobs.value_or(usable_processors());
}

}  // namespace pmc::cli
