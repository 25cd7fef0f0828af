#include "harness/triage/shrink_inputs.hpp"

#include "harness/check/examine.hpp"
#include "support/error.hpp"
#include "support/text/text.hpp"

namespace pmc::harness {
namespace {

/// Each piece ends with one of the separators, so that the pieces join up to the text again.
std::vector<std::string> pieces_of(std::string_view text, std::string_view separators) {
    std::vector<std::string> pieces;
    while (!text.empty()) {
        const std::size_t size = std::min(text.find_first_of(separators), text.size() - 1) + 1;
        pieces.emplace_back(text.substr(0, size));
        text.remove_prefix(size);
    }
    return pieces;
}

class InputShrinker {
  public:
    InputShrinker(Failure& failure, const Backend& backend)
        : failure_(failure), backend_(backend) {}

    bool run() {
        try {
            thin_out(&Invocation::arguments);
            thin_out(&Invocation::environment);
            thin_out(&Invocation::files);
            thin_out(&Invocation::created_files);
            for (const std::string_view separators : {"\n", " \t\n"}) {
                thin_out(pieces_of(given().input, separators),
                         [](Invocation& leaner, const std::vector<std::string>& pieces) {
                             leaner.input = join(pieces, "");
                         });
            }
        } catch (const Interrupted&) {
            // What has been reached is worth keeping.
        }
        return shrank_;
    }

  private:
    static constexpr std::size_t most_tries = 60;
    static constexpr std::uint64_t spare_steps = 100'000;

    [[nodiscard]] const Invocation& given() const { return failure_.trial.expected.invocation; }

    template <typename Item>
    void thin_out(std::vector<Item> Invocation::*list) {
        thin_out(given().*list,
                 [&](Invocation& leaner, const std::vector<Item>& items) { leaner.*list = items; });
    }

    /// Tries without all the items, then without each half, and so on down to single ones.
    template <typename Item, typename Put>
    void thin_out(std::vector<Item> items, const Put& put) {
        for (auto size = std::ssize(items); size > 0;
             size = std::min(size, std::ssize(items) + 1) / 2) {
            for (auto end = std::ssize(items); end > 0 && tries_ < most_tries; end -= size) {
                std::vector<Item> fewer = items;
                fewer.erase(fewer.begin() + (end - std::min(size, end)), fewer.begin() + end);
                Invocation leaner = given();
                put(leaner, fewer);
                if (adopt(std::move(leaner))) items = std::move(fewer);
            }
        }
    }

    bool adopt(Invocation leaner) {
        ++tries_;
        const Trial& old = failure_.trial;
        // A program may wait for ever for the input that it has lost.
        Trial trial{old.program,
                    old.program->evaluate({.invocation = std::move(leaner),
                                           .fuel = 2 * old.expected.steps + spare_steps})};
        // A file that the program still creates comes back by itself.
        if (trial.expected.outcome != old.expected.outcome ||
            size_of(trial.expected.invocation) >= size_of(given())) {
            return false;
        }
        Attempt made = attempt(trial, backend_);
        if (!made.mismatch) return false;
        Failure failure{std::move(trial), std::move(made.observed), *made.mismatch};
        if (symptom_of(failure) != symptom_of(failure_)) return false;
        failure_ = std::move(failure);
        return shrank_ = true;
    }

    static std::size_t size_of(const Invocation& invocation) {
        return invocation.arguments.size() + invocation.input.size() +
               invocation.environment.size() + invocation.files.size() +
               invocation.created_files.size();
    }

    Failure& failure_;
    const Backend& backend_;
    std::size_t tries_ = 0;
    bool shrank_ = false;
};

}  // namespace

bool shrink_inputs(Failure& failure, const Backend& backend) {
    return InputShrinker(failure, backend).run();
}

}  // namespace pmc::harness
