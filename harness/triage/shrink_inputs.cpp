// Delta debugging on a program's inputs. Each list (arguments, environment, files, then the lines
// and the words of standard input) loses chunks of decreasing size. `try_candidate` is the
// interestingness test: the oracle's outcome and the failure's symptom must both stay the same.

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
            remove_chunks(&Invocation::arguments);
            remove_chunks(&Invocation::environment);
            remove_chunks(&Invocation::files);
            remove_chunks(&Invocation::created_files);
            for (const std::string_view separators : {"\n", " \t\n"}) {
                remove_chunks(pieces_of(given().input, separators),
                              [](Invocation& candidate, const std::vector<std::string>& pieces) {
                                  candidate.input = join(pieces, "");
                              });
            }
        } catch (const Interrupted&) {
            // Keep the reduction that has been achieved so far.
        }
        return shrank_;
    }

  private:
    static constexpr std::size_t most_tries = 60;
    static constexpr std::uint64_t spare_steps = 100'000;

    [[nodiscard]] const Invocation& given() const { return failure_.trial.expected.invocation; }

    template <typename Item>
    void remove_chunks(std::vector<Item> Invocation::*list) {
        remove_chunks(given().*list, [&](Invocation& candidate, const std::vector<Item>& items) {
            candidate.*list = items;
        });
    }

    /// Tries removing all the items, then each half, and so on down to single items.
    template <typename Item, typename Put>
    void remove_chunks(std::vector<Item> items, const Put& put) {
        for (auto size = std::ssize(items); size > 0;
             size = std::min(size, std::ssize(items) + 1) / 2) {
            for (auto end = std::ssize(items); end > 0 && tries_ < most_tries; end -= size) {
                std::vector<Item> fewer = items;
                fewer.erase(fewer.begin() + (end - std::min(size, end)), fewer.begin() + end);
                Invocation candidate = given();
                put(candidate, fewer);
                if (try_candidate(std::move(candidate))) items = std::move(fewer);
            }
        }
    }

    bool try_candidate(Invocation candidate) {
        ++tries_;
        const Trial& old = failure_.trial;
        // Limit the fuel, since a program may loop for ever without the removed input.
        Trial trial{old.program,
                    old.program->evaluate({.invocation = std::move(candidate),
                                           .fuel = 2 * old.expected.steps + spare_steps})};
        // The oracle lists a created file again if the program still creates it, so check that the
        // invocation really is smaller.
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
