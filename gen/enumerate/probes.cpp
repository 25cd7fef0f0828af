#include "gen/enumerate/probes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "gen/enumerate/probe_program.hpp"
#include "gen/features/features.hpp"
#include "oracle/oracle.hpp"
#include "support/text/text.hpp"
#include "syntax/build.hpp"

namespace pmc::gen {
namespace {

constexpr std::size_t probes_in_a_program = 16;
constexpr int attempts_at_a_probe = 4;
constexpr int attempts_at_a_truth_value = 24;

struct HoleAt {
    std::size_t offset;
    Hole kind;
};

std::vector<HoleAt> holes_in(std::string_view form) {
    std::vector<HoleAt> holes;
    const auto is_capital = [](char letter) { return letter >= 'A' && letter <= 'Z'; };
    for (auto word = form.begin();
         (word = std::find_if(word, form.end(), is_capital)) != form.end();) {
        const auto end = std::find_if_not(word, form.end(), is_capital);
        if (const auto kind = hole_names.find({word, end}))
            holes.push_back({static_cast<std::size_t>(word - form.begin()), *kind});
        word = end;
    }
    return holes;
}

std::string with_part(std::string_view form, const HoleAt& hole, std::string_view part) {
    const bool bare = hole.kind == Hole::Statement;
    return fmt::format("{}{}{}{}{}", form.substr(0, hole.offset), bare ? "" : "(", part,
                       bare ? "" : ")", form.substr(hole.offset + hole_names[hole.kind].size()));
}

std::string with_literals(std::string text, std::int64_t value) {
    constexpr std::int64_t widest = (std::int64_t{1} << 62) - 2;
    if (value < -widest || value > widest) value = 1;
    text = replace_all(text, "$=", std::to_string(value));
    text = replace_all(text, "$+", std::to_string(value + 1));
    return replace_all(text, "$-", std::to_string(value - 1));
}

}  // namespace

std::optional<std::int64_t> Probes::value_of(const std::string& expression) const {
    std::unique_lock lock(mutex_);
    if (const auto known = known_values_.find(expression); known != known_values_.end())
        return known->second;
    lock.unlock();
    const auto value = probed_value(expression, dialect_);
    lock.lock();
    constexpr std::size_t most_values_kept = 1 << 14;
    if (known_values_.size() < most_values_kept) known_values_.emplace(expression, value);
    return value;
}

std::string Probes::filled(std::string_view form, Random& random, std::size_t chosen,
                           const std::string& inner) const {
    std::string text(form);
    const std::vector<HoleAt> holes = holes_in(form);
    std::string part;
    for (std::size_t index = holes.size(); index-- > 0;) {
        part = index == chosen ? inner : std::string(random.pick(probe_fillers(holes[index].kind)));
        text = with_part(text, holes[index], part);
    }
    if (text.find('$') == std::string::npos) return text;
    text = replace_all(text, "$T", "(" + part + ")");
    if (text.find('$') == std::string::npos) return text;
    return with_literals(std::move(text), value_of(part).value_or(1));
}

Probes::Probes(syntax::Dialect dialect) : dialect_(dialect) {
    if (const auto bare = program_of_probe("", dialect)) scaffolding_ = feature_set_of(*bare);
    Random random(0);
    const auto is_in_dialect = [&](const Form& form) {
        const std::string probe = as_probe(form.kind, filled(form.text, random));
        return program_of_probe(probe, dialect).has_value();
    };
    const auto add = [&](Form form) {
        if (is_in_dialect(form)) forms_.push_back(std::move(form));
    };
    for (const Hole kind : {Hole::Number, Hole::Address, Hole::Place, Hole::Statement}) {
        for (const std::string_view text : probe_forms(kind)) add({kind, std::string(text)});
    }
    const std::size_t outer_count = forms_.size();

    // Add forms with a jump or a throw in one hole. They are used only as inner forms, so that each
    // kind of abrupt completion passes through each outer form.
    for (std::size_t index = 0; index < outer_count; ++index) {
        const Form form = forms_[index];
        if (form.kind == Hole::Number || form.text.find('$') != std::string::npos) continue;
        for (const HoleAt& hole : holes_in(form.text)) {
            for (const std::string_view filler : abrupt_fillers(hole.kind))
                add({form.kind, with_part(form.text, hole, filler)});
        }
    }

    for (std::size_t outer = 0; outer < outer_count; ++outer) {
        const std::vector<HoleAt> holes = holes_in(forms_[outer].text);
        for (std::size_t hole = 0; hole < holes.size(); ++hole) {
            for (std::size_t inner = 0; inner < forms_.size(); ++inner) {
                if (fits_in(holes[hole].kind, forms_[inner].kind))
                    pairs_.push_back({outer, hole, inner});
            }
        }
    }
    random.shuffle(pairs_);
}

std::uint64_t Probes::programs_in_a_round() const {
    return pairs_.size() / probes_in_a_program + 1;
}

std::string Probes::probe_text(const Pair& pair, Random& random) const {
    const Form& outer = forms_[pair.outer];
    const Hole wanted = holes_in(outer.text)[pair.hole].kind;
    std::string inner = filled(forms_[pair.inner].text, random);
    if (wanted == Hole::Nonzero || wanted == Hole::Zero) {
        const bool varies =
            forms_[pair.inner].kind == Hole::Number && !holes_in(forms_[pair.inner].text).empty();
        for (int attempt = 1; varies && attempt < attempts_at_a_truth_value; ++attempt) {
            const auto value = value_of(inner);
            if (!value || (*value == 0) == (wanted == Hole::Zero)) break;
            inner = filled(forms_[pair.inner].text, random);
        }
    }
    return as_probe(outer.kind, filled(outer.text, random, pair.hole, inner));
}

std::optional<syntax::Program> Probes::program(const Recipe& recipe, std::uint64_t index) const {
    // A failure is attributed to any trigger that the whole program holds, even if the trigger's
    // features come from different probes. So the features are accumulated.
    FeatureSet so_far = scaffolding_;
    if (so_far.holds_any(recipe.avoided)) return std::nullopt;
    enum class Verdict : std::uint8_t { Admitted, Undefined, Avoided };
    const auto judge = [&](const ParsedProbe& probe) {
        const auto alone = program_of_probes(syntax::build::list(probe), dialect_);
        if (!alone) return Verdict::Undefined;
        FeatureSet features = so_far;
        if (!recipe.avoided.empty()) features.insert_all(feature_set_of(*alone));
        if (features.holds_any(recipe.avoided)) return Verdict::Avoided;
        if (!oracle::evaluate(*alone, {.fuel = probe_fuel, .strict = true, .record_memory = false})
                 .is_defined())
            return Verdict::Undefined;
        so_far = std::move(features);
        return Verdict::Admitted;
    };
    const std::uint64_t first =
        Random(recipe.seed).below(pairs_.size()) + index * probes_in_a_program;
    const std::size_t wanted = std::max<std::size_t>(
        1, probes_in_a_program * static_cast<std::size_t>(recipe.size) / Recipe::full_size);
    Random random(~recipe.seed, index);
    std::vector<ParsedProbe> probes;
    for (std::size_t taken = 0; taken < wanted; ++taken) {
        // Other fillers may make a pair defined, but seldom rid it of a trigger.
        Verdict verdict = Verdict::Undefined;
        for (int attempt = 0; attempt < attempts_at_a_probe && verdict == Verdict::Undefined;
             ++attempt) {
            auto probe = parse_probe(probe_text(pairs_[(first + taken) % pairs_.size()], random),
                                     probes.size());
            verdict = probe ? judge(*probe) : Verdict::Undefined;
            if (verdict == Verdict::Admitted) probes.push_back(std::move(*probe));
        }
    }
    if (probes.empty()) return std::nullopt;
    return program_of_probes(std::move(probes), dialect_);
}

}  // namespace pmc::gen
