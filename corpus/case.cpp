// Writes and reads the header of a case. `format_case` writes one `// key: value` line for each
// field, and ends with the versioned `pmc-case` line. `parse_case` reads lines through HeaderReader
// up to that line or the first unknown key, and takes the rest as the program.

#include "corpus/case.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "support/error.hpp"
#include "support/text/text.hpp"

namespace pmc::corpus {
namespace {

constexpr std::string_view lookalike_prefix = "behaves as if ";
constexpr std::string_view clause_separator = "; ";

/// The oldest format that can hold the case, so that as many releases as possible can read it.
int version_of(const Case& stored) {
    const bool needs_2 =
        !stored.pattern.empty() || !stored.refused_line.empty() || stored.is_cut_short;
    return needs_2 ? 2 : 1;
}

/// The inverse of `Case::explanation`.
void read_explanation(std::string_view line, Case& stored) {
    const std::size_t start = line.find(lookalike_prefix);
    std::string_view before = line.substr(0, start);
    if (start == std::string_view::npos || (start > 0 && !before.ends_with(clause_separator))) {
        stored.why = line;
        return;
    }
    if (start > 0) before.remove_suffix(clause_separator.size());
    stored.why = before;
    stored.lookalike = line.substr(start + lookalike_prefix.size());
}

/// Makes free text safe inside a `//` comment, where a final backslash would continue the line.
std::string comment_text(std::string_view text) {
    std::string line = replace_all(printable(text), "\n", " ");
    if (trim(line).ends_with('\\')) line += " #";
    return line;
}

std::string quoted_list(const std::vector<std::string>& items) {
    std::vector<std::string> quoted;
    quoted.reserve(items.size());
    for (const std::string& item : items) quoted.push_back(quote(item));
    return join(quoted, " ");
}

std::vector<std::string> behaviours_of(const Evaluation& evaluation) {
    std::vector<std::string> texts;
    for (const Observation& each : evaluation.behaviours) {
        const std::string ending = summary_of(each.ending);
        texts.push_back(ending == expectation_of(evaluation) ? each.output : each.output + ending);
    }
    return texts;
}

/// Whether the first line is a course's heading, followed by a header that pmc wrote.
bool has_heading(std::string_view text) {
    const std::size_t end = text.find('\n');
    return text.starts_with("//") && !text.starts_with("// ") && end != std::string_view::npos &&
           text.substr(end).starts_with("\n// expect:") &&
           text.find("\n// pmc-case:") != std::string_view::npos;
}

class HeaderReader {
  public:
    HeaderReader(Case& stored, const std::string& file) : case_(stored), file_(file) {}

    /// Returns false if the key is unknown.
    bool read(std::string_view key, std::string_view value) {
        Invocation& invocation = case_.invocation;
        if (key == "expect") {
            case_.expect = value;
        } else if (key == "stdout") {
            case_.output = strings(value, 1)[0];
        } else if (key == "behaviours") {
            case_.behaviours = strings(value);
        } else if (key == "args") {
            invocation.arguments = strings(value);
        } else if (key == "stdin") {
            invocation.input = strings(value, 1)[0];
        } else if (key == "env") {
            invocation.environment = strings(value);
        } else if (key == "file") {
            const auto parts = strings(value, 2);
            invocation.files.push_back({parts[0], parts[1]});
        } else if (key == "creates") {
            invocation.created_files = strings(value);
        } else if (key == "observed") {
            case_.observed = value;
        } else if (key == "refused") {
            case_.refused_line = value;
        } else if (key == "pattern") {
            case_.pattern = value;
        } else if (key == "unfinished") {
            case_.is_cut_short = true;
        } else if (key == "why") {
            read_explanation(value, case_);
        } else if (key == "run") {
            case_.command = value;
        } else if (key == "pmc-case") {
            read_record(value);
        } else {
            return false;
        }
        return true;
    }

  private:
    [[noreturn]] void damaged(std::string_view value) const {
        throw UserError(fmt::format("the header of '{}' is damaged at: {}", file_,
                                    abbreviate(printable(value), 60)));
    }

    [[nodiscard]] std::vector<std::string> strings(std::string_view value,
                                                   std::optional<std::size_t> count = {}) const {
        std::vector<std::string> items;
        for (std::string_view rest = value; !rest.empty(); rest = trim(rest)) {
            auto item = unquote(rest);
            if (!item) damaged(value);
            items.push_back(std::move(*item));
        }
        if (count && items.size() != *count) damaged(value);
        return items;
    }

    [[nodiscard]] std::uint64_t number(std::string_view text) const {
        std::uint64_t value = 0;
        const auto read = std::from_chars(text.begin(), text.end(), value);
        if (read.ec != std::errc() || read.ptr != text.end()) damaged(text);
        return value;
    }

    static std::string_view take_word(std::string_view& text, char end) {
        const std::string_view word = text.substr(0, text.find(end));
        text.remove_prefix(std::min(word.size() + 1, text.size()));
        return word;
    }

