// Decides what kind of program each number of a campaign gets. Start at `Generator::generate`.
//
//   - Odd numbers get enumerated probes (enumerate/probes.hpp), until every probe has run once.
//     After that, only a few numbers do.
//   - All other numbers get a random program. `draw_policy` (random/policy.hpp) draws its
//     distributions, and `Builder` (random/builder.hpp) generates its tree from them.
//   - Every fourth number is steered toward coverage: it favours the productions for a pair of
//     nested semantic rules that a sample of earlier programs did not reach.
//
// A recipe may list the triggers of known bugs. The policy then leaves out one feature of each, and
// a program that has a trigger all the same is generated again, smaller.

#include "gen/generator.hpp"

#include "gen/features/feature_table.hpp"
#include "gen/random/builder.hpp"
#include "oracle/oracle.hpp"
#include "support/deep_stack.hpp"
#include "syntax/check.hpp"

namespace pmc::gen {
namespace {

/// Program numbers come in blocks, and the first programs of a block are its coverage sample.
/// Steering looks only at its own block's sample, so it does not depend on what else has run.
constexpr std::uint64_t block_size = 4096;
constexpr std::uint64_t sample_size = 64;
constexpr std::uint64_t steered_interval = 4;
/// Every second program holds probes until all have been run once, and later one program in this
/// many.
constexpr std::uint64_t later_probe_interval = 32;
constexpr int attempts_at_avoiding = 12;

/// A campaign starts with small programs: a shallow bug shows in them too, and shrinks sooner.
int size_at(std::uint64_t number) {
    return static_cast<int>(std::min<std::uint64_t>(15 + number / 3, 100));
}

/// Picks one feature of each trigger to leave out. Narrow features are preferred, because leaving
/// them out takes the least from the rest of the program.
Features features_to_avoid(Random& random, const std::vector<Features>& triggers) {
    Features avoided;
    for (const Features& trigger : triggers) {
        std::vector<const std::string*> choices;
        bool met = trigger.empty();
        for (const std::string& feature : trigger) {
            met = met || avoided.contains(feature);
            const auto info = find_feature(feature);
            choices.insert(choices.end(), info && info->breadth == Breadth::Narrow ? 8 : 1,
                           &feature);
        }
        if (!met) avoided.insert(*random.pick(choices));
    }
    return avoided;
}

}  // namespace

syntax::Program random_program(Random& random, syntax::Dialect dialect, const Steering& steering) {
    syntax::Program program = Builder(random, draw_policy(random, dialect, steering)).program();
    syntax::check(program, dialect);
    return program;
}

std::optional<syntax::Program> Generator::probe_program(const Recipe& recipe) const {
    std::call_once(probes_listed_, [&] { probes_.emplace(dialect_); });
    const std::uint64_t round = probes_->programs_in_a_round();
    if (recipe.number < 2 * round)
        return probes_->program(recipe.seed, recipe.number / 2, recipe.avoided);
    const std::uint64_t since = recipe.number - 2 * round;
    if (since % later_probe_interval != 1) return std::nullopt;
    return probes_->program(recipe.seed, round + since / later_probe_interval, recipe.avoided);
}

Generator::Contexts Generator::missing_in_block(std::uint64_t seed, std::uint64_t block) const {
    const std::pair key(seed, block);
    {
        const std::lock_guard lock(mutex_);
        if (const auto found = missing_.find(key); found != missing_.end()) return found->second;
    }
    std::vector<bool> reached(oracle::context_bound());
    for (std::uint64_t index = 0; index < sample_size; ++index) {
        const syntax::Program program = generate({seed, block * block_size + index});
        for (const std::uint32_t context :
             oracle::evaluate(program, {.record_contexts = true}).coverage.contexts) {
            reached[context] = true;
        }
    }
    auto missing = std::make_shared<std::vector<std::uint32_t>>();
    for (const std::uint32_t context : oracle::possible_contexts(dialect_)) {
        if (!reached[context]) missing->push_back(context);
    }
    const std::lock_guard lock(mutex_);
    constexpr std::size_t most_blocks_kept = 16;
    if (missing_.size() >= most_blocks_kept) missing_.clear();
    return missing_[key] = std::move(missing);
}

syntax::Program Generator::generate(const Recipe& recipe) const {
    std::optional<syntax::Program> probes;
    // Parsing and running each probe would otherwise start a thread of its own.
    if (recipe.number % 2 == 1) on_deep_stack([&] { probes = probe_program(recipe); });
    if (probes) return std::move(*probes);
    Random random(recipe.seed, recipe.number);
    Steering steering{.size = size_at(recipe.number)};
    if (recipe.number % block_size >= sample_size && recipe.number % steered_interval == 2) {
        const Contexts missing = missing_in_block(recipe.seed, recipe.number / block_size);
        if (!missing->empty()) {
            const oracle::Context wanted = oracle::context(random.pick(*missing));
            steering.favoured_rules = {oracle::rules()[wanted.rule].name,
                                       oracle::rules()[wanted.inner_rule].name};
            steering.favour_exceptions = wanted.flag == "exception";
        }
    }
    for (int attempt = 1;; ++attempt) {
        steering.avoided = features_to_avoid(random, recipe.avoided);
        syntax::Program program = random_program(random, dialect_, steering);
        if (attempt == attempts_at_avoiding || recipe.avoided.empty() ||
            !holds_any(features_of(program), recipe.avoided))
            return program;
        // A smaller program is less likely to contain a trigger by accident.
        steering.size = steering.size * 4 / 5;
    }
}

}  // namespace pmc::gen
