#include "harness/grade/report.hpp"

#include <algorithm>
#include <cmath>

namespace pmc::harness::grade {
namespace {

double effective_weight(const FeatureResult& feature) {
    return feature.status() == CheckStatus::Waived ? 0 : feature.weight;
}

}  // namespace

void CheckResult::block(CheckName cause) {
    status = CheckStatus::Blocked;
    blocker = std::move(cause);
}

void CheckResult::fail() {
    status = CheckStatus::Failed;
    blocker.reset();
    obstacle.clear();
}

CheckStatus FeatureResult::status() const {
    CheckStatus worst = CheckStatus::Waived;
    for (const CheckResult& check : checks) worst = std::max(worst, check.status);
    return worst;
}

std::size_t FeatureResult::count_of(CheckStatus status) const {
    return static_cast<std::size_t>(std::ranges::count(checks, status, &CheckResult::status));
}

double Grade::share(const FeatureResult& feature) const {
    const std::size_t counted = feature.checks.size() - feature.count_of(CheckStatus::Waived);
    if (counted == 0) return 1;
    const auto earned = std::ranges::count_if(feature.checks, &CheckResult::earns);
    return static_cast<double>(earned) / static_cast<double>(counted);
}

double Grade::worth(const FeatureResult& feature) const {
    double total = 0;
    for (const FeatureResult& each : features) total += effective_weight(each);
    return total > 0 ? 100 * effective_weight(feature) / total : 0;
}

double Grade::score() const {
    if (state != State::Graded) return 0;
    double lost = 0;
    for (const FeatureResult& feature : features) lost += worth(feature) * (1 - share(feature));
    if (lost == 0) return 100;
    constexpr double rounding_error = 1e-9;
    return std::clamp(std::floor(10 * (100 - lost) + rounding_error) / 10, 0.0, 99.9);
}

std::string Grade::description_of(const CheckName& check) const {
    const auto feature = std::ranges::find(features, check.feature, &FeatureResult::name);
    if (feature == features.end()) return "";
    const auto found = std::ranges::find(feature->checks, check.check, &CheckResult::name);
    return found == feature->checks.end() ? "" : found->description;
}

std::optional<std::size_t> Grade::bug_of(const CheckName& check) const {
    for (std::size_t index = 0; index < bugs.size(); ++index) {
        if (std::ranges::count(bugs[index].checks, check) > 0) return index;
    }
    return std::nullopt;
}

std::vector<std::string> ClassReport::outstanding() const {
    std::vector<std::string> names;
    for (std::size_t place = 0; place < roster.size(); ++place) {
        const auto found = std::ranges::find(grades, roster[place], &Grade::name);
        if (owns(place) && (found == grades.end() || found->state == Grade::State::Ungraded))
            names.push_back(roster[place]);
    }
    return names;
}

void ClassReport::add(Grade grade) {
    std::erase_if(grades, [&](const Grade& each) { return each.name == grade.name; });
    const auto place = std::ranges::lower_bound(grades, grade.name, {}, &Grade::name);
    grades.insert(place, std::move(grade));
}

std::vector<CommonFault> common_faults(const ClassReport& report) {
    std::vector<CommonFault> faults;
    for (const Grade& grade : report.grades) {
        if (grade.state != Grade::State::Graded) continue;
        for (const FeatureResult& feature : grade.features) {
            for (const CheckResult& check : feature.checks) {
                if (check.status != CheckStatus::Failed) continue;
                const CheckName name{feature.name, check.name};
                auto fault = std::ranges::find(faults, name, &CommonFault::check);
                if (fault == faults.end()) fault = faults.insert(fault, {name, check.description});
                fault->students.push_back(&grade);
            }
        }
    }
    std::stable_sort(faults.begin(), faults.end(),
                     [](const CommonFault& left, const CommonFault& right) {
                         return left.students.size() > right.students.size();
                     });
    return faults;
}

}  // namespace pmc::harness::grade
