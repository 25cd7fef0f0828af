// Each judgement with premises is a <details> element, so the page folds without a script.
#include "reports/common/html.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "reports/derivation/derivation.hpp"
#include "reports/triage/text.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

constexpr std::string_view derivation_sheet = R"(
.tree { font: 0.875rem/1.7 ui-monospace, "DejaVu Sans Mono", monospace; white-space: nowrap;
  overflow-x: auto; }
.tree details > :not(summary) { margin-left: 0.3em; padding-left: 1em;
  border-left: 1px solid var(--line); }
.tree summary { list-style: none; }
.tree summary::before, .tree div::before { display: inline-block; width: 1.2em; content: "";
  color: var(--faint); }
.tree summary::before { content: "▸"; }
.tree [open] > summary::before { content: "▾"; }
.tree summary:hover, .tree div:hover { background: var(--panel); }
.tree a { text-decoration: none; }
.tree b { color: var(--good); }
.tree .faint { font-size: 0.85em; }
.source span::before { content: attr(data-line); display: inline-block; width: 3em;
  margin-right: 1em; text-align: right; color: var(--faint); }
.source span { display: block; }
.rule p { margin-top: -0.5rem; }
:target { outline: 2px solid var(--accent); }
)";

/// Browsers flatten elements that are nested more than about 500 deep.
constexpr std::size_t deepest_fold = 200;
/// Roughly how many judgements are visible when the page opens.
constexpr std::size_t judgements_unfolded = 60;

std::size_t first_folded_depth(const std::vector<Judgement>& judgements) {
    std::map<std::size_t, std::size_t> at_depth;
    for (const Judgement& judgement : judgements) ++at_depth[judgement.depth];
    std::size_t in_sight = 0;
    for (const auto& [depth, count] : at_depth) {
        in_sight += count;
        if (in_sight > judgements_unfolded) return std::max<std::size_t>(depth, 2) - 1;
    }
    return deepest_fold;
}

class DerivationPage {
  public:
    explicit DerivationPage(const TracedRun& run) : run_(run) {}

    std::string body() {
        const Evaluation& evaluation = run_.evaluation;
        std::string html = fmt::format(
            "<p>{}</p>\n<p class=\"faint\">A row is a rule, what it is applied to, and the result. "
            "Click it to fold or unfold its premises. ↳ marks the last premise of the row before "
            "it at that level.</p>\n<section class=\"tree\">\n{}</section>\n",
            html_escaped(outcome_sentence(evaluation)),
            tree(evaluation.derivation.value().judgements));
        html += preformatted("Why there is no verdict", obstacle_text(evaluation, run_.source, {}));
        html += preformatted("Output", evaluation.observation().output);
        return html + listing() + rules_used();
    }

  private:
    static std::string preformatted(std::string_view heading, std::string_view text) {
        constexpr std::size_t most_characters = 20'000;
        if (text.empty()) return {};
        return fmt::format("<h2>{}</h2>\n<pre>\n{}</pre>\n", heading,
                           html_escaped(abbreviate(text, most_characters)));
    }

    std::string row(const Judgement& judgement) {
        const std::size_t rule =
            anchors_.try_emplace(judgement.rule, anchors_.size()).first->second;
        std::string html =
            fmt::format("{}<a href=\"#rule{}\">{}</a> {}", judgement.continues ? "↳ " : "", rule,
                        html_escaped(judgement.rule), html_escaped(judgement.subject));
        if (const std::string result = result_of(judgement); !result.empty())
            html += " <b>⇒ " + html_escaped(result) + "</b>";
        if (judgement.line != 0)
            html +=
                fmt::format(R"( <a class="faint" href="#line{0}">line {0}</a>)", judgement.line);
        if (judgement.cut) html += " <span class=\"faint\">(premises left out)</span>";
        if (judgement.depth > deepest_fold)
            html += fmt::format(" <span class=\"faint\">(depth {})</span>", judgement.depth);
        return html;
    }

    std::string tree(const std::vector<Judgement>& judgements) {
        const std::size_t folded_from = first_folded_depth(judgements);
        std::string html;
        std::size_t open = 0;
        for (std::size_t index = 0; index < judgements.size(); ++index) {
            const Judgement& judgement = judgements[index];
            const std::size_t next =
                index + 1 < judgements.size() ? judgements[index + 1].depth : 0;
            if (next > judgement.depth && open < deepest_fold) {
                html += fmt::format("<details{}><summary>{}</summary>\n",
                                    judgement.depth < folded_from ? " open" : "", row(judgement));
                ++open;
            } else {
                html += "<div>" + row(judgement) + "</div>\n";
            }
            for (; open > next; --open) html += "</details>\n";
        }
        return html;
    }

    [[nodiscard]] std::string listing() const {
        if (run_.source == nullptr) return {};
        std::string html = "<h2>Program</h2>\n<pre class=\"source\">";
        std::size_t number = 0;
        for (const std::string_view line : lines_of(run_.source->main_text())) {
            html += fmt::format(R"(<span id="line{0}" data-line="{0}">{1}</span>)", ++number,
                                html_escaped(line));
        }
        return html + "</pre>\n";
    }

    [[nodiscard]] std::string rules_used() const {
        std::string html = "<h2>Rules</h2>\n";
        for (const Rule& rule : run_.rules) {
            const auto anchor = anchors_.find(rule.name);
            if (anchor == anchors_.end()) continue;
            html += fmt::format("<div class=\"rule\" id=\"rule{}\"><pre>{}</pre><p>{}</p></div>\n",
                                anchor->second, html_escaped(rule_figure(rule)),
                                html_escaped(rule.reading));
        }
        return html;
    }

    const TracedRun& run_;
    /// Numbers the rules that the tree has named so far.
    std::map<std::string, std::size_t, std::less<>> anchors_;
};

}  // namespace

std::string derivation_html(const TracedRun& run) {
    return html_text({"Derivation of " + run.file, derivation_sheet, DerivationPage(run).body()});
}

}  // namespace pmc::reports
