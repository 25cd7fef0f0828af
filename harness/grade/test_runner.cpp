// Calls the compiler for marking and for the bug search, and caches results by `Spelling::key`.
//
// There are two ways to run a spelling. `run_alone` builds and runs it as a person would, retries
// after a timeout, and records a final result. `run_together` runs many spellings as one batch,
// which is much cheaper. A batch that is entirely right passes all its members. Otherwise it
// records no result, and the members that went wrong become suspects, which the caller then runs
// alone.
//
// The batch size adapts to the compiler's speed (`fit_batches_to`). Batches that went wrong are
// kept, so that `measure_flakiness` can tell a flaky compiler from a bug that shows only in a
// batch.

#include "harness/grade/test_runner.hpp"

#include <algorithm>

#include "harness/check/compare.hpp"
#include "harness/check/examine.hpp"

namespace pmc::harness::grade {
namespace {

/// Batches start small, and grow once the compiler has been timed on one.
constexpr std::size_t first_batch_lines = 400;

}  // namespace

TestRunner::TestRunner(const Language& language, const Backend& backend,
                       std::chrono::milliseconds compile_time)
    : language_(language),
      backend_(backend),
      compile_time_(compile_time),
      // Leave room for observing code, which doubles the length of a short test.
      most_batch_lines_(backend.capabilities().batch_lines / 4),
      batch_lines_(std::min(most_batch_lines_, first_batch_lines)) {}

std::size_t TestRunner::count_fitting(std::span<const Spelling* const> spellings) const {
    std::size_t count = 0;
    for (std::size_t lines = 0; count < spellings.size() && lines < batch_lines_; ++count)
        lines += spellings[count]->trial.program->lines();
    return count;
}

const Spelling& TestRunner::keep(Trial trial) {
    const std::lock_guard lock(mutex_);
    return kept_.emplace_back(std::move(trial), Features(), std::make_shared<Speller>()).first();
}

const TestRunner::Result* TestRunner::cached_result(const Spelling& spelling) const {
    const std::lock_guard lock(mutex_);
    const auto found = results_.find(spelling.key);
    return found == results_.end() ? nullptr : &found->second;
}

bool TestRunner::has_passed(const Spelling& spelling) const {
    return std::get_if<Passed>(cached_result(spelling)) != nullptr;
}

const Spelling& TestRunner::best_spelling_of(const Spellings& test) const {
    for (std::size_t number = 0; number < test.count(); ++number) {
        const Spelling* const spelling = test.at(number);
        if (spelling != nullptr && has_passed(*spelling)) return *spelling;
    }
    return test.first();
}

bool TestRunner::is_suspect(const Spelling& spelling) const {
    if (const Result* result = cached_result(spelling))
        return std::holds_alternative<Failed>(*result);
    const std::lock_guard lock(mutex_);
    return wrong_in_a_batch_.contains(spelling.key);
}

bool TestRunner::count_if_hung(std::chrono::steady_clock::time_point start) {
    const bool hung = std::chrono::steady_clock::now() - start >= 4 * compile_time_;
    if (hung) ++hung_builds_;
    return hung;
}

TestRunner::Result TestRunner::run_uncached(const Trial& trial, Retry retry) {
    if (auto reason = backend_.excuse(trial)) return Excused{std::move(*reason)};
    const auto start = std::chrono::steady_clock::now();
    Observation observed = backend_.run(trial, Timeout::Short);
    if (std::holds_alternative<TimedOut>(observed.ending) && compare(trial.expected, observed)) {
        const bool waits_long = retry == Retry::Long || has_slow_programs_;
        observed = backend_.run(trial, waits_long ? Timeout::Long : Timeout::Short);
        if (!std::holds_alternative<TimedOut>(observed.ending)) has_slow_programs_ = true;
    }
    const auto mismatch = compare(trial.expected, observed);
    if (!mismatch) return Passed{};
    const bool hung = mismatch->kind == MismatchKind::Build && count_if_hung(start);
    return Failed{{trial, std::move(observed), *mismatch}, hung};
}

const TestRunner::Result& TestRunner::run_alone(const Spelling& spelling, Retry retry) {
    if (const Result* result = cached_result(spelling)) return *result;
    const auto start = std::chrono::steady_clock::now();
    Result result = run_uncached(spelling.trial, retry);
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    const std::lock_guard lock(mutex_);
    if (std::holds_alternative<Passed>(result)) quickest_call_ = std::min(quickest_call_, time);
    return results_.emplace(spelling.key, std::move(result)).first->second;
}

std::optional<std::vector<Observation>> TestRunner::observe(
    std::span<const Spelling* const> batch) const {
    std::vector<const Trial*> trials;
    trials.reserve(batch.size());
    for (const Spelling* member : batch) trials.push_back(&member->trial);
    return backend_.batch_runner().observe_if_built(trials, ObservationLevel::Result);
}

// Sizes the next batches to take about as long as six of the quickest calls. That is enough to
// amortise the cost of a call, and some compilers take quadratic time on longer files.
void TestRunner::fit_batches_to(std::span<const Spelling* const> batch,
                                std::chrono::duration<double> time) {
    constexpr std::size_t least_lines = 200;
    constexpr int calls_in_a_batch = 6;
    quickest_call_ = std::min(quickest_call_, time);
    std::size_t lines = 0;
    for (const Spelling* member : batch) lines += member->trial.program->lines();
    if (2 * lines < batch_lines_) return;
    const auto fitting_lines = static_cast<std::size_t>(static_cast<double>(lines) *
                                                        calls_in_a_batch * quickest_call_ / time);
    batch_lines_ = std::min(std::max(fitting_lines, least_lines), most_batch_lines_);
}

TestRunner::BatchResult TestRunner::run_together(std::span<const Spelling* const> batch) {
    const auto start = std::chrono::steady_clock::now();
    const auto observed = observe(batch);
    if (!observed && count_if_hung(start)) return BatchResult::Hung;
    const std::lock_guard lock(mutex_);
    BadBatch bad{{batch.begin(), batch.end()}};
    if (!observed) {
        bad_batches_.push_back(std::move(bad));
        return BatchResult::Unbuilt;
    }
    bool is_all_right = true;
    for (std::size_t index = 0; index < batch.size(); ++index) {
        const auto mismatch = compare(batch[index]->trial.expected, (*observed)[index]);
        if (!mismatch) continue;
        is_all_right = false;
        wrong_in_a_batch_.insert(batch[index]->key);
        // A batch has a short time limit, so a timeout may only mean that the machine is busy.
        if (mismatch->kind != MismatchKind::Timeout) bad.wrong.push_back(index);
    }
    if (!bad.wrong.empty()) bad_batches_.push_back(std::move(bad));
    if (!is_all_right) return BatchResult::SomeWrong;
    fit_batches_to(batch, std::chrono::steady_clock::now() - start);
    for (const Spelling* member : batch) results_.emplace(member->key, Passed{});
    return BatchResult::AllRight;
}

bool TestRunner::referee_confirms(const Failure& failure) const {
    const auto vote = ask_referee(*language_.backends, backend_, failure.trial);
    return !vote || vote->upholds_oracle;
}

bool TestRunner::repeats(const Spelling& spelling, const Failure& failure) {
    // Do not rerun a timeout, which has had its second try, or a program with threads, whose race
    // need not show every time.
    if (failure.mismatch.kind == MismatchKind::Timeout || failure.trial.expected.exploration ||
        attempt(failure.trial, backend_).mismatch) {
        return true;
    }
    const std::lock_guard lock(mutex_);
    unrepeated_.insert(spelling.key);
    return false;
}

TestRunner::Flakiness TestRunner::measure_flakiness() {
    constexpr std::size_t most_batches = 3;
    Flakiness flakiness;
    std::size_t batches = 0;
    const auto passed = [&](const Spelling* member) { return has_passed(*member); };
    for (BadBatch& bad : bad_batches_) {
        const bool was_built = !bad.wrong.empty();
        std::erase_if(bad.wrong, [&](std::size_t index) { return !passed(bad.members[index]); });
        if (was_built ? bad.wrong.empty() : !std::ranges::all_of(bad.members, passed)) continue;
        if (++batches > most_batches) break;
        const auto again = observe(bad.members);
        if (again.has_value() != was_built) unrepeated_.insert(bad.members.front()->key);
        if (!again) continue;
        for (const std::size_t index : bad.wrong) {
            if (compare(bad.members[index]->trial.expected, (*again)[index])) {
                ++flakiness.wrong_in_batches;
            } else {
                unrepeated_.insert(bad.members[index]->key);
            }
        }
    }
    flakiness.unrepeated = unrepeated_.size();
    return flakiness;
}

}  // namespace pmc::harness::grade
