#include "languages/common/text_program.hpp"

#include "languages/common/gen/parts.hpp"
#include "support/deep_stack.hpp"

namespace pmc::languages {

std::string TextProgram::text() const {
    std::string written(outline_.source().main_text());
    if (!written.ends_with('\n')) written += '\n';
    return written;
}

std::size_t TextProgram::lines() const {
    return static_cast<std::size_t>(std::ranges::count(outline_.source().main_text(), '\n'));
}

Evaluation TextProgram::evaluate(const RunOptions& options) const {
    Evaluation evaluation;
    on_deep_stack([&] { evaluation = run(options, nullptr); });
    return evaluation;
}

Features TextProgram::bug_signature() const {
    Features bug_signature = features();
    for (const std::string& feature : replacement_terms_.boilerplate_features)
        bug_signature.erase(feature);
    return bug_signature;
}

const Values& TextProgram::values(const RunOptions& options) const {
    if (!values_) {
        // Recording values is slow, and a long run evaluates most expressions within this limit.
        constexpr std::uint64_t most_steps = 2'000'000;
        const RunOptions brief{.fuel = std::min(options.fuel.value_or(most_steps), most_steps)};
        on_deep_stack([&] { static_cast<void>(run(brief, &values_.emplace())); });
    }
    return *values_;
}

std::vector<Part> TextProgram::parts() const {
    const std::lock_guard lock(mutex_);
    return parts_in({outline_, replacement_terms_, values({})});
}

const std::vector<Edit>& TextProgram::edits_of(std::size_t reducer,
                                               const RunOptions& options) const {
    const std::lock_guard lock(mutex_);
    const auto [entry, is_new] = edits_.try_emplace(reducer);
    if (is_new)
        entry->second = reducers()[reducer].edits({outline_, replacement_terms_, values(options)});
    return entry->second;
}

ProgramPtr TextProgram::with_edits(std::span<const Edit* const> edits) const try {
    ProgramPtr program;
    on_deep_stack(
        [&] { program = reread(laid_out(edited(outline_.source().main_text(), edits))); });
    return program;
} catch (const Rejection&) {
    return nullptr;
}

ProgramPtr TextProgram::without_source() const { return with_edits({}); }

ProgramPtr TextProgram::reduce(std::size_t reducer, Sites& sites, const RunOptions& options) const {
    std::vector<const Edit*> chosen;
    for (const Edit& edit : edits_of(reducer, options)) {
        if (sites.take()) chosen.push_back(&edit);
    }
    return sites.only_counting() ? nullptr : with_edits(chosen);
}

}  // namespace pmc::languages
