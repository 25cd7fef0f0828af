#include "harness/replay.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/signals.hpp"
#include "corpus/store.hpp"
#include "languages/registry.hpp"
#include "reports/campaign_text.hpp"
#include "reports/json.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace pmc::cli {
namespace {

Path default_corpus() {
    std::error_code error;
    for (const char* folder : {"pmc-out/corpus", "corpus"}) {
        if (std::filesystem::is_directory(folder, error)) return folder;
    }
    throw UserError("there is no pmc-out/corpus or corpus here: name the folder to replay");
}

std::vector<Path> cases_in(const Path& corpus, const LanguageOptions& languages) {
    std::error_code error;
    if (is_regular_file(corpus, error)) return {corpus};
    std::vector<Path> files = corpus::files_in(corpus);
    std::erase_if(files, [&](const Path& file) {
        return languages::family_of_file(file) != &languages.family(file);
    });
    return files;
}

}  // namespace

int replay_command(Arguments& arguments) {
    std::optional<std::string> folder;
    bool json = false;
    std::optional<std::uint64_t> jobs;
    arguments.add("DIR", folder, "The corpus; the default is pmc-out/corpus, or else corpus");
    BackendChoice choice(arguments);
    arguments.add("--json", json, "Print the result as one JSON object");
    add_jobs(arguments, jobs);
    LanguageOptions languages(arguments);
    arguments.parse();
    stop_gently_on_signals();

    const std::vector<Path> files = cases_in(folder ? Path(*folder) : default_corpus(), languages);
    // One damaged file is named, and the others still run.
    std::vector<std::optional<std::string>> errors(files.size());
    std::vector<const Language*> language_of(files.size());
    for (std::size_t index = 0; index < files.size(); ++index) {
        try {
            language_of[index] = &languages.language(files[index], corpus::load(files[index]));
        } catch (const UserError& error) {
            errors[index] = error.what();
        }
        if (!errors[index]) choice.backends(*language_of[index]);
    }
    std::vector<harness::Replayed> cases(files.size());
    for_each_in_parallel(files.size(), jobs_or_all(jobs), [&](std::size_t index) {
        if (errors[index]) return;
        try {
            cases[index] = harness::replay(files[index], *language_of[index],
                                           choice.backends(*language_of[index]));
        } catch (const Rejection& rejection) {
            errors[index] = rejection.what();
        }
    });
    for (const auto& error : errors) {
        if (error) fmt::print(stderr, "pmc: {}\n", printable(*error));
    }
    std::erase_if(cases, [](const harness::Replayed& each) { return each.file.empty(); });
    const std::vector<std::string> names = choice.names();
    fmt::print("{}", json ? reports::replay_json(cases, names)
                          : reports::replay_text(cases, names,
                                                 reports::Style::for_descriptor(STDOUT_FILENO)));
    if (std::any_of(cases.begin(), cases.end(), [](const auto& each) { return each.failed(); }))
        return Mismatched;
    return cases.size() < files.size() ? Misused : Success;
}

}  // namespace pmc::cli
