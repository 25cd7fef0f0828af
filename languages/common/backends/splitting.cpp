// A *culprit* is a program that spoils its batch. Bisection finds one in about 2 log n calls, so
// it is the last resort. Two kinds of guess find one in a call or two: the members that the
// compiler's messages point at, and the members that have all the features of an earlier culprit.
// Each suspect is run alone, and the rest are tried together again. A kind of guess that is wrong
// more often than right is soon given up.

#include "languages/common/backends/splitting.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

namespace pmc::languages {
namespace {

class Splitter {
  public:
    /// Indices into the whole batch.
    using Group = std::vector<std::size_t>;

    Splitter(Trials trials, const BatchCalls& calls)
        : trials_(trials), calls_(calls), observations_(trials.size()), features_(trials.size()) {}

    std::vector<Observation> observe_all() && {
        Group all(trials_.size());
        std::iota(all.begin(), all.end(), 0);
        settle(std::move(all));
        return std::move(observations_);
    }

  private:
    /// The wrong guesses that are forgiven, beyond one for each right guess.
    static constexpr int first_credit = 2;
    /// Splitting so few programs would cost as many calls as running each alone.
    static constexpr std::size_t few_members = 3;
    /// A compiler that names one culprit at a time is not given more than this again and again.
    static constexpr std::size_t most_members_to_repeat = 64;

    void settle(Group group) {
        for (int failures = 0;;) {
            take_out(group, lookalikes_in(group), lookalike_credit_);
            if (group.size() < 2) return settle_each(group);
            const std::optional<Group> suspects = try_together(group);
            if (!suspects) continue;
            const std::size_t culprits = take_out(group, *suspects, message_credit_);
            if (culprits == 0 || (++failures > 1 && group.size() > most_members_to_repeat))
                return bisect(group);
        }
    }

    void bisect(const Group& group) {
        if (group.size() <= few_members) return settle_each(group);
        const auto middle = group.begin() + static_cast<std::ptrdiff_t>(group.size() / 2);
        settle({group.begin(), middle});
        settle({middle, group.end()});
    }

    void settle_each(const Group& group) {
        for (const std::size_t member : group) {
            if (!is_culprit_alone(member)) continue;
            Features signature = trials_[member]->program->bug_signature();
            if (!signature.empty()) signatures_.push_back(std::move(signature));
        }
    }

    /// Removes the members that were observed. Returns the suspects if the batch was spoiled.
    std::optional<Group> try_together(Group& group) {
        std::vector<const Trial*> batch;
        batch.reserve(group.size());
        for (const std::size_t member : group) batch.push_back(trials_[member]);
        BatchOutcome outcome = calls_.together(batch);
        if (auto* const observed = std::get_if<std::vector<Observation>>(&outcome)) {
            auto next = group.begin();
            for (Observation& each : *observed) observations_[*next++] = std::move(each);
            group.erase(group.begin(), next);
            return std::nullopt;
        }
        Group suspects;
        for (const std::size_t place : std::get<SpoiledBatch>(outcome).suspects) {
            if (place < group.size()) suspects.push_back(group[place]);
        }
        return suspects;
    }

    /// Runs the suspects alone while their kind of guess has credit, and counts the culprits.
    std::size_t take_out(Group& group, const Group& suspects, int& credit) {
        std::size_t culprits = 0;
        for (const std::size_t suspect : suspects) {
            if (credit <= 0 || std::erase(group, suspect) == 0) continue;
            const bool is_culprit = is_culprit_alone(suspect);
            credit += is_culprit ? 1 : -1;
            if (is_culprit) ++culprits;
        }
        return culprits;
    }

    bool is_culprit_alone(std::size_t member) {
        observations_[member] = calls_.alone(*trials_[member]);
        return calls_.spoils(*trials_[member], observations_[member]);
    }

    Group lookalikes_in(const Group& group) {
        Group found;
        if (signatures_.empty() || lookalike_credit_ <= 0 || group.size() < 2) return found;
        for (const std::size_t member : group) {
            std::optional<Features>& features = features_[member];
            if (!features) features = trials_[member]->program->features();
            const auto has = [&](const Features& wanted) {
                return contains_all(*features, wanted);
            };
            if (std::ranges::any_of(signatures_, has)) found.push_back(member);
        }
        return found;
    }

    Trials trials_;
    const BatchCalls& calls_;
    std::vector<Observation> observations_;
    std::vector<std::optional<Features>> features_;
    /// Of the culprits that no guess found.
    std::vector<Features> signatures_;
    int message_credit_ = first_credit;
    int lookalike_credit_ = first_credit;
};

}  // namespace

bool failed_to_build(const Trial& /*trial*/, const Observation& observed) {
    return std::holds_alternative<BuildFailed>(observed.ending);
}

bool is_as_expected(const Evaluation& expected, const Observation& observed) {
    return observed.output == expected.observation().output &&
           summary_of(observed.ending) == summary_of(expected.observation().ending);
}

bool went_wrong(const Trial& trial, const Observation& observed) {
    return !is_as_expected(trial.expected, observed);
}

std::vector<Observation> observe_by_splitting(Trials trials, const BatchCalls& calls) {
    return Splitter(trials, calls).observe_all();
}

std::vector<Observation> observe_in_two_ways(Trials trials,
                                             const std::function<bool(const Trial&)>& is_chosen,
                                             const ObserveMany& chosen, const ObserveMany& rest) {
    std::vector<const Trial*> firsts;
    std::vector<const Trial*> others;
    for (const Trial* trial : trials) (is_chosen(*trial) ? firsts : others).push_back(trial);
    std::vector<Observation> of_firsts = chosen(firsts);
    std::vector<Observation> of_others = rest(others);
    auto next_first = of_firsts.begin();
    auto next_other = of_others.begin();
    std::vector<Observation> observations;
    for (const Trial* trial : trials)
        observations.push_back(std::move(is_chosen(*trial) ? *next_first++ : *next_other++));
    return observations;
}

bool batch_comes_out_right(std::vector<Trial> trials,
                           const std::function<BatchOutcome(Trials)>& together) {
    std::vector<const Trial*> batch;
    for (Trial& trial : trials) {
        // Allow extra time, or a busy machine would switch batches off for the whole campaign.
        constexpr std::uint64_t two_seconds_of_steps = 200'000'000;
        trial.expected.steps = two_seconds_of_steps;
        batch.push_back(&trial);
    }
    const BatchOutcome outcome = together(batch);
    const auto* const observed = std::get_if<std::vector<Observation>>(&outcome);
    return observed != nullptr && std::ranges::equal(trials, *observed, std::not_fn(went_wrong));
}

}  // namespace pmc::languages
