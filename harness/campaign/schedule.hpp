// Decides which program each number of a campaign gets. A campaign climbs: its first numbers are
// the language's small programs, and the rest are random programs, whose size the compiler has to
// earn.
#pragma once

#include <atomic>
#include <optional>
#include <span>
#include <vector>

#include "core/language.hpp"
#include "harness/campaign/report.hpp"
#include "harness/findings/deduplicator.hpp"

namespace pmc::harness {

struct NumberedRecipe {
    /// The program's number in the campaign.
    std::uint64_t number = 0;
    Recipe recipe;
    /// Whether the program may have the trigger of a known bug.
    bool may_repeat = false;
};

/// Safe to share between threads.
class Schedule {
  public:
    Schedule(const Language& language, std::span<const Backend* const> backends,
             const CampaignReport& report);

    /// The most lines that every backend takes in one batch.
    [[nodiscard]] std::size_t batch_lines() const { return batch_lines_; }
    /// The numbers below this one are small programs.
    [[nodiscard]] std::uint64_t small_programs() const { return small_programs_; }
    /// How many small programs to put in the batch that starts at this number.
    [[nodiscard]] std::uint64_t small_batch(std::uint64_t first) const;

    [[nodiscard]] std::vector<NumberedRecipe> recipes(
        NumberRange range, const std::vector<Deduplicator::Avoided>& known) const;

    /// Makes later programs smaller if many of a batch failed for no known reason, and else larger.
    void learn(std::size_t programs, std::size_t unexplained_failures);

  private:
    [[nodiscard]] std::optional<Recipe> small_recipe(
        std::uint64_t number, const std::vector<Deduplicator::Avoided>& known) const;

    const Language& language_;
    std::uint64_t seed_;
    Shard shard_;
    bool has_count_;
    std::size_t batch_lines_ = SIZE_MAX;
    std::vector<Features> unsupported_;
    std::uint64_t small_programs_;
    std::atomic<int> size_ = Recipe::full_size;
};

}  // namespace pmc::harness
