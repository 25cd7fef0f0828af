// A C0 program has no input, so pmc gives a batch its input by *patching*: the source has constants
// that occur nowhere else, and pmc overwrites their four bytes in a copy of the executable.
//
// A selected batch has one such constant, the number of the member to run. Each member then has a
// process to itself, and may raise an exception.
//
// A summed batch has one for each member, its weight. The weights are odd, so a wrong result of one
// member always changes the sum, even in its lowest byte. Patching all weights to 0 but one gives
// that member's result. If the compiler has folded them, a wrong sum spoils the batch instead.
//
// A patch that has no effect gives a wrong result, so it can cost calls but cannot hide a bug.

#include "languages/c0/backends/plain_batch.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "backends/external/bundle.hpp"
#include "languages/c0/syntax/library.hpp"
#include "languages/common/backends/suspects.hpp"
#include "languages/common/gen/edits.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::c0 {
namespace {

/// Unpatched, it selects no member, with or without the loop.
constexpr std::uint32_t selector_constant = 1'513'979'999;
constexpr std::uint32_t selector_period = 10'000;
/// The result of a batch that selects no member. A program rarely has it, even modulo 256.
constexpr int unselected_result = 1'234'567'853;

/// An odd number of 31 bits, which differs for each member.
std::uint32_t weight_of(std::size_t member) {
    constexpr std::uint32_t golden_ratio = 0x9E3779B9;
    return (static_cast<std::uint32_t>(member + 1) * golden_ratio << 1U & 0x3FFFFFFFU) |
           0x40000001U;
}

std::string member_name(std::size_t member) { return fmt::format("p{}_", member); }

Edit renaming(const C0Program& program, std::string_view prefix) {
    Edit edit;
    for (const Token& token : program.outline().input.tokens) {
        if (token.kind == Token::Kind::Identifier &&
            !(program.needs_header() && is_library_name(token.text)))
            edit.push_back({token.span, fmt::format("{}{}", prefix, token.text)});
    }
    return edit;
}

/// What stands between the outer braces of a program that is only a `main`, after the changes.
std::string body_of_main(const C0Program& program, Edit edit) {
    const std::vector<Token>& tokens = program.outline().input.tokens;
    const Span opening = std::ranges::find(tokens, "{", &Token::text)->span;
    const Span closing = std::ranges::find(tokens.rbegin(), tokens.rend(), "}", &Token::text)->span;
    const std::string text = program.text();
    std::erase_if(edit, [&](const Change& change) { return change.span.begin < opening.end; });
    edit.push_back({{0, opening.end}, ""});
    edit.push_back({{closing.begin, static_cast<std::uint32_t>(text.size())}, "\n"});
    std::ranges::sort(edit, {}, [](const Change& change) { return change.span.begin; });
    const Edit* const only = &edit;
    return edited(text, {&only, 1});
}

bool returns_only_at_its_end(const C0Program& program) {
    const auto* const body = program.tree().functions.front().body->as<Block>();
    return body != nullptr && !body->statements.empty() &&
           body->statements.back().as<Return>() != nullptr &&
           std::ranges::count(program.outline().input.tokens, "return", &Token::text) == 1;
}

/// Statements that leave the program's result in `pmc_result`.
std::string inlined(const C0Program& program, std::string_view prefix) {
    Edit edit = renaming(program, prefix);
    edit.push_back({std::ranges::find(program.outline().input.tokens, "return", &Token::text)->span,
                    "pmc_result ="});
    return body_of_main(program, std::move(edit));
}

struct JoinedText {
    std::string text;
    /// As in BatchLayout.
    std::vector<std::size_t> ends;
};

std::string opening_of_main(Joining joining) {
    std::string text = "int main() {\n";
    if (joining == Joining::Summed)
        return text + "int pmc_sum = 0;\nint pmc_result = 0;\nint pmc_weight = 0;\n";
    text += fmt::format("int pmc_case = {};\n", selector_constant);
    if (joining == Joining::Selected) return text;
    return text +
           fmt::format("while (pmc_case >= {0}) pmc_case = pmc_case - {0};\n", selector_period);
}

std::string step_of_main(const C0Program& program, std::size_t member, Joining joining,
                         Tier level) {
    const std::string prefix = member_name(member);
    if (joining != Joining::Summed) {
        return fmt::format("if (pmc_case == {}) {{{}}}\n", member,
                           level == Tier::L3 ? fmt::format(" return {}main(); ", prefix)
                                             : body_of_main(program, {}));
    }
    return fmt::format("{}pmc_weight = {};\npmc_sum = pmc_sum + pmc_weight * pmc_result;\n",
                       level == Tier::L3 ? fmt::format("pmc_result = {}main();\n", prefix)
                                         : inlined(program, prefix),
                       weight_of(member));
}

JoinedText joined_text(Trials trials, Joining joining, Tier level) {
    JoinedText whole;
    std::string entry = opening_of_main(joining);
    for (std::size_t member = 0; member < trials.size(); ++member) {
        const C0Program& program = own(*trials[member]->program);
        if (level == Tier::L3) whole.text += renamed(program, member_name(member)) + "\n";
        entry += step_of_main(program, member, joining, level);
        whole.ends.push_back(level == Tier::L3 ? whole.text.size() : entry.size());
    }
    whole.text +=
        fmt::format("{}return {};\n}}\n", entry,
                    joining == Joining::Summed ? "pmc_sum" : std::to_string(unselected_result));
    return whole;
}

/// A built program in which some 32-bit constants can be changed.
class PatchableProgram {
  public:
    /// Absent unless every constant occurs in the program.
    static std::optional<PatchableProgram> read(const Path& executable,
                                                const std::vector<std::uint32_t>& constants) {
        PatchableProgram program;
        program.bundle_ = backends::read_bundle(executable);
        if (!program.bundle_) program.binary_ = read_file(executable);
        for (const std::uint32_t constant : constants) {
            if (program.places_.emplace_back(program.places_of(constant)).empty())
                return std::nullopt;
        }
        return program;
    }

