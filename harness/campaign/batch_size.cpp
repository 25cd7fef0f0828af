// Hill climbing over batch sizes that are powers of two. Each size keeps an exponential moving
// average of its cost per line. After a batch the size doubles, unless a smaller size has proved
// clearly cheaper. It halves if the batch was too slow or had too many failures.

#include "harness/campaign/batch_size.hpp"

namespace pmc::harness {
namespace {

/// A longer batch would make a campaign overrun its time, and lose more work when it is killed.
constexpr double longest_batch_seconds = 5;
/// The weight of the latest batch in a size's cost.
constexpr double recency = 0.3;
/// A smaller size must be this much cheaper, since its extra calls also cost pmc's own time.
constexpr double worthwhile_saving = 0.85;
/// After this many batches the next larger size is tried again, in case its cost was an outlier.
constexpr std::uint64_t retry_interval = 12;

/// The first batch has 16 programs, since starting the compiler may be all the cost.
constexpr std::size_t first_level = 4;
constexpr std::uint64_t lines_of_a_first_batch = 800;

}  // namespace

BatchSize::BatchSize(std::uint64_t most_lines)
    : most_lines_(most_lines), level_(most_lines >= lines_of_a_first_batch ? first_level : 1) {}

void BatchSize::learn(const Cost& cost) {
    if (cost.lines == 0 && !cost.had_many_failures) return;
    all_programs_ += programs();
    all_lines_ += cost.lines;
    if (cost.had_many_failures || cost.seconds > longest_batch_seconds) {
        if (level_ > 0) --level_;
        return;
    }
    const double latest = cost.seconds / static_cast<double>(cost.lines);
    std::optional<double>& known = seconds_for_a_line_[level_];
    known = recency * latest + (1 - recency) * known.value_or(latest);
    const std::size_t next = next_level();
    if (next < level_ || 2 * cost.seconds <= longest_batch_seconds) level_ = next;
}

bool BatchSize::may_grow() const {
    return level_ + 1 < seconds_for_a_line_.size() &&
           2 * programs() * all_lines_ / all_programs_ <= most_lines_;
}

std::size_t BatchSize::next_level() {
    const auto beats_the_next = [&](std::size_t level) {
        const auto& small = seconds_for_a_line_[level];
        const auto& large = seconds_for_a_line_[level + 1];
        return small && large && *small < worthwhile_saving * *large;
    };
    const bool retry = ++batches_ % retry_interval == 0;
    if (level_ > 0 && beats_the_next(level_ - 1) && !retry) return level_ - 1;
    if (level_ > 0 && !seconds_for_a_line_[level_ - 1] && beats_the_next(level_)) return level_ - 1;
    return may_grow() && (retry || !beats_the_next(level_)) ? level_ + 1 : level_;
}

}  // namespace pmc::harness
