// The file has a line with its version, and then one quoted string on each line, in the order of
// `Field`. Each further line has the class and the signature of another symptom.

#include "harness/findings/pattern_file.hpp"

#include <set>
#include <span>

#include "support/error.hpp"
#include "support/text/text.hpp"

namespace pmc::harness {
namespace {

constexpr std::string_view pattern_file_heading = "pmc-pattern 1\n";

enum Field : std::uint8_t {
    BackendName,
    Observed,
    PatternLine,
    Why,
    AnyOf,
    Incidental,
    FieldCount
};

Path pattern_path(const Path& case_file) {
    return case_file.parent_path() / ".patterns" / (case_file.filename() += ".txt");
}

}  // namespace

void store_pattern(const Finding& finding) try {
    const corpus::Case& stored = finding.stored;
    if (stored.pattern.empty()) return;
    std::string text(pattern_file_heading);
    for (const std::string& field :
         {stored.backend, stored.observed, stored.pattern, stored.why,
          format_triggers(finding.triggers.any_of), format_triggers({finding.triggers.incidental})})
        text += quote(field) + "\n";
    std::set<std::string> symptoms;
    for (const Symptom& each : finding.other_symptoms)
        symptoms.insert(std::string(symptom_classes[each.kind]) + " " + each.signature);
    for (const std::string& each : symptoms) text += quote(each) + "\n";
    make_directories(pattern_path(finding.file).parent_path());
    write_atomically(pattern_path(finding.file), text);
} catch (const UserError&) {
    // The only loss is that the next campaign repeats the experiments.
}

bool load_pattern(Finding& finding) try {
    const std::string text = read_file(pattern_path(finding.file));
    if (!text.starts_with(pattern_file_heading)) return false;
    std::vector<std::string> fields;
    for (std::string_view line :
         lines_of(std::string_view(text).substr(pattern_file_heading.size()))) {
        if (std::optional<std::string> field = unquote(line)) fields.push_back(std::move(*field));
    }
    if (fields.size() < FieldCount) return false;
    for (const std::string& line : std::span(fields).subspan(FieldCount)) {
        const std::size_t space = line.find(' ');
        if (const auto kind = symptom_classes.find(line.substr(0, space)))
            finding.other_symptoms.push_back({*kind, line.substr(space + 1)});
    }
    const std::vector<Features> incidental = parse_triggers(fields[Incidental]);
    finding.triggers = {parse_triggers(fields[AnyOf]),
                        incidental.empty() ? Features() : incidental.front()};
    corpus::Case& stored = finding.stored;
    if (stored.pattern.empty() &&
        (stored.backend == fields[BackendName] || stored.observed == fields[Observed])) {
        stored.pattern = fields[PatternLine];
        finding.is_pattern_apart = true;
        if (stored.why.empty()) stored.why = fields[Why];
    }
    return true;
} catch (const UserError&) {
    return false;
}

void remove_pattern(const Path& case_file) {
    std::error_code ignored;
    remove(pattern_path(case_file), ignored);
}

}  // namespace pmc::harness
