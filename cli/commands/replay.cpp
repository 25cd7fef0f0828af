// `pmc replay` selects the cases in a folder, finds the language of each, and replays them in
// parallel through harness/check/replay.

#include "harness/check/replay.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/options.hpp"
#include "cli/signals.hpp"
#include "corpus/store.hpp"
#include "languages/registry.hpp"
#include "reports/campaign/text.hpp"
#include "reports/triage/json.hpp"
#include "support/parallel.hpp"
#include "support/text/text.hpp"

namespace pmc::cli {
namespace {

Path default_corpus() {
    std::error_code error;
    for (const char* folder : {"pmc-out/corpus", "corpus"}) {
        if (std::filesystem::is_directory(folder, error)) return folder;
    }
    throw UserError("there is no pmc-out/corpus or corpus here: name the folder to replay");
}

struct Selection {
    std::vector<Path> cases;
    std::vector<Path> skipped;
};

template <typename IsCase>
Selection select_among(const std::vector<Path>& files, const IsCase& is_case) {
    Selection selection;
    for (const Path& file : files)
        (is_case(file) ? selection.cases : selection.skipped).push_back(file);
    std::erase_if(selection.skipped, [&](const Path& file) {
        return corpus::is_companion_file(file, selection.cases);
    });
    return selection;
}

Selection select_cases(const Path& corpus, const LanguageOptions& languages) {
    std::error_code error;
    if (is_regular_file(corpus, error)) return {{corpus}};
    const std::vector<Path> files = corpus::entries_in(corpus);
    Selection by_extension = select_among(files, [&](const Path& file) {
        return languages::family_of_file(file) == &languages.family(file);
    });
    if (!by_extension.cases.empty() || !languages.names_a_language()) return by_extension;
    // No file has the extension of --language, so the flag must mean the files with unknown
    // extensions.
    return select_among(files, [&](const Path& file) {
        return languages::family_of_file(file) == nullptr &&
               !corpus::is_companion_file(file, files);
    });
}

/// Throws UserError unless the file can be a case.
const Language& language_of_case(const Path& file, const LanguageOptions& languages) {
    std::error_code error;
    if (!is_regular_file(file, error))
        throw UserError(
            fmt::format("cannot read '{}': it leads to no regular file", file.string()));
    const corpus::Case stored = corpus::load(file);
    if (!stored.expect && trim(stored.program).empty())
        throw UserError(fmt::format("'{}' is empty", file.string()));
    return languages.language(file, stored);
}

/// Throws Rejection if a file that expects nothing is not well-formed.
harness::Replayed replay_case(const Path& file, const Language& language,
                              const LanguageOptions& languages,
                              std::span<const Backend* const> backends) {
    const auto explained = [&](const Rejection& rejection) {
        return languages.names_a_language()
                   ? rejection
                   : languages::mentioning_default_language(rejection, file);
    };
    try {
        harness::Replayed replayed = harness::replay(file, language, backends);
        if (!replayed.trial && replayed.oracle_differs)
            replayed.oracle_differs = explained({{}, *replayed.oracle_differs}).reason();
        return replayed;
    } catch (const Rejection& rejection) {
        throw explained(rejection);
    }
}

void mention_skipped(std::vector<std::string> names, const LanguageOptions& languages) {
    constexpr std::size_t most_named = 5;
    const std::size_t count = names.size();
    if (count == 0) return;
    if (count > most_named) {
        names.resize(most_named);
        names.emplace_back("...");
    }
    fmt::print(stderr, "pmc: skipped {} whose extension is {}: {}\n", counted(count, "file"),
               languages.names_a_language() ? fmt::format("not that of {}", languages.family().name)
                                            : "unknown",
               printable(join(names, ", ")));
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
    stop_gracefully_on_signals();

    const Path corpus = folder ? Path(*folder) : default_corpus();
    const Selection selection = select_cases(corpus, languages);
    const std::vector<Path>& files = selection.cases;
    // A damaged file is reported, and the others still run.
    std::vector<std::optional<std::string>> errors(files.size());
    std::vector<const Language*> language_of(files.size());
    for (std::size_t index = 0; index < files.size(); ++index) {
        try {
            language_of[index] = &language_of_case(files[index], languages);
        } catch (const UserError& error) {
            errors[index] = error.what();
        }
        if (!errors[index]) choice.backends(*language_of[index]);
    }
    std::vector<harness::Replayed> cases(files.size());
    for_each_in_parallel(files.size(), jobs_or_all(jobs), [&](std::size_t index) {
        if (errors[index]) return;
        try {
            cases[index] = replay_case(files[index], *language_of[index], languages,
                                       choice.backends(*language_of[index]));
        } catch (const Rejection& rejection) {
            errors[index] = rejection.what();
        }
    });
    reports::NotReplayed others{.skipped = {selection.skipped.begin(), selection.skipped.end()}};
    for (std::size_t index = 0; index < files.size(); ++index) {
        if (!errors[index]) continue;
        fmt::print(stderr, "pmc: {}\n", printable(*errors[index]));
        others.unreadable.push_back(files[index]);
    }
    mention_skipped(others.skipped, languages);
    std::erase_if(cases, [](const harness::Replayed& each) { return each.file.empty(); });
    const std::vector<std::string> names = choice.names();
    if (json) fmt::print("{}", reports::replay_json(cases, names, others));
    // An empty corpus is not an error: a campaign that has found nothing leaves one.
    if (cases.empty() && !(files.empty() && others.skipped.empty())) {
        const bool flag_may_help = files.empty() && !languages.names_a_language();
        throw UserError(
            fmt::format("no case in '{}' could be read{}", corpus.string(),
                        flag_may_help ? ": name the files' language with --language" : ""));
    }
    if (cases.empty())
        fmt::print(stderr, "pmc: '{}' holds no case yet\n", printable(corpus.string()));
    if (!json) {
        fmt::print("{}", reports::replay_text(cases, names,
                                              reports::Style::for_descriptor(STDOUT_FILENO)));
    }
    choice.print_caveats();
    if (std::any_of(cases.begin(), cases.end(), [](const auto& each) { return each.failed(); }))
        return Mismatched;
    return cases.size() < files.size() ? Misused : Success;
}

}  // namespace pmc::cli
