#include "languages/common/text_language.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "languages/common/gen/edits.hpp"
#include "support/deep_stack.hpp"
#include "support/lazy.hpp"
#include "support/text/text.hpp"

namespace pmc::languages {
namespace {

/// Puts a random number in the place of each `$`.
std::string with_numbers(std::string_view test, Random& random) {
    std::string text;
    for (const char byte : test)
        text += byte == '$' ? std::to_string(random.between(2, 99)) : std::string(1, byte);
    return text;
}

std::vector<std::string> words_in(std::string_view list) {
    if (list.empty()) return {};
    const std::vector<std::string_view> words = split(list, ' ');
    return {words.begin(), words.end()};
}

/// Reads a text that pmc wrote itself. It may be ill-formed, if compilers must refuse it.
ProgramPtr read_test(const TextLanguage& language, const std::string& text) {
    const std::string plain = laid_out(text);
    // No file can have this name, so no header that lies beside one is read with the text.
    const std::string file = fmt::format("/dev/null/prog{}", language.extension);
    try {
        return language.semantics->parse(plain, file);
    } catch (const Rejection&) {
        ProgramPtr ill_formed = language.semantics->parse_ill_formed(plain, file);
        if (!ill_formed) throw;
        return ill_formed;
    }
}

/// Draws random programs until one has a verdict and none of the recipe's triggers.
ProgramPtr generate(const TextLanguage& language, const Recipe& recipe) {
    constexpr std::uint64_t most_steps = 1'000'000;
    // Some triggers are in nearly every program, so the search for one without them must end.
    constexpr int most_steered_attempts = 40;
    Random random(recipe.seed, recipe.number);
    for (int attempts = 1;; ++attempts) {
        ProgramPtr program = read_test(language, language.random_text(random, Scale(recipe.size)));
        if (!program->evaluate({.fuel = most_steps, .strict = true}).has_verdict()) continue;
        if (recipe.avoided.empty() || attempts >= most_steered_attempts) return program;
        const Features features = program->features();
        const auto is_there = [&](const Features& trigger) {
            return contains_all(features, trigger);
        };
        if (std::ranges::none_of(recipe.avoided, is_there)) return program;
    }
}

GradedSuite graded_suite(const TextLanguage& language, std::uint64_t seed) {
    using enum GradedTest::Demand;
    Random random(seed);
    GradedSuite suite{.optional = language.optional_features};
    for (const TextFeature& text_feature : language.graded_tests()) {
        GradedFeature& feature = suite.features.emplace_back(
            GradedFeature{std::string(text_feature.name), std::string(text_feature.description)});
        for (const TextCheck& text_check : text_feature.checks) {
            const std::vector<std::string> constructs = words_in(text_check.constructs);
            Check& check = feature.checks.emplace_back(Check{std::string(text_check.name),
                                                             std::string(text_check.description),
                                                             words_in(text_check.rules),
                                                             {constructs.begin(), constructs.end()},
                                                             text_check.batching});
            for (const std::string& test : text_check.tests) {
                const ProgramPtr program = read_test(language, with_numbers(test, random));
                check.tests.push_back({program, check.tests.empty() ? Plain : Demanding});
            }
        }
    }
    return suite;
}

/// The graded tests that are quick to check, with the shortest first. A test that cannot join a
/// batch costs a call of the compiler, so only a few of those are kept, and they come last.
std::vector<ProgramPtr> small_programs(const TextLanguage& language) {
    constexpr std::uint64_t most_steps_when_small = 20'000;
    constexpr std::size_t most_unbatched = 12;
    std::vector<ProgramPtr> batched;
    std::vector<ProgramPtr> unbatched;
    for (const GradedFeature& feature : graded_suite(language, 0).features) {
        for (const Check& check : feature.checks) {
            for (const GradedTest& test : check.tests) {
                const Evaluation run =
                    test.program->evaluate({.fuel = most_steps_when_small, .strict = true});
                if (!run.has_verdict() || test.program->refusable()) continue;
                const bool has_threads = run.exploration && run.exploration->states > 1;
                if (run.is_defined() && !has_threads &&
                    check.batching == Check::Batching::Batched) {
                    batched.push_back(test.program);
                } else if (test.demand == GradedTest::Demand::Plain) {
                    unbatched.push_back(test.program);
                }
            }
        }
    }
    const auto length = [](const ProgramPtr& program) {
        return program->source()->main_text().size();
    };
    std::ranges::stable_sort(batched, {}, length);
    std::ranges::stable_sort(unbatched, {}, length);
    unbatched.resize(std::min(unbatched.size(), most_unbatched));
    batched.insert(batched.end(), unbatched.begin(), unbatched.end());
    return batched;
}

}  // namespace

ProgramPtr TextSemantics::parse(std::string text, const std::string& file) const {
    ProgramPtr program;
    on_deep_stack([&] { program = read(std::move(text), file); });
    return program;
}

Language make_language(TextLanguage parts) {
    const auto shared = std::make_shared<const TextLanguage>(std::move(parts));
    const auto small = std::make_shared<const Lazy<std::vector<ProgramPtr>>>(
        [shared] { return small_programs(*shared); });
    return {.name = shared->name,
            .dialect = shared->dialect,
            .extension = shared->extension,
            .semantics = shared->semantics,
            .generate =
                [shared, small](const Recipe& recipe) {
                    if (recipe.size != Recipe::smallest_size) return generate(*shared, recipe);
                    return small->get()[recipe.number % small->get().size()];
                },
            .backends = shared->backends,
            .graded_suite = [shared](std::uint64_t seed) { return graded_suite(*shared, seed); },
            .conventions = shared->conventions,
            .dialect_probes = shared->dialect_probes,
            .small_program_count = [small] { return small->get().size(); }};
}

}  // namespace pmc::languages
