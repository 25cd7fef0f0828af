#include "gen/random/policy.hpp"

#include <algorithm>
#include <array>

#include "gen/random/productions.hpp"
#include "support/text/text.hpp"

namespace pmc::gen {
namespace {

bool fires_any(std::string_view prefixes, const std::vector<std::string_view>& rules) {
    if (rules.empty() || prefixes.empty()) return false;
    for (const std::string_view prefix : split(prefixes, ' ')) {
        const auto fires = [&](std::string_view rule) { return rule.starts_with(prefix); };
        if (std::any_of(rules.begin(), rules.end(), fires)) return true;
    }
    return false;
}

/// Draws a swarm configuration: each row is left out, or has its weight scaled at random. The first
/// row is always kept, so that something can be drawn.
template <typename Row>
Weights draw_weights(std::span<const Row> table, Random& random, syntax::Dialect dialect,
                     int kept_percent, const Steering& steering) {
    Weights weights;
    for (const Row& row : table) {
        int factor = random.one_of({1, 2, 2, 2, 3, 6});
        if (!random.percent(kept_percent) && &row != table.data()) factor = 0;
        if (fires_any(row.rules, steering.favoured_rules)) factor = 16;
        weights.add(row.dialect <= dialect ? row.weight * factor : 0);
    }
    return weights;
}

/// Features, and the chances that must be zero to avoid each. The builder refuses any other avoided
/// feature where it appears.
constexpr auto chances_of_features = std::to_array<std::pair<Feature, int Policy::*>>({
    {Feature::WideLiteral, &Policy::wide_literal},
    {Feature::SpelledNumber, &Policy::odd_spelling},
    {Feature::OddType, &Policy::odd_type},
    {Feature::OddString, &Policy::odd_string},
    {Feature::DeclaratorList, &Policy::declarator_list},
    {Feature::GlobalInitialiser, &Policy::global_initialiser},
    {Feature::LocalInitialiser, &Policy::late_declaration},
    {Feature::Local, &Policy::late_declaration},
    {Feature::Declaration, &Policy::late_declaration},
    {Feature::Global, &Policy::global},
    {Feature::Global, &Policy::checksum},
    {Feature::GlobalDeclaration, &Policy::global},
    {Feature::GlobalDeclaration, &Policy::checksum},
    {Feature::Index, &Policy::address_sort},
    {Feature::Index, &Policy::memory_place},
    {Feature::Malloc, &Policy::address_sort},
    {Feature::Function, &Policy::callable_sort},
    {Feature::IndirectCall, &Policy::callable_sort},
    {Feature::Call, &Policy::shadowing},
    {Feature::ForwardCall, &Policy::shuffled_functions},
});

/// The highest count that reaches no avoided feature.
std::size_t most_allowed(const FeatureSet& avoided, Counted counted) {
    for (std::size_t count = least_count; count <= greatest_count; ++count) {
        if (avoided.contains(count_feature(counted, count))) return count - 1;
    }
    return SIZE_MAX;
}

void leave_out_avoided(Policy& policy) {
    for (const auto& [feature, chance] : chances_of_features) {
        if (policy.avoids(feature)) policy.*chance = 0;
    }
    if (policy.avoided.contains_any({Feature::MainParameters, Feature::SeveralParameters}))
        policy.functions.main_has_parameters = 0;
    // Arrays are filled by assignments to their elements.
    if (policy.avoided.contains(operand_nesting(Feature::Store, 0, Feature::Index)))
        policy.address_sort = 0;

    policy.most_labels = most_allowed(policy.avoided, Counted::CaseLabels);
    policy.most_locals = policy.avoided.contains_any({Feature::Local, Feature::Declaration})
                             ? 0
                             : most_allowed(policy.avoided, Counted::Locals);
    if (policy.avoids(Feature::ManyLocals)) policy.most_slots = 8;
    policy.most_arguments = std::min(most_allowed(policy.avoided, Counted::Arguments),
                                     policy.avoids(Feature::StackArguments) ? 6 : SIZE_MAX);
    policy.parameter_limit = std::min({policy.most_arguments, policy.most_slots,
                                       most_allowed(policy.avoided, Counted::Parameters),
                                       policy.avoids(Feature::SeveralParameters) ? 1 : SIZE_MAX});
    while (!policy.allows_parameters(static_cast<std::size_t>(policy.most_parameters)))
        --policy.most_parameters;
}

}  // namespace

std::size_t Weights::draw(Random& random) const {
    const auto ticket = static_cast<int>(random.below(static_cast<std::size_t>(total_)));
    // Counting has no branch to mispredict, unlike a binary search.
    unsigned passed = 0;
    for (const int sum : sums_) passed += sum <= ticket ? 1 : 0;
    return passed;
}

Policy draw_policy(Random& random, syntax::Dialect dialect, const Steering& steering) {
    Policy policy{.dialect = dialect, .avoided = steering.avoided};
    const int kept = random.one_of({35, 50, 70, 90});
    policy.number_weights = draw_weights(number_productions(), random, dialect, kept, steering);
    policy.address_weights = draw_weights(address_productions(), random, dialect, kept, steering);
    policy.statement_weights =
        draw_weights(statement_productions(), random, dialect, kept, steering);

    policy.statement_count = std::max(2, random.between(20, 60) * steering.size / 100);
    policy.expression_depth = std::min(random.one_of({1, 2, 2, 2, 3, 3, 4}), 1 + steering.size / 5);
    policy.block_length = random.between(2, 4);
    policy.most_parameters = random.one_of({2, 3, 3, 4, 7, 9, 14});
    policy.most_functions = 1 + policy.statement_count / random.between(4, 12);

    policy.leaf = random.between(15, 40);
    policy.literal_leaf = random.between(15, 55);
    policy.wide_literal = random.one_of({0, 5, 15, 40});
    policy.odd_spelling = random.one_of({0, 0, 5, 30});
    policy.odd_name = random.one_of({0, 0, 0, 15, 50});
    policy.odd_type = random.one_of({0, 0, 30});
    policy.odd_string = random.one_of({0, 0, 10, 40});
    policy.shadowing = random.one_of({0, 0, 15, 50});
    policy.declarator_list = random.one_of({0, 30, 60});
    policy.bare_body = random.one_of({0, 20, 60});
    policy.self_nesting = random.one_of({0, 10, 35});
    policy.global = random.one_of({0, 15, 30, 50});
    policy.memory_place = random.one_of({0, 20, 40, 60});
    policy.address_sort = policy.memory_place / 2;
    policy.leave_by_exit = random.one_of({0, 0, 0, 40});
    policy.shuffled_functions = random.one_of({0, 0, 100});
    policy.checksum = random.one_of({0, 0, 0, 50, 100});
    if (policy.has_exceptions()) {
        policy.throwing_call = steering.favour_exceptions ? 90 : random.one_of({0, 30, 70});
        policy.leave_by_exception = steering.favour_exceptions ? 50 : random.one_of({0, 0, 0, 40});
    }
    if (policy.is_full()) {
        policy.late_declaration = random.one_of({0, 70, 100, 100});
        policy.callable_sort = random.one_of({0, 0, 8, 20});
        policy.global_initialiser = 60;
    }
    leave_out_avoided(policy);
    return policy;
}

}  // namespace pmc::gen
