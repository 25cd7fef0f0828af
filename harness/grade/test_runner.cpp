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
      // Observing code makes the short tests twice as long.
      most_batch_lines_(backend.capabilities().batch_lines / 4),
      batch_lines_(std::min(most_batch_lines_, first_batch_lines)) {}

std::size_t TestRunner::fitting(std::span<const Spelling* const> spellings) const {
    std::size_t count = 0;
    for (std::size_t lines = 0; count < spellings.size() && lines < batch_lines_; ++count)
        lines += spellings[count]->trial.program->lines();
    return count;
}

const Spelling& TestRunner::keep(Trial trial) {
    const std::lock_guard lock(mutex_);
    return kept_.emplace_back(std::move(trial), Features(), std::make_shared<Speller>()).first();
}

const TestRunner::Result* TestRunner::known(const Spelling& spelling) const {
    const std::lock_guard lock(mutex_);
    const auto found = results_.find(spelling.key);
    return found == results_.end() ? nullptr : &found->second;
}

bool TestRunner::has_passed(const Spelling& spelling) const {
    return std::get_if<Passed>(known(spelling)) != nullptr;
}

const Spelling& TestRunner::best_spelling_of(const Spellings& test) const {
    for (std::size_t number = 0; number < test.count(); ++number) {
        const Spelling* const spelling = test.at(number);
        if (spelling != nullptr && has_passed(*spelling)) return *spelling;
    }
    return test.first();
}

bool TestRunner::is_suspect(const Spelling& spelling) const {
    if (const Result* result = known(spelling)) return std::holds_alternative<Failed>(*result);
    const std::lock_guard lock(mutex_);
    return wrong_in_a_batch_.contains(spelling.key);
}

bool TestRunner::count_if_hung(std::chrono::steady_clock::time_point start) {
    const bool hung = std::chrono::steady_clock::now() - start >= 4 * compile_time_;
    if (hung) ++hung_builds_;
    return hung;
}

TestRunner::Result TestRunner::run_afresh(const Trial& trial, Retry retry) {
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
    if (const Result* result = known(spelling)) return *result;
    const auto start = std::chrono::steady_clock::now();
    Result result = run_afresh(spelling.trial, retry);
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

// Some compilers take quadratic time. A batch need only be long enough to hide the cost of a call.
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
        // A batch has little time, so its timeouts may only show a busy machine.
        if (mismatch->kind != MismatchKind::Timeout) bad.wrong.push_back(index);
    }
    if (!bad.wrong.empty()) bad_batches_.push_back(std::move(bad));
    if (!is_all_right) return BatchResult::SomeWrong;
    fit_batches_to(batch, std::chrono::steady_clock::now() - start);
    for (const Spelling* member : batch) results_.emplace(member->key, Passed{});
    return BatchResult::AllRight;
}

bool TestRunner::is_upheld(const Failure& failure) const {
    const auto vote = ask_referee(*language_.backends, backend_, failure.trial);
    return !vote || vote->upholds_oracle;
}

bool TestRunner::repeats(const Spelling& spelling, const Failure& failure) {
    // A timeout has had its second try, and a race need not show each time.
    if (failure.mismatch.kind == MismatchKind::Timeout || failure.trial.expected.exploration ||
        attempt(failure.trial, backend_).mismatch) {
        return true;
    }
    const std::lock_guard lock(mutex_);
    unrepeated_.insert(spelling.key);
    return false;
}

TestRunner::Audit TestRunner::audit() {
    constexpr std::size_t most_batches = 3;
    Audit audit;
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
                ++audit.wrong_in_batches;
            } else {
                unrepeated_.insert(bad.members[index]->key);
            }
        }
    }
    audit.unrepeated = unrepeated_.size();
    return audit;
}

}  // namespace pmc::harness::grade
