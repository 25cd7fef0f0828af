// Two findings are one bug if their patterns have a trigger in common. That is the case when
// generalising one of them led to the other, by an operator or an operand with the same bug.
//
// If one trigger only contains the other, the larger may be the same bug in a program that could
// not be shrunk further, or a second bug that needs the same construct. The remedies decide. With
// one cause, what cures the smaller program cures the larger too, and the larger has no further
// cure but a simpler operand, which may only hide the wrong value.
//
// Only a bug's own triggers are compared with a case from the corpus. Otherwise that case would
// take in a broader bug that has appeared since, and a nightly job would not report it as new.

#include "harness/findings/same_bug.hpp"

#include <algorithm>

namespace pmc::harness {
namespace {

bool is_refused(const Finding& finding) { return finding.symptom.kind == Symptom::Class::Build; }

bool has_remedy(const Finding& finding, Remedy::Kind kind) {
    return std::ranges::count(finding.remedies, kind, &Remedy::kind) > 0;
}

bool share_one(const std::vector<Features>& triggers, const std::vector<Features>& others) {
    return std::ranges::any_of(triggers, [&](const Features& trigger) {
        return !trigger.empty() && std::ranges::count(others, trigger) > 0;
    });
}

bool is_about_values(Remedy::Kind kind) {
    return kind == Remedy::Kind::OtherValue || kind == Remedy::Kind::OtherSpelledValue;
}

bool has_remedy_like(const Finding& finding, Remedy::Kind kind) {
    return std::ranges::any_of(finding.remedies, [&](const Remedy& remedy) {
        return remedy.kind == kind || (is_about_values(kind) && is_about_values(remedy.kind));
    });
}

/// The features of the finding's own trigger that the remedy takes away.
Features cured_by(const Remedy& remedy, const Finding& finding) {
    Features gone = finding.triggers.any_of.front();
    std::erase_if(gone,
                  [&](const std::string& feature) { return remedy.features.contains(feature); });
    return gone;
}

/// Whether the remedy shows something that its bug needs, and not only when the bug is seen.
bool shows_a_condition(const Remedy& remedy, const Finding& finding) {
    switch (remedy.kind) {
    case Remedy::Kind::SimplerOperand:
    case Remedy::Kind::OtherFunction:
    // Many a wrong computation gives the right result for some value.
    case Remedy::Kind::OtherSpelledValue: return false;
    // Moving a variable changes the layout of the stack, which hides many bugs by chance.
    case Remedy::Kind::OtherStorage: return !cured_by(remedy, finding).empty();
    default: return true;
    }
}

/// Whether `other` has each kind of remedy that shows a condition of `one` beyond the triggers.
bool meets_conditions_of(const Finding& one, const Triggers& triggers, const Finding& other) {
    return std::ranges::all_of(one.remedies, [&](const Remedy& remedy) {
        return !triggers.match(remedy.features) || !shows_a_condition(remedy, one) ||
               has_remedy_like(other, remedy.kind);
    });
}

/// Whether each kind of remedy that leaves the triggers of `general` in place cures `special` too.
bool remedies_carry_over(const Finding& general, const Triggers& triggers, const Finding& special) {
    return std::ranges::all_of(general.remedies, [&](const Remedy& remedy) {
        // Another function may only have replaced the call that shows the wrong value.
        const bool is_by_chance = remedy.kind == Remedy::Kind::OtherSpelledValue ||
                                  remedy.kind == Remedy::Kind::OtherFunction;
        return !triggers.match(remedy.features) || is_by_chance ||
               has_remedy_like(special, remedy.kind);
    });
}

/// Whether `general`, with these triggers, is the cause of `special`, whose program has more in it.
bool accounts_for(const Finding& general, const Triggers& triggers, const Finding& special) {
    const auto is_matched = [&](const Features& trigger) { return triggers.match(trigger); };
    if (std::ranges::none_of(special.triggers.any_of, is_matched)) return false;
    // A compiler's message says more than a cure does.
    if (is_refused(special)) return general.has_symptom(special.symptom);
    if (special.stored.pattern.empty()) return false;
    // The corpus does not keep a case's remedies, so any further cure may show a new bug.
    if (general.novelty != special.novelty) {
        return std::ranges::all_of(special.remedies, [&](const Remedy& remedy) {
            return !triggers.match(remedy.features) || has_remedy_like(general, remedy.kind) ||
                   remedy.kind == Remedy::Kind::OtherSpelledValue;
        });
    }
    return meets_conditions_of(special, triggers, general) &&
           remedies_carry_over(general, triggers, special);
}

/// A bug that needs certain values is shown by any construct that gives one. So this compares the
/// triggers without the features that only give a value, and allows for one other construct.
bool differs_in_its_values(const Finding& general, const Finding& special) {
    if (general.triggers.incidental.empty()) return false;
    const Triggers core{general.triggers.to_avoid()};
    const std::vector<Features> other = special.triggers.to_avoid();
    if (other.empty() || !accounts_for(general, core, special)) return false;
    const auto is_extra = [&](const std::string& feature) {
        return !is_nesting(feature) && !core.any_of.front().contains(feature);
    };
    return std::ranges::count_if(other.front(), is_extra) <= 1;
}

/// The share of the larger trigger that the other has too.
double overlap(const Finding& one, const Finding& other) {
    if (one.triggers.any_of.empty() || other.triggers.any_of.empty()) return 0;
    const Features& first = one.triggers.any_of.front();
    const Features& second = other.triggers.any_of.front();
    const auto shared = std::ranges::count_if(
        first, [&](const std::string& feature) { return second.contains(feature); });
    return static_cast<double>(shared) /
           static_cast<double>(std::max({first.size(), second.size(), std::size_t{1}}));
}

bool are_refused_alike(const Finding& one, const Finding& other) {
    return is_refused(one) && one.has_symptom(other.symptom) && overlap(one, other) >= 0.5;
}

bool have_the_same_conditions(const Finding& one, const Finding& other) {
    const auto meets = [](const Finding& finding, const Finding& rival) {
        return std::ranges::all_of(finding.remedies, [&](const Remedy& remedy) {
            return !shows_a_condition(remedy, finding) || has_remedy_like(rival, remedy.kind);
        });
    };
    return meets(one, other) && meets(other, one);
}

/// Whether both pass once the same construct is replaced by its value. That construct must stand in
/// the same place, or else the rest of the triggers must mostly agree.
bool are_cured_alike(const Finding& one, const Finding& other) {
    if (is_refused(one)) return false;
    const auto replaced_in = [](const Finding& finding) {
        Features replaced;
        for (const Remedy& remedy : finding.remedies) {
            if (remedy.kind == Remedy::Kind::SimplerOperand)
                replaced.merge(cured_by(remedy, finding));
        }
        return replaced;
    };
    const Features replaced = replaced_in(one);
    const auto is_shared = [&](const std::string& feature) {
        return replaced.contains(feature) && (is_nesting(feature) || overlap(one, other) > 0.5);
    };
    return std::ranges::any_of(replaced_in(other), is_shared) &&
           have_the_same_conditions(one, other);
}

/// Whether both have the same constructs and are cured by another value, as with two escapes in a
/// string.
bool differ_in_kind_of_value(const Finding& one, const Finding& other) {
    const auto constructs = [](const Finding& finding) {
        Features plain = has_remedy(finding, Remedy::Kind::OtherValue)
                             ? finding.triggers.any_of.front()
                             : Features();
        std::erase_if(plain, is_nesting);
        return plain;
    };
    return !constructs(one).empty() && constructs(one) == constructs(other) &&
           have_the_same_conditions(one, other);
}

/// Whether both pass once the same construct is written in another way with the same meaning.
bool share_a_remedy(const Finding& one, const Finding& other, Remedy::Kind kind) {
    const auto cured_features = [kind](const Finding& finding) {
        const auto remedy = std::ranges::find(finding.remedies, kind, &Remedy::kind);
        Features gone = remedy != finding.remedies.end() ? cured_by(*remedy, finding) : Features();
        // An unused value also leaves the construct that used it, which may be any.
        if (kind == Remedy::Kind::UnusedValue) std::erase_if(gone, is_nesting);
        return gone;
    };
    return !cured_features(one).empty() && cured_features(one) == cured_features(other);
}

/// Whether renaming a variable of `special` cures it, and takes away just what `general` needs.
bool hides_the_same_name(const Finding& general, const Finding& special) {
    return std::ranges::any_of(special.remedies, [&](const Remedy& remedy) {
        return remedy.kind == Remedy::Kind::Unhiding &&
               share_one({cured_by(remedy, special)}, general.triggers.any_of);
    });
}

/// Whether both need certain values, and turn the same long right output into the same wrong one.
/// Two bugs would hardly agree on that.
bool miscompute_alike(const Finding& one, const Finding& other) {
    constexpr std::size_t beyond_chance = 12;
    return one.stored.output.size() >= beyond_chance && one.stored.output == other.stored.output &&
           one.symptom.kind == Symptom::Class::WrongResult &&
           one.stored.observed == other.stored.observed &&
           has_remedy(one, Remedy::Kind::OtherValue) && has_remedy(other, Remedy::Kind::OtherValue);
}

}  // namespace

bool share_a_trigger(const Finding& one, const Finding& other) {
    return share_one(one.triggers.any_of, other.triggers.any_of);
}

bool same_bug(const Finding& earlier, const Finding& later) {
    if (earlier.stored.backend != later.stored.backend) return false;
    if (earlier.stored.program == later.stored.program) return true;
    if (earlier.stored.lookalike && later.stored.lookalike)
        return earlier.stored.lookalike == later.stored.lookalike;
    if (hides_the_same_name(earlier, later)) return true;
    const bool shares_a_trigger = share_a_trigger(earlier, later);
    // A compiler that misreads a name or a declaration may refuse one use of it and miscompile
    // another.
    if (is_refused(earlier) != is_refused(later)) {
        return shares_a_trigger && (has_remedy(later, Remedy::Kind::Respelling) ||
                                    has_remedy(later, Remedy::Kind::Unhiding));
    }
    if (shares_a_trigger || accounts_for(earlier, earlier.triggers, later)) return true;
    if (!later.stored.pattern.empty() && earlier.stored.pattern == later.stored.pattern)
        return true;
    if (are_refused_alike(earlier, later)) return true;
    if (earlier.novelty != later.novelty) return false;
    // One construct can be refused for several reasons.
    if (!is_refused(later) && ((has_remedy(earlier, Remedy::Kind::Unhiding) &&
                                has_remedy(later, Remedy::Kind::Unhiding)) ||
                               share_a_remedy(earlier, later, Remedy::Kind::Respelling)))
        return true;
    return share_a_remedy(earlier, later, Remedy::Kind::Unhiding) ||
           share_a_remedy(earlier, later, Remedy::Kind::UnusedValue) ||
           differ_in_kind_of_value(earlier, later) || miscompute_alike(earlier, later) ||
           are_cured_alike(earlier, later) || accounts_for(later, later.triggers, earlier) ||
           differs_in_its_values(earlier, later) || differs_in_its_values(later, earlier);
}

}  // namespace pmc::harness
