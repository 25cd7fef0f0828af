// The expected output alternates between certain text and wildcards, which stand for text that the
// semantics leaves open. The matcher works like the simulation of an NFA: it takes the pieces in
// order, and keeps the set of offsets in the observed output at which the pieces so far can end.
// The match fails when that set is empty.
//
// After a long or unlimited wildcard the set is open-ended: it is held as its least offset, and the
// next certain text is searched for from there.

#include "harness/check/compare_output.hpp"

#include <algorithm>
#include <cstring>
#include <vector>

namespace pmc::harness {
namespace {

/// `text` starts at offset `start` of the output. Appends to `ends` each offset at which a decimal
/// number with an allowed sign can end.
void add_number_ends(std::string_view text, Signs signs, std::size_t start,
                     std::vector<std::size_t>& ends) {
    std::size_t at = std::min(text.find_first_not_of(' '), text.size());
    const bool has_minus = text.substr(at).starts_with('-');
    if (has_minus || text.substr(at).starts_with('+')) ++at;
    bool is_zero = true;
    bool is_allowed = false;
    for (; at < text.size() && text[at] >= '0' && text[at] <= '9'; ++at) {
        is_zero = is_zero && text[at] == '0';
        is_allowed = is_zero     ? signs.zero && !has_minus
                     : has_minus ? signs.negative
                                 : signs.positive;
        if (is_allowed) ends.push_back(start + at + 1);
    }
    for (; is_allowed && at < text.size() && text[at] == ' '; ++at) ends.push_back(start + at + 1);
}

/// Matches one observed output. Call `run` once.
class OutputMatcher {
  public:
    OutputMatcher(std::string_view expected, std::string_view observed, const Doubt& doubt)
        : expected_(doubt.control ? expected.substr(0, doubt.control_from) : expected),
          observed_(observed),
          doubt_(doubt) {}

    std::optional<Mismatch> run() {
        for (const Wildcard& wildcard : doubt_.wildcards) {
            if (!match_text(wildcard.begin) || !match_wildcard(wildcard)) return failure();
        }
        if (is_open_ended_ && !doubt_.control) {
            // The last piece must match at the end of the output, even if it also occurs earlier.
            const std::size_t tail = std::min(expected_.size() - matched_, observed_.size());
            offsets_ = {std::max(offsets_.front(), observed_.size() - tail)};
            is_open_ended_ = false;
        }
        if (!match_text(expected_.size())) return failure();
        if (doubt_.control || offsets_.back() == observed_.size()) return std::nullopt;
        return Mismatch{MismatchKind::Stdout, matched_, offsets_.back()};
    }

  private:
    /// With more offsets than this, the set becomes open-ended. That keeps the time linear, and can
    /// hide a difference but never invent one.
    static constexpr std::size_t most_offsets = 256;

    [[nodiscard]] std::optional<Mismatch> failure() const {
        // If control flow is in doubt, the program may have died with its output still buffered.
        if (doubt_.control && (is_open_ended_ || is_prefix_)) return std::nullopt;
        return mismatch_;
    }

    /// Matches the certain text up to this offset of the expected output.
    bool match_text(std::size_t end) {
        const std::string_view text = expected_.substr(matched_, end - matched_);
        mismatch_ = {MismatchKind::Stdout, matched_, offsets_.front()};
        if (is_open_ended_) skip_to(text);
        std::vector<std::size_t> reached;
        for (const std::size_t offset : offsets_) {
            const std::string_view rest = observed_.substr(offset);
            const auto common =
                static_cast<std::size_t>(std::ranges::mismatch(text, rest).in1 - text.begin());
            if (common == text.size()) reached.push_back(offset + common);
            is_prefix_ = is_prefix_ || common == rest.size();
            if (matched_ + common >= mismatch_.expected_at)
                mismatch_ = {MismatchKind::Stdout, matched_ + common, offset + common};
        }
        offsets_ = std::move(reached);
        matched_ = end;
        return !offsets_.empty();
    }

    /// Unlike std::string_view::find, memmem takes linear time.
    void skip_to(std::string_view text) {
        const std::string_view rest = observed_.substr(offsets_.front());
        if (rest.empty() || text.empty()) return;
        const void* found = memmem(rest.data(), rest.size(), text.data(), text.size());
        if (found != nullptr)
            offsets_.front() +=
                static_cast<std::size_t>(static_cast<const char*>(found) - rest.data());
    }

    bool match_wildcard(const Wildcard& wildcard) {
        mismatch_ = {MismatchKind::Stdout, wildcard.begin, offsets_.back()};
        matched_ = wildcard.end;
        if (is_open_ended_ || !wildcard.longest || *wildcard.longest > most_offsets ||
            offsets_.size() > most_offsets) {
            offsets_.resize(1);
            return is_open_ended_ = true;
        }
        std::vector<std::size_t> reached;
        for (const std::size_t offset : offsets_) {
            const std::string_view text = observed_.substr(offset, *wildcard.longest);
            // The output may have been cut off at the start of a number.
            if (offset + text.size() == observed_.size() &&
                text.find_first_not_of(" +-0") == std::string_view::npos) {
                is_prefix_ = true;
            }
            if (wildcard.decimal) {
                add_number_ends(text, *wildcard.decimal, offset, reached);
                continue;
            }
            const std::size_t first = reached.empty() ? offset : std::max(offset, reached.back());
            for (std::size_t end = first; end <= offset + text.size(); ++end)
                reached.push_back(end);
        }
        std::ranges::sort(reached);
        reached.erase(std::unique(reached.begin(), reached.end()), reached.end());
        offsets_ = std::move(reached);
        return !offsets_.empty();
    }

    std::string_view expected_;
    std::string_view observed_;
    const Doubt& doubt_;
    /// How many bytes of the expected output have been matched.
    std::size_t matched_ = 0;
    /// The reachable offsets in the observed output, in ascending order.
    std::vector<std::size_t> offsets_{0};
    /// If set, `offsets_` holds one offset, and every later offset is reachable as well.
    bool is_open_ended_ = false;
    /// Whether the observed output is a prefix of an output that would match.
    bool is_prefix_ = false;
    /// Where the latest piece stopped matching.
    Mismatch mismatch_;
};

}  // namespace

std::optional<Mismatch> compare_output(std::string_view expected, std::string_view observed,
                                       const Doubt& doubt) {
    if (expected == observed) return std::nullopt;
    return OutputMatcher(expected, observed, doubt).run();
}

}  // namespace pmc::harness