    // VERSION { NAME=WORD | NAME="TEXT" }
    void read_record(std::string_view rest) {
        if (const std::uint64_t version = number(take_word(rest, ' ')); version > format_version) {
            throw UserError(
                fmt::format("'{}' has case format {}, and this pmc reads up to {}: upgrade pmc",
                            file_, version, format_version));
        }
        for (; !rest.empty(); rest = trim(rest)) {
            const std::string_view name = take_word(rest, '=');
            const auto quoted = unquote(rest);
            const std::string value = quoted ? *quoted : std::string(take_word(rest, ' '));
            if (name == "dialect") case_.dialect = value;
            if (name == "kind") case_.kind = mismatch_names.find(value);
            if (name == "backend") case_.backend = value;
            if (name == "seed") case_.seed = number(value);
            if (name == "number") case_.number = number(value);
        }
    }

    Case& case_;
    const std::string& file_;
};

}  // namespace

std::string Case::explanation() const {
    if (!lookalike) return why;
    return fmt::format("{}{}{}{}", why, why.empty() ? "" : clause_separator, lookalike_prefix,
                       *lookalike);
}

std::string expectation_of(const Evaluation& evaluation) {
    return evaluation.is_defined() ? summary_of(evaluation.observation().ending)
                                   : std::string(name_of(evaluation.outcome));
}

Case case_of(const Language& language, const Trial& trial) {
    const Evaluation& evaluation = trial.expected;
    Case stored{.heading = language.conventions.heading(evaluation),
                .expect = expectation_of(evaluation),
                .invocation = evaluation.invocation,
                .dialect = std::string(language.dialect),
                .program = trial.program->text()};
    if (evaluation.behaviours.size() > 1) {
        stored.behaviours = behaviours_of(evaluation);
    } else {
        stored.output = evaluation.observation().output;
    }
    return stored;
}

bool is_met(const Case& stored, const Evaluation& evaluation) {
    if (!stored.expect) return true;
    // A case may record what glibc does where libraries differ. The parts that every library agrees
    // on still test a compiler.
    if (evaluation.outcome == Outcome::Disputed && evaluation.obstacle->is_library_choice &&
        stored.expect == summary_of(evaluation.observation().ending)) {
        return stored.output == evaluation.observation().output;
    }
    if (stored.expect != expectation_of(evaluation)) return false;
    if (!evaluation.is_defined()) return true;
    if (!stored.behaviours.empty())
        return std::ranges::is_permutation(stored.behaviours, behaviours_of(evaluation));
    if (evaluation.behaviours.size() > 1) return stored.output.empty();
    return stored.output == evaluation.observation().output;
}

std::string format_case(const Case& stored) {
    std::string text = stored.heading.empty() ? "" : stored.heading + "\n";
    const auto line = [&](std::string_view key, const std::string& value) {
        if (!value.empty()) text += fmt::format("// {}: {}\n", key, value);
    };
    const Invocation& invocation = stored.invocation;
    line("expect", stored.expect.value_or(""));
    if (!stored.output.empty()) line("stdout", quote(stored.output));
    line("behaviours", quoted_list(stored.behaviours));
    line("args", quoted_list(invocation.arguments));
    if (!invocation.input.empty()) line("stdin", quote(invocation.input));
    line("env", quoted_list(invocation.environment));
    for (const Invocation::File& file : invocation.files)
        line("file", quoted_list({file.path, file.contents}));
    line("creates", quoted_list(invocation.created_files));
    line("observed", comment_text(stored.observed));
    line("refused", comment_text(trim(stored.refused_line)));
    line("pattern", comment_text(trim(stored.pattern)));
    line("why", comment_text(stored.explanation()));
    if (stored.is_cut_short) line("unfinished", std::string(cut_short_note));
    line("run", comment_text(stored.command));

    std::string record = std::to_string(version_of(stored));
    if (stored.dialect) record += " dialect=" + *stored.dialect;
    if (stored.kind) record += fmt::format(" kind={}", mismatch_names[*stored.kind]);
    if (stored.seed) record += fmt::format(" seed={}", *stored.seed);
    if (stored.number) record += fmt::format(" number={}", *stored.number);
    if (!stored.backend.empty()) record += " backend=" + quote(stored.backend);
    line("pmc-case", record);
    return text + stored.program;
}

Case parse_case(std::string_view text, const std::string& file) {
    Case stored{.program = std::string(text)};
    if (has_heading(text)) {
        stored.heading = text.substr(0, text.find('\n'));
        text.remove_prefix(stored.heading.size() + 1);
    }
    // A user's own comment may begin with "args:" too, so only `expect:` opens a header.
    if (!text.starts_with("// expect:")) return stored;
    HeaderReader reader(stored, file);
    while (text.starts_with("// ")) {
        const std::string_view line = text.substr(0, text.find('\n'));
        const std::size_t colon = line.find(':');
        const std::string_view key = line.substr(3, colon - 3);
        if (colon == std::string_view::npos || !reader.read(key, trim(line.substr(colon + 1))))
            break;
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        if (key == "pmc-case") break;
    }
    stored.program = text;
    return stored;
}

}  // namespace pmc::corpus
