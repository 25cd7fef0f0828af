#include "languages/common/text_language.hpp"

#include "languages/common/backends/backend_name.hpp"
#include "languages/common/gen/edits.hpp"
#include "support/deep_stack.hpp"
#include "support/text/text.hpp"

namespace pmc::languages {
namespace {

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

}  // namespace

ProgramPtr TextLanguage::parse(std::string text, const std::string& file) const {
    ProgramPtr program;
    on_deep_stack([&] { program = read(std::move(text), file); });
    return program;
}

ProgramPtr TextLanguage::read_test(const std::string& text) const {
    const std::string plain = laid_out(text);
    // No file has this name, so nothing that lies beside one is read with it.
    const std::string file = fmt::format("/dev/null/prog{}", extension());
    try {
        return parse(plain, file);
    } catch (const Rejection&) {
        ProgramPtr ill_formed = parse_ill_formed(plain, file);
        if (!ill_formed) throw;
        return ill_formed;
    }
}

ProgramPtr TextLanguage::generate(const Recipe& recipe) const {
    constexpr std::uint64_t most_steps = 1'000'000;
    // Some triggers are in nearly every program.
    constexpr int most_steered_attempts = 40;
    Random random(recipe.seed, recipe.number);
    for (int attempts = 1;; ++attempts) {
        ProgramPtr program = read_test(random_text(random, recipe.number));
        if (!program->evaluate({.fuel = most_steps, .strict = true}).has_verdict()) continue;
        if (recipe.avoided.empty() || attempts >= most_steered_attempts) return program;
        const Features features = program->features();
        const auto is_there = [&](const Features& trigger) {
            return contains_all(features, trigger);
        };
        if (std::ranges::none_of(recipe.avoided, is_there)) return program;
    }
}

std::optional<std::string> TextLanguage::referee(const std::string& accused) const {
    return usual_referee(accused);
}

GradedSuite TextLanguage::features(std::uint64_t seed) const {
    using enum GradedTest::Demand;
    Random random(seed);
    GradedSuite suite{.optional = optional_features()};
    for (const TextFeature& text_feature : graded_tests()) {
        GradedFeature& feature = suite.features.emplace_back(
            GradedFeature{std::string(text_feature.name), std::string(text_feature.description)});
        for (const TextCheck& text_check : text_feature.checks) {
            const std::vector<std::string> constructs = words_in(text_check.constructs);
            Check& check = feature.checks.emplace_back(Check{std::string(text_check.name),
                                                             std::string(text_check.description),
                                                             words_in(text_check.rules),
                                                             {constructs.begin(), constructs.end()},
                                                             text_check.company});
            for (const std::string& test : text_check.tests) {
                const ProgramPtr program = read_test(with_numbers(test, random));
                check.tests.push_back({program, check.tests.empty() ? Plain : Demanding});
            }
        }
    }
    return suite;
}

std::string native_by_hand(const std::string& file, const std::optional<std::string>& fault) {
    return fmt::format("pmc cc{} {} -o prog && ./prog", fault ? " --fault " + *fault : "",
                       shell_word(file));
}

std::string translated_by_hand(const std::string& file, const std::vector<std::string>& compiler) {
    return fmt::format("pmc cc --translate {} -o translated.c && {} translated.c -o prog && ./prog",
                       shell_word(file), join(compiler, " "));
}

}  // namespace pmc::languages
