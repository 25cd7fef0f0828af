#include "harness/grade/intake/build_log.hpp"

#include <algorithm>

#include "harness/grade/intake/file_names.hpp"
#include "harness/grade/intake/file_type.hpp"
#include "support/text/text.hpp"

namespace pmc::harness::grade {

std::string log_of(const ConfinedResult& result) {
    constexpr std::size_t lines_of_a_stream = 15;
    std::string log;
    for (const std::string* stream : {&result.output, &result.errors}) {
        const std::string_view text = trim(*stream);
        const auto lines =
            lines_of(text.substr(text.size() - std::min<std::size_t>(text.size(), 8000)));
        for (std::size_t index = lines.size() - std::min(lines.size(), lines_of_a_stream);
             index < lines.size(); ++index) {
            log += "\n" + abbreviate(lines[index], 200);
        }
    }
    return printable(log);
}

std::optional<std::string> missing_tool_in(const ConfinedResult& result) {
    const std::string log = log_of(result);
    std::optional<std::string> last;
    for (const std::string_view line : lines_of(log)) {
        // Only from make or env does "No such file" mean a missing command. From any other program
        // it means a missing input.
        const bool is_starter = line.starts_with("make") || line.starts_with("gmake") ||
                                line.starts_with("env: ") || line.starts_with("/usr/bin/env: ");
        const bool says_so = line.ends_with(": not found") ||
                             line.ends_with(": command not found") ||
                             (is_starter && line.ends_with(": No such file or directory"));
        if (!says_so) continue;
        const std::string_view before = line.substr(0, line.rfind(": "));
        std::string name(before.substr(before.rfind(' ') + 1));
        for (const char* quote : {"'", "‘", "’"}) name = replace_all(name, quote, "");
        const bool is_own_file = name.find('/') != std::string::npos && !name.starts_with('/');
        std::error_code error;
        if (!name.empty() && !is_own_file &&
            !(name.starts_with('/') ? std::filesystem::exists(name, error)
                                    : find_on_path(name).has_value())) {
            last = std::move(name);
        }
    }
    return last;
}

bool reports_missing_file(const ConfinedResult& result, std::string_view name) {
    return std::ranges::any_of(lines_of(result.errors), [&](std::string_view line) {
        // Drop the end of make's message, which names the target that needs the missing file.
        line = line.substr(0, line.find(", needed by"));
        return mentions(line, name) &&
               (mentions(line, "No rule to make target") || mentions(line, "No such file") ||
                mentions(line, "not found"));
    });
}

bool reports_an_error_in_a_source(const ConfinedResult& result) {
    const std::string both = result.output + '\n' + result.errors;
    return std::ranges::any_of(lines_of(both), [](std::string_view line) {
        // Match `main.c:3:1: error:`, but not the `collect2: error:` of a missing library.
        const std::size_t mark = std::min(line.find(": error"), line.find(": fatal error"));
        const bool has_place = mark != std::string_view::npos && mark > 0 &&
                               line[mark - 1] >= '0' && line[mark - 1] <= '9' &&
                               line.find(':') < mark;
        return has_place || line.starts_with("Error: ") ||
               line.starts_with("error: could not compile");
    });
}

std::optional<std::string> missing_interpreter_of(const Path& script) {
    const std::string start = first_bytes_of(script);
    if (!start.starts_with("#!")) return std::nullopt;
    const std::string_view line = trim(split(start, '\n').front().substr(2));
    std::string interpreter(line.substr(0, line.find_first_of(" \t")));
    std::error_code error;
    if (interpreter.empty() || std::filesystem::exists(interpreter, error)) return std::nullopt;
    return interpreter;
}

}  // namespace pmc::harness::grade
