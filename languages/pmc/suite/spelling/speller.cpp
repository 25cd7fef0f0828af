// `respell` applies the rewrites of rewrites.hpp in a fixed order. The status style prints nothing
// and compares a checksum instead, so its program is made twice: the oracle runs the first version
// to find the checksum that the second version expects.
#include "languages/pmc/suite/spelling/speller.hpp"

#include "languages/pmc/program.hpp"
#include "languages/pmc/suite/constructs.hpp"
#include "languages/pmc/suite/spelling/rewrites.hpp"
#include "syntax/check.hpp"

namespace pmc::languages::plus_minus_c::suite {
namespace {

bool returns_from_main(const Evaluation& evaluation) {
    const auto* finished = std::get_if<Finished>(&evaluation.observation().ending);
    return evaluation.outcome == Outcome::Exit && finished != nullptr &&
           finished->via == Finished::Via::Returned;
}

/// Returns the final value of the global `checksum`, which the status style accumulates.
std::optional<std::int64_t> checksum_after(const pmc::Program& program,
                                           const Invocation& invocation) {
    const Evaluation run = program.evaluate({.invocation = invocation});
    const auto& memory = run.observation().memory;
    if (!returns_from_main(run) || !memory) return std::nullopt;
    const auto globals = tree_of(program).globals();
    for (const MemoryWord& word : *memory) {
        if (word.region.kind == Region::Kind::Global &&
            globals[word.region.index]->name.text == "checksum") {
            return word.value;
        }
    }
    return std::nullopt;
}

class TreeSpeller final : public Speller {
  public:
    explicit TreeSpeller(syntax::Dialect dialect) : dialect_(dialect) {}

    [[nodiscard]] Features constructs_of(const pmc::Program& program) const override {
        return suite::constructs_of(tree_of(program));
    }

    [[nodiscard]] Features kept_in_whole(const pmc::Program& program) const override {
        Features kept = constructs_of(program);
        kept.erase("wide");
        kept.insert({"printf", "status"});
        return kept;
    }

    [[nodiscard]] std::size_t style_count() const override { return styles().size(); }

    [[nodiscard]] ProgramPtr respell(const Trial& test, const Features& kept,
                                     std::size_t style_number) const override {
        const Style& style = styles()[style_number];
        // Comments and macros are not in the tree.
        if (kept.contains("source")) return nullptr;
        syntax::Program tree{tree_of(*test.program).items};
        // The first two rewrites introduce operators and variables that the later ones must see.
        expand_assignments(tree, style, kept);
        compute_large_numbers(tree, style, kept);
        replace_operators(tree, style, kept);
        move_variables(tree, style, kept);
        replace_loops(tree, style, kept);
        replace_main_exit(tree, style, kept);
        if (!replace_output(tree, style, kept) || style.output != Output::Status)
            return finished(std::move(tree));

        if (kept.contains("status")) return nullptr;
        const auto ending_with = [&](std::int64_t checksum) {
            syntax::Program copy = tree;
            return_checksum(copy, checksum);
            return finished(std::move(copy));
        };
        const ProgramPtr first_version = ending_with(0);
        const auto checksum =
            first_version ? checksum_after(*first_version, test.expected.invocation) : std::nullopt;
        return checksum ? ending_with(*checksum) : nullptr;
    }

  private:
    /// Adds the support code and checks the tree. Returns null if one of the test's own names
    /// clashes.
    [[nodiscard]] ProgramPtr finished(syntax::Program tree) const {
        add_support_code(tree);
        try {
            syntax::check(tree, dialect_);
        } catch (const Rejection&) {
            return nullptr;
        }
        return std::make_shared<TreeProgram>(std::move(tree), dialect_);
    }

    syntax::Dialect dialect_;
};

}  // namespace

std::shared_ptr<const Speller> make_speller(syntax::Dialect dialect) {
    return std::make_shared<TreeSpeller>(dialect);
}

}  // namespace pmc::languages::plus_minus_c::suite
