// Classifies failures. A build failure is identified by the words of the first error in its log.
// Short words and words with digits or underscores are dropped, since they are likely to be line
// numbers or names that change while the program is shrunk.

#include "harness/check/failure.hpp"

#include <algorithm>
#include <cctype>
#include <set>

#include "support/text/text.hpp"

namespace pmc::harness {
namespace {

std::vector<std::string_view> words_of(std::string_view text) {
    const auto in_word = [](unsigned char byte) { return std::isalnum(byte) != 0 || byte == '_'; };
    std::vector<std::string_view> words;
    for (const auto* start = text.begin();
         (start = std::find_if(start, text.end(), in_word)) != text.end();) {
        const auto* const end = std::find_if_not(start, text.end(), in_word);
        words.emplace_back(start, end);
        start = end;
    }
    return words;
}

std::string signature_of(std::string_view log, const std::string& program) {
    const std::vector<std::string_view> written = words_of(program);
    const std::set<std::string_view> own(written.begin(), written.end());
    const std::string error = first_error(log);
    std::string signature;
    for (const std::string_view word : words_of(error)) {
        const bool varies =
            word.size() <= 3 || word.find_first_of("0123456789_") != std::string_view::npos;
        if (!varies) signature.append(own.contains(word) ? "?" : "").append(word).append(" ");
    }
    return signature;
}

}  // namespace

bool Symptom::operator==(const Symptom& other) const {
    if (kind != other.kind) return false;
    if (signature == other.signature) return true;
    const std::string both = signature + other.signature;
    const auto certain_words = [&](const std::string& text) {
        std::vector<std::string_view> words = words_of(text);
        std::erase_if(words, [&](std::string_view word) {
            return both.find("?" + std::string(word) + " ") != std::string::npos;
        });
        return words;
    };
    return certain_words(signature) == certain_words(other.signature);
}

std::string first_error(std::string_view log) {
    std::string_view fallback;
    for (const std::string_view line : lines_of(log)) {
        std::string lower(line);
        for (char& byte : lower)
            byte = static_cast<char>(std::tolower(static_cast<unsigned char>(byte)));
        const auto says = [&](std::string_view word) {
            return lower.find(word) != std::string::npos;
        };
        if (trim(line).empty() || says("warning") || trim(line).ends_with(':')) continue;
        if (says("error") || says("undefined") || says("exception") || says("multiple def")) {
            const bool only_a_summary = says("errors were") || says("ld returned");
            if (!only_a_summary || fallback.empty()) return std::string(trim(line));
        }
        if (fallback.empty()) fallback = trim(line);
    }
    return std::string(fallback);
}

Symptom symptom_of(const Program& program, const Observation& observed, MismatchKind kind) {
    if (const auto* failed = std::get_if<BuildFailed>(&observed.ending)) {
        return {Symptom::Class::Build, signature_of(failed->log, program.text())};
    }
    if (kind == MismatchKind::Crash) return {Symptom::Class::Crash};
    return {kind == MismatchKind::Timeout ? Symptom::Class::Timeout : Symptom::Class::WrongResult};
}

std::string describe(const Observation& observed) {
    constexpr std::size_t most_shown = 160;
    std::string text = summary_of(observed.ending);
    if (const auto* failed = std::get_if<BuildFailed>(&observed.ending)) {
        return text + ": " + abbreviate(first_error(failed->log), most_shown);
    }
    if (observed.output.empty()) return text;
    const bool cut = observed.output.size() > most_shown;
    return text + ", stdout " + quote(observed.output.substr(0, most_shown)) + (cut ? "..." : "");
}

std::string describe(const Observation& observed, const Evaluation& expected) {
    const bool has_run = !std::holds_alternative<BuildFailed>(observed.ending) &&
                         !std::holds_alternative<Accepted>(observed.ending);
    const bool lacks_output = has_run && observed.output.empty() && !expected.behaviours.empty() &&
                              !expected.observation().output.empty();
    return describe(observed) + (lacks_output ? ", no output" : "");
}

}  // namespace pmc::harness
