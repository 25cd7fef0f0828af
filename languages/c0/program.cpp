#include "languages/c0/program.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "languages/c0/oracle/machine.hpp"
#include "languages/c0/oracle/rules.hpp"
#include "languages/c0/syntax/library.hpp"
#include "support/files/files.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::c0 {
namespace {

/// This comment marker starts each line of a header that is embedded in a program's text.
constexpr std::string_view header_mark = "//h0:";

const ReplacementTerms& replacement_terms() {
    static const ReplacementTerms terms{.empty_statement = "{}",
                                        .constants = {"0", "1", "true", "false"},
                                        .output_statements = {"return {};", "return {} ? 1 : 0;"},
                                        .simpler_tokens = simpler_c_tokens(),
                                        .plain_type = "int",
                                        .entry = "main",
                                        .boilerplate_features = {"block", "bool", "negate"}};
    return terms;
}

std::optional<std::string> header_within(std::string_view text) {
    std::optional<std::string> header;
    if (text.find(header_mark) == std::string_view::npos) return header;
    for (const std::string_view line : lines_of(text)) {
        if (!line.starts_with(header_mark)) continue;
        if (!header) header.emplace();
        header->append(line.substr(header_mark.size())).append("\n");
    }
    return header;
}

void append_header(std::string& text, const Path& file) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(file, ignored)) return;
    if (!text.ends_with('\n')) text += '\n';
    const std::string header = read_file(file);
    for (const std::string_view line : split(header, '\n'))
        text += fmt::format("{}{}\n", header_mark, line);
}

std::string feature_of(StaticRule rule) {
    return fmt::format("breaks:{}", static_rule_names[rule]);
}

}  // namespace

C0Program::C0Program(Parts parts)
    : TextProgram(std::move(parts.outline), replacement_terms()),
      level_(parts.level),
      own_header_(std::move(parts.own_header)),
      tree_(std::move(parts.tree)),
      violations_(std::move(parts.violations)) {}

std::string_view C0Program::header() const { return own_header_ ? *own_header_ : default_header; }

Rejection C0Program::rejection() const {
    return {outline().source().locate(violations_.front().span), violations_.front().reason};
}

Features C0Program::bug_signature() const {
    if (violations_.empty()) return TextProgram::bug_signature();
    return {feature_of(violations_.front().rule)};
}

Evaluation C0Program::run(const RunOptions& options, Values* values) const {
    if (violations_.empty()) return run_machine(tree_, outline().source(), options, values);
    const Violation& first = violations_.front();
    return {.outcome = Outcome::Rejected,
            .behaviours = {{.ending = BuildFailed{first.reason}}},
            .obstacle = Obstacle{first.reason, first.span},
            .coverage = {std::vector<std::uint64_t>(rules().size())}};
}

ProgramPtr C0Program::reread(std::string text) const {
    auto program = read_program(std::move(text), "/dev/null/prog", level_);
    // A well-formed program must stay well-formed. An ill-formed program must still break the same
    // rule first, and may not gain violations.
    const Violations& now = program->violations_;
    const bool is_alike = violations_.empty()
                              ? now.empty()
                              : !now.empty() && now.size() <= violations_.size() &&
                                    now.front().rule == violations_.front().rule &&
                                    (now.front().rule != StaticRule::Grammar ||
                                     now.front().reason == violations_.front().reason);
    return is_alike ? program : nullptr;
}

std::shared_ptr<const C0Program> read_program(std::string text, const std::string& file,
                                              Tier level) {
    const Path header_file = Path(file).replace_extension(".h0");
    if (level == Tier::L3 && !header_within(text)) append_header(text, header_file);
    std::optional<std::string> own_header = level == Tier::L3 ? header_within(text) : std::nullopt;
    const std::string_view header = own_header          ? *own_header
                                    : level == Tier::L3 ? default_header
                                                        : "";

    const auto source = std::make_shared<Source>(file, std::move(text));
    const Span main_span{0, static_cast<std::uint32_t>(source->main_text().size())};
    const std::uint32_t start = source->add_file(header_file.string(), header);
    Outline header_outline(source, {start, start + static_cast<std::uint32_t>(header.size())},
                           lexicon);
    C0Program::Parts parts{Outline(source, main_span, lexicon), level, std::move(own_header)};
    Outline& outline = parts.outline;

    auto declared = parse(header_outline, Tier::L3, parts.violations);
    auto items = parse(outline, level, parts.violations);
    if (declared && items)
        parts.tree = check(std::move(*declared), std::move(*items), parts.violations);
    const auto is_from_library = [](const Token& token) {
        return token.kind == Token::Kind::Identifier && is_library_name(token.text);
    };
    if (parts.own_header ||
        (level == Tier::L3 && std::ranges::any_of(outline.input.tokens, is_from_library)))
        outline.features.emplace(library_feature);
    if (!parts.violations.empty())
        outline.features.insert({ill_formed_feature, feature_of(parts.violations.front().rule)});
    return std::make_shared<C0Program>(std::move(parts));
}

}  // namespace pmc::languages::c0
