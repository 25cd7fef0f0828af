// Decides what kind of program each number of a campaign gets. Start at `Generator::generate`.
//
//   - At the smallest size, the number picks a small program (enumerate/small_programs.hpp).
//   - Otherwise, odd numbers get enumerated probes (enumerate/probes.hpp), until every probe has
//   run once.
//     After that, only a few numbers do.
//   - All other numbers get a random program. `draw_policy` (random/policy.hpp) draws its
//     distributions, and `Builder` (random/builder.hpp) generates its tree from them.
//   - Every fourth number is steered toward coverage: it favours the productions for a pair of
//     nested semantic rules that a sample of earlier programs did not reach.
//   - One random program in 256 is changed so that it must run alone (random/unbatchable.hpp).
//
// A recipe may list the triggers of known bugs. The builder then leaves out one feature of each.
// The rare program that has a trigger all the same is generated again, smaller.

#include "gen/generator.hpp"

#include "gen/features/avoidance.hpp"
#include "gen/random/builder.hpp"
#include "gen/random/unbatchable.hpp"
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
/// A program that must run alone costs a call of the compiler, so few do.
constexpr std::uint64_t unbatchable_interval = 256;
constexpr std::uint64_t first_unbatchable = 124;
constexpr int attempts_at_avoiding = 4;

/// A campaign starts with small programs: a shallow bug shows in them too, and shrinks sooner.
int size_at(std::uint64_t number) {
    return static_cast<int>(std::min<std::uint64_t>(15 + number / 3, 100));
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
    if (recipe.number < 2 * round) return probes_->program(recipe, recipe.number / 2);
    const std::uint64_t since = recipe.number - 2 * round;
    if (since % later_probe_interval != 1) return std::nullopt;
    return probes_->program(recipe, round + since / later_probe_interval);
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

std::uint64_t Generator::small_program_count() const { return small_programs_.get().size(); }

syntax::Program Generator::generate(const Recipe& recipe) const {
    if (recipe.size == Recipe::smallest_size)
        return small_programs_.get()[recipe.number % small_program_count()];
    return mixed_program(
        {recipe.seed, recipe.number, avoidable_triggers(recipe.avoided), recipe.size});
}

syntax::Program Generator::mixed_program(const Recipe& recipe) const {
    std::optional<syntax::Program> probes;
    // Parsing and running each probe would otherwise start a thread of its own.
    if (recipe.number % 2 == 1) on_deep_stack([&] { probes = probe_program(recipe); });
    if (probes) return std::move(*probes);
    Random random(recipe.seed, recipe.number);
    Steering steering{.size = std::min(size_at(recipe.number), recipe.size)};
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
        if (attempt == 1 && recipe.number % unbatchable_interval == first_unbatchable)
            program = made_unbatchable(std::move(program), dialect_, random);
        if (attempt == attempts_at_avoiding || recipe.avoided.empty() ||
            !feature_set_of(program).holds_any(recipe.avoided))
            return program;
        // A smaller program is less likely to contain a trigger by accident.
        steering.size = (steering.size + 1) / 2;
    }
}

}  // namespace pmc::gen
