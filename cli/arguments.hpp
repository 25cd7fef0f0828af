// One command's arguments. CLI11 is slow to compile, so only arguments.cpp sees it.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace pmc::cli {

/// Thrown by `parse` once it has printed the help.
struct HelpShown {};

/// A command's help, as data.
struct Synopsis {
    struct Argument {
        /// Such as "-b" and "--backend". Empty for a positional argument.
        std::vector<std::string> flags;
        /// The placeholder for its value, if it takes one.
        std::string value;
        std::string help;
        bool required = false;
        bool repeats = false;
    };
    std::string name;
    std::string summary;
    std::string footer;
    std::vector<Argument> arguments;
};

class Arguments {
  public:
    /// Runs the command only as far as its call of `parse`.
    static Synopsis synopsis_of(const std::string& name, const std::string& summary,
                                int (*command)(Arguments&));

    Arguments(const std::string& command, const std::string& summary,
              std::vector<std::string> words);
    ~Arguments();

    /// A name without dashes is positional. It is required unless its variable is a std::optional.
    void add(const std::string& name, bool& flag, const std::string& help);
    void add(const std::string& name, std::string& text, const std::string& help);
    void add(const std::string& name, std::optional<std::string>& text, const std::string& help);
    void add(const std::string& name, std::vector<std::string>& texts, const std::string& help);
    void add(const std::string& name, std::optional<std::uint64_t>& number, const std::string& help,
             std::uint64_t least = 0, std::uint64_t most = UINT64_MAX);
    /// A positional list that may be empty.
    void add_optional(const std::string& name, std::vector<std::string>& texts,
                      const std::string& help);
    /// What follows `--` goes to the program under test.
    void add_program_arguments(std::vector<std::string>& arguments);

    /// Throws UserError or HelpShown.
    void parse();

  private:
    std::unique_ptr<CLI::App> app_;
    std::vector<std::string> words_;
    std::vector<std::string>* program_arguments_ = nullptr;
    bool only_describing_ = false;
};

}  // namespace pmc::cli
