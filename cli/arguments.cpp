// Wraps CLI11. A command declares its arguments by calling `add`, and then calls `parse`. To list a
// command's arguments for the man page, `synopsis_of` runs the command in a mode where `parse`
// throws at once.

#include "cli/arguments.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "languages/registry.hpp"
#include "support/error.hpp"

namespace pmc::cli {
namespace {

bool is_positional(const std::string& name) { return !name.starts_with('-'); }

bool is_source_file(const std::string& word) {
    std::error_code error;
    return languages::family_of_file(word) != nullptr && std::filesystem::exists(word, error);
}

Synopsis::Argument described(const CLI::Option& option) {
    Synopsis::Argument argument{
        .help = option.get_description(),
        .required = option.get_required(),
        .repeats = option.get_multi_option_policy() == CLI::MultiOptionPolicy::TakeAll};
    for (const std::string& letter : option.get_snames()) argument.flags.push_back("-" + letter);
    for (const std::string& word : option.get_lnames()) argument.flags.push_back("--" + word);
    if (option.get_expected_min() == 0) return argument;
    argument.value = option.get_type_name() == "N" ? "N" : option.get_single_name();
    for (char& letter : argument.value) letter = std::toupper(letter, std::locale::classic());
    return argument;
}

/// Later versions of CLI11 leave the word "Usage:" out.
class HelpFormatter final : public CLI::Formatter {
  public:
    std::string make_usage(const CLI::App* app, std::string name) const override {
        std::string usage = CLI::Formatter::make_usage(app, std::move(name));
        if (usage.find("Usage:") == std::string::npos)
            usage.insert(usage.find_first_not_of('\n'), "Usage: ");
        return usage;
    }
};

}  // namespace

Synopsis Arguments::synopsis_of(const std::string& name, const std::string& summary,
                                int (*command)(Arguments&)) {
    Arguments arguments(name, summary, {});
    arguments.only_describing_ = true;
    try {
        command(arguments);
    } catch (const HelpShown&) {
        // The command has reached `parse`, so all its arguments are declared.
    }
    const CLI::App& app = *arguments.app_;
    Synopsis synopsis{name, summary, app.get_footer()};
    for (const CLI::Option* option : app.get_options())
        synopsis.arguments.push_back(described(*option));
    return synopsis;
}

Arguments::Arguments(const std::string& command, const std::string& summary,
                     std::vector<std::string> words)
    : app_(std::make_unique<CLI::App>(summary, command)), words_(std::move(words)) {
    app_->option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    app_->formatter(std::make_shared<HelpFormatter>());
}

Arguments::~Arguments() = default;

void Arguments::add(const std::string& name, bool& flag, const std::string& help) {
    app_->add_flag(name, flag, help);
}

void Arguments::add(const std::string& name, std::string& text, const std::string& help) {
    app_->add_option(name, text, help)->required(is_positional(name));
}

void Arguments::add(const std::string& name, std::optional<std::string>& text,
                    const std::string& help) {
    app_->add_option_function<std::string>(
        name, [&text](const std::string& given) { text = given; }, help);
}

void Arguments::add(const std::string& name, std::vector<std::string>& texts,
                    const std::string& help) {
    app_->add_option(name, texts, help)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
        ->required(is_positional(name))
        ->allow_extra_args(is_positional(name));
}

void Arguments::add_optional(const std::string& name, std::vector<std::string>& texts,
                             const std::string& help) {
    add(name, texts, help);
    app_->get_option(name)->required(false);
}

// CLI11's own conversion would read "-1" as a huge number and "010" as eight.
void Arguments::add(const std::string& name, std::optional<std::uint64_t>& number,
                    const std::string& help, std::uint64_t least, std::uint64_t most) {
    const auto convert = [&number, name, least, most](const std::string& given) {
        std::uint64_t value = 0;
        const char* const end = given.data() + given.size();
        const auto read = std::from_chars(given.data(), end, value);
        if (read.ec != std::errc() || read.ptr != end || value < least || value > most) {
            throw UserError(fmt::format("{} takes a whole number from {} to {}, not '{}'", name,
                                        least, most, given));
        }
        number = value;
    };
    app_->add_option_function<std::string>(name, convert, help)->type_name("N");
}

void Arguments::add_program_arguments(std::vector<std::string>& arguments) {
    program_arguments_ = &arguments;
    app_->footer("What follows -- goes to the program as its arguments.");
}

void Arguments::parse() {
    if (only_describing_) throw HelpShown();
    auto dashes = std::find(words_.begin(), words_.end(), "--");
    // In `pmc run -- -x.c`, the `--` marks a file name, and does not start the program's arguments.
    if (dashes != words_.end() && dashes + 1 != words_.end() && is_source_file(dashes[1]) &&
        std::none_of(words_.begin(), dashes, is_source_file)) {
        dashes = std::find(words_.erase(dashes), words_.end(), "--");
    }
    std::for_each(words_.begin(), dashes, [](std::string& word) {
        if (word.starts_with('-') && is_source_file(word)) word.insert(0, "./");
    });
    if (program_arguments_ != nullptr && dashes != words_.end()) {
        program_arguments_->assign(dashes + 1, words_.end());
        words_.erase(dashes, words_.end());
    }
    try {
        app_->parse(std::vector<std::string>(words_.rbegin(), words_.rend()));
    } catch (const CLI::CallForHelp&) {
        fmt::print("{}", app_->help());
        throw HelpShown();
    } catch (const CLI::ParseError& error) {
        throw UserError(fmt::format("{} (see `{} --help`)", error.what(), app_->get_name()));
    }
}

}  // namespace pmc::cli
