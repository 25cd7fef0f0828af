#include "harness/campaign/schedule.hpp"

#include <algorithm>

namespace pmc::harness {
namespace {

/// One random program in this many may have the triggers of one known bug, so that duplicates are
/// counted and a second bug with the same trigger can be found.
constexpr std::uint64_t unsteered_interval = 23;
/// A second bug may hide behind a trigger, so small programs do not avoid one until it has broken
/// or delayed this many batches.
constexpr std::uint64_t most_costly_repeats = 6;
constexpr int least_random_size = 10;

}  // namespace

Schedule::Schedule(const Language& language, std::span<const Backend* const> backends,
                   const CampaignReport& report)
    : language_(language),
      seed_(report.seed),
      shard_(report.shard),
      has_count_(report.limits.count.has_value()),
      small_programs_(report.small_programs) {
    for (const Backend* backend : backends) {
        const Capabilities& able = backend->capabilities();
        batch_lines_ = std::min(batch_lines_, able.batch_lines);
        unsupported_.insert(unsupported_.end(), able.unsupported.begin(), able.unsupported.end());
    }
}

std::uint64_t Schedule::small_batch(std::uint64_t first) const {
    // The first batches are short, since a bug in a basic construct spoils many later programs.
    constexpr std::uint64_t least = 48;
    constexpr std::uint64_t most = 160;
    constexpr std::size_t lines_of_each = 10;
    const std::uint64_t fitting = std::max<std::uint64_t>(batch_lines_ / lines_of_each, 4);
    return std::min(std::clamp(first, least, most), fitting);
}

std::optional<Recipe> Schedule::small_recipe(
    std::uint64_t number, const std::vector<Deduplicator::Avoided>& known) const {
    if (number >= small_programs_) return std::nullopt;
    Recipe recipe{.seed = seed_, .number = number, .size = Recipe::smallest_size};
    Triggers skipped{unsupported_};
    for (const Deduplicator::Avoided& bug : known) {
        if (bug.is_costly && bug.count >= most_costly_repeats)
            skipped.any_of.insert(skipped.any_of.end(), bug.triggers.begin(), bug.triggers.end());
    }
    if (!skipped.any_of.empty() && skipped.match(language_.generate(recipe)->features()))
        return std::nullopt;
    return recipe;
}

std::vector<NumberedRecipe> Schedule::recipes(
    NumberRange range, const std::vector<Deduplicator::Avoided>& known) const {
    std::vector<NumberedRecipe> recipes;
    for (std::uint64_t number = range.first; number < range.end; ++number) {
        if (!shard_.owns(number)) continue;
        if (std::optional<Recipe> small = small_recipe(number, known)) {
            recipes.push_back({number, std::move(*small), !known.empty()});
            continue;
        }
        // To make up a count, a small program that is skipped gives its place to a random one.
        const bool stands_in = number < small_programs_;
        if (stands_in && !has_count_) continue;
        NumberedRecipe& next = recipes.emplace_back(
            NumberedRecipe{number,
                           {seed_, stands_in ? number : number - small_programs_, unsupported_,
                            stands_in ? least_random_size : size_.load()}});
        next.may_repeat = !known.empty() && !stands_in && number % unsteered_interval == 0;
        for (std::size_t bug = 0; bug < known.size(); ++bug) {
            if (next.may_repeat && bug == number / unsteered_interval % known.size()) continue;
            next.recipe.avoided.insert(next.recipe.avoided.end(), known[bug].triggers.begin(),
                                       known[bug].triggers.end());
        }
    }
    return recipes;
}

void Schedule::learn(std::size_t programs, std::size_t unexplained_failures) {
    const int size = size_;
    if (8 * unexplained_failures > programs) {
        size_ = std::max(size / 2, least_random_size);
    } else if (32 * unexplained_failures <= programs) {
        size_ = std::min(size * 3 / 2, Recipe::full_size);
    }
}

}  // namespace pmc::harness