    /// `constant` is an index into those that `read` was given.
    void set(std::size_t constant, std::uint32_t value) {
        for (const Place& place : places_[constant])
            contents(place.file).replace(place.offset, sizeof value, bytes_of(value));
    }

    void write(const Path& executable) const {
        if (bundle_) return backends::write_bundle(executable, *bundle_);
        write_file(executable, binary_);
        std::filesystem::permissions(executable, std::filesystem::perms::owner_all);
    }

  private:
    struct Place {
        std::size_t file = 0;
        std::size_t offset = 0;
    };

    static std::string bytes_of(std::uint32_t value) {
        std::string bytes;
        for (const unsigned shift : {0U, 8U, 16U, 24U}) bytes += static_cast<char>(value >> shift);
        return bytes;
    }

    std::string& contents(std::size_t file) {
        return bundle_ ? bundle_->files[file].contents : binary_;
    }

    std::vector<Place> places_of(std::uint32_t constant) {
        const std::string bytes = bytes_of(constant);
        std::vector<Place> places;
        for (std::size_t file = 0; file < (bundle_ ? bundle_->files.size() : 1); ++file) {
            const std::string& text = contents(file);
            // Four bytes of a script or a source could be the constant only by chance.
            if (text.find('\0') == std::string::npos) continue;
            for (std::size_t at = text.find(bytes); at != std::string::npos;
                 at = text.find(bytes, at + bytes.size()))
                places.push_back({file, at});
        }
        return places;
    }

