// Observes every program of a batch, although some of them spoil any batch that they are in.
#pragma once

#include <cstddef>
#include <functional>
#include <variant>
#include <vector>

#include "core/batch_runner.hpp"

namespace pmc::languages {

/// A batch that tells nothing about its members, usually because it does not build.
struct SpoiledBatch {
    /// The places in the batch of the members that are probably to blame. They only choose where
    /// the batch is split, so a wrong one costs a call and nothing else.
    std::vector<std::size_t> suspects;
};

/// The observations may cover only the first few programs, but at least one.
using BatchOutcome = std::variant<std::vector<Observation>, SpoiledBatch>;

bool failed_to_build(const Trial& trial, const Observation& observed);
/// Whether the output and the ending are exactly the oracle's.
bool is_as_expected(const Evaluation& expected, const Observation& observed);
bool went_wrong(const Trial& trial, const Observation& observed);

/// Each of the first two functions calls the compiler once.
struct BatchCalls {
    /// It is given two programs or more.
    std::function<BatchOutcome(Trials)> together;
    std::function<Observation(const Trial&)> alone;
    /// Whether a program that went this way alone would spoil a batch.
    std::function<bool(const Trial&, const Observation&)> spoils = failed_to_build;
};

std::vector<Observation> observe_by_splitting(Trials trials, const BatchCalls& calls);

using ObserveMany = std::function<std::vector<Observation>(Trials)>;

/// Gives the chosen trials to one function and the rest to the other, and restores their order.
std::vector<Observation> observe_in_two_ways(Trials trials,
                                             const std::function<bool(const Trial&)>& is_chosen,
                                             const ObserveMany& chosen, const ObserveMany& rest);

/// Whether a batch of these programs, which ask next to nothing of a compiler, comes out right.
bool batch_comes_out_right(std::vector<Trial> trials,
                           const std::function<BatchOutcome(Trials)>& together);

}  // namespace pmc::languages
