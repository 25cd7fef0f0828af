#include "languages/common/text_language.hpp"

#include "languages/common/backend_name.hpp"
#include "languages/common/edits.hpp"
#include "support/deep_stack.hpp"
#include "support/text.hpp"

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
    constexpr int most_steered_drafts = 40;
    Random random(recipe.seed, recipe.number);
    for (int drafts = 1;; ++drafts) {
        ProgramPtr program = read_test(draft(random, recipe.number));
        if (!program->evaluate({.fuel = most_steps, .strict = true}).has_verdict()) continue;
        if (recipe.avoided.empty() || drafts >= most_steered_drafts) return program;
        const Traits traits = program->traits();
        const auto is_there = [&](const Traits& trigger) { return contains_all(traits, trigger); };
        if (std::ranges::none_of(recipe.avoided, is_there)) return program;
    }
}

std::optional<std::string> TextLanguage::referee(const std::string& accused) const {
    return usual_referee(accused);
}

FeatureSuite TextLanguage::features(std::uint64_t seed) const {
    using enum FeatureTest::Demand;
    Random random(seed);
    FeatureSuite suite{.optional = optional_traits()};
    for (const Chapter& chapter : syllabus()) {
        Feature& feature = suite.features.emplace_back(
            Feature{std::string(chapter.name), std::string(chapter.description)});
        for (const Lesson& lesson : chapter.lessons) {
            const std::vector<std::string> constructs = words_in(lesson.constructs);
            Check& check = feature.checks.emplace_back(Check{std::string(lesson.name),
                                                             std::string(lesson.description),
                                                             words_in(lesson.rules),
                                                             {constructs.begin(), constructs.end()},
                                                             lesson.company});
            for (const std::string& test : lesson.tests) {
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