    std::optional<backends::Bundle> bundle_;
    std::string binary_;
    std::vector<std::vector<Place>> places_;
};

Observation run_patched(const PlainBatches& batches, const PatchableProgram& program,
                        const Evaluation& expected) {
    const ScratchFolder folder;
    program.write(folder / "prog");
    return batches.run(folder / "prog", expected);
}

BatchOutcome select_each(const PlainBatches& batches, Trials trials, const Path& executable) {
    auto program = PatchableProgram::read(executable, {selector_constant});
    if (!program) return SpoiledBatch{};
    // An optimiser may have taken the loop's first test for granted.
    const std::uint32_t first = batches.joining == Joining::Selected ? 0 : selector_period;
    std::vector<Observation> observations;
    for (const Trial* trial : trials) {
        program->set(0, first + static_cast<std::uint32_t>(observations.size()));
        observations.push_back(run_patched(batches, *program, trial->expected));
    }
    return observations;
}

Evaluation giving_result(std::uint32_t result, std::uint64_t steps) {
    return {.behaviours = {{.output = fmt::format("{}\n", static_cast<std::int32_t>(result))}},
            .steps = steps};
}

/// Absent if the weights cannot be patched.
std::optional<std::vector<Observation>> weigh_each(const PlainBatches& batches, Trials trials,
                                                   const Path& executable, std::uint64_t steps) {
    std::vector<std::uint32_t> weights;
    weights.reserve(trials.size());
    while (weights.size() < trials.size()) weights.push_back(weight_of(weights.size()));
    auto program = PatchableProgram::read(executable, weights);
    if (!program) return std::nullopt;
    for (std::size_t member = 0; member < trials.size(); ++member) program->set(member, 0);
    const Evaluation zero = giving_result(0, steps);
    if (!is_as_expected(zero, run_patched(batches, *program, zero))) return std::nullopt;
    std::vector<Observation> observations;
    for (std::size_t member = 0; member < trials.size(); ++member) {
        program->set(member, 1);
        observations.push_back(
            run_patched(batches, *program,
                        {.behaviours = trials[member]->expected.behaviours, .steps = steps}));
        program->set(member, 0);
    }
    return observations;
}

BatchOutcome check_sum(const PlainBatches& batches, Trials trials, const Path& executable) {
    std::uint32_t sum = 0;
    std::uint64_t steps = 0;
    std::vector<Observation> expected;
    for (const Trial* trial : trials) {
        const Observation& right = trial->expected.observation();
        sum += weight_of(expected.size()) *
               static_cast<std::uint32_t>(parse_integer(trim(right.output)).value_or(0));
        steps += trial->expected.steps;
        expected.push_back({.output = right.output, .ending = Finished{}, .flag_observed = true});
    }
    const Evaluation whole = giving_result(sum, steps);
    const bool is_right = is_as_expected(whole, batches.run(executable, whole));
    // In a single byte, several wrong results could well cancel out.
    if (is_right && !batches.sees_only_low_byte) return expected;
    if (auto each = weigh_each(batches, trials, executable, steps)) return std::move(*each);
    if (is_right) return expected;
    return SpoiledBatch{};
}

}  // namespace

std::string renamed(const C0Program& program, std::string_view prefix) {
    const Edit edit = renaming(program, prefix);
    const Edit* const only = &edit;
    return edited(program.text(), {&only, 1});
}

bool PlainBatches::can_hold(const Trial& trial) const {
    const C0Program& program = own(*trial.program);
    if (level != Tier::L3 && program.tree().functions.size() > 1) return false;
    if (joining != Joining::Summed) return true;
    return trial.expected.outcome == Outcome::Exit &&
           (level == Tier::L3 || returns_only_at_its_end(program));
}

BatchOutcome PlainBatches::observe(Trials trials) const {
    trials =
        trials.first(std::min<std::size_t>(trials.size(), selector_constant % selector_period));
    const JoinedText whole = joined_text(trials, joining, level);
    const ScratchFolder folder;
    if (const auto built = build(trials, whole.text, folder / "prog"); built.failure)
        return SpoiledBatch{suspects_of(built, {"p", whole.text, whole.ends})};
    return joining == Joining::Summed ? check_sum(*this, trials, folder / "prog")
                                      : select_each(*this, trials, folder / "prog");
}

}  // namespace pmc::languages::c0
