// Typesets a derivation as proof trees. `ProofTrees::link` rebuilds the tree from the flat list of
// judgements. `lay_out` estimates each subtree's size, from the leaves up. A subtree that makes its
// parent too wide or too tall becomes a numbered tree of its own, which the parent refers to.

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "reports/derivation/derivation.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

constexpr std::string_view preamble = R"(\documentclass[10pt,a4paper]{article}
\usepackage[margin=18mm]{geometry}
\usepackage{graphicx}
% \infer{rule}{premises}{conclusion}
\newcommand{\infer}[3]{\begin{tabular}[b]{@{}c@{}}#2\\\hline\rule{0pt}{2.3ex}#3\end{tabular}%
  \raisebox{2ex}{\,\scriptsize #1}}
\newcommand{\gives}{$\;\Rightarrow\;$}
\newcommand{\branch}[1]{$\mathcal{D}_{#1}$}
% \tree{number}{inference}, scaled down if it is too wide
\newsavebox{\treebox}
\newcommand{\tree}[2]{\sbox{\treebox}{\footnotesize #2}%
  \par\bigskip\noindent\makebox[0.07\linewidth][l]{\branch{#1}}%
  \ifdim\wd\treebox>0.92\linewidth\resizebox{0.92\linewidth}{!}{\usebox{\treebox}}%
  \else\usebox{\treebox}\fi\par}
\begin{document}
)";

// These sizes are in characters and rows of the typewriter font.
constexpr std::size_t page_width = 108;
constexpr std::size_t tallest_tree = 14;
constexpr std::size_t longest_subject = 40;
constexpr std::size_t gap_width = 2;
constexpr std::size_t reference_width = 5;

std::string latex_character(char32_t code) {
    static constexpr auto symbols =
        std::to_array<std::pair<char32_t, std::string_view>>({{U'…', "\\ldots"},
                                                              {U'⇒', "\\Rightarrow"},
                                                              {U'→', "\\rightarrow"},
                                                              {U'↦', "\\mapsto"},
                                                              {U'⇓', "\\Downarrow"},
                                                              {U'⊢', "\\vdash"},
                                                              {U'⟨', "\\langle"},
                                                              {U'⟩', "\\rangle"},
                                                              {U'±', "\\pm"},
                                                              {U'×', "\\times"},
                                                              {U'≠', "\\neq"},
                                                              {U'≤', "\\leq"},
                                                              {U'χ', "\\chi"},
                                                              {U'μ', "\\mu"},
                                                              {U'ρ', "\\rho"},
                                                              {U'σ', "\\sigma"}});
    for (const auto& [symbol, command] : symbols) {
        if (symbol == code) return fmt::format("${}$", command);
    }
    const auto number = static_cast<unsigned>(code);
    if (code <= ' ') return "\\ ";
    // The typewriter font follows ASCII, except that its straight quotes are in slots 13 and 18.
    if (code == '\'') return "\\symbol{13}";
    if (code == '`') return "\\symbol{18}";
    const bool is_special =
        code < 128 && std::string_view("\\{}$&#^_%~\"<>|").find(static_cast<char>(code)) !=
                          std::string_view::npos;
    if (is_special) return fmt::format("\\symbol{{{}}}", number);
    const bool is_accented = code >= U'À' && code <= U'ÿ' &&
                             std::u32string_view(U"ÐÞð÷þ").find(code) == std::u32string_view::npos;
    if (code >= 127 && !is_accented) return fmt::format("[U+{:04X}]", number);
    std::string plain;
    append_utf8(plain, code);
    return plain;
}

/// Typesets any text verbatim in the typewriter font.
std::string typewriter(std::string_view text) {
    const std::string clean = printable(text);
    std::string latex = "\\texttt{";
    for (std::string_view rest = clean; const auto next = first_character(rest);) {
        latex += latex_character(next->code);
        rest.remove_prefix(next->bytes);
    }
    return latex + "}";
}

std::string rule_label(std::string_view name) {
    const std::size_t caret = name.find('^');
    if (caret == std::string_view::npos) return typewriter(name);
    return fmt::format("{}\\textsuperscript{{{}}}", typewriter(name.substr(0, caret)),
                       typewriter(name.substr(caret + 1)));
}

class ProofTrees {
  public:
    explicit ProofTrees(const std::vector<Judgement>& judgements) : judgements_(judgements) {
        link();
        // Premises come after their conclusion, so this lays out the leaves first.
        for (std::size_t index = nodes_.size(); index-- > 0;) lay_out(index);
        std::size_t count = 0;
        for (Node& node : nodes_) node.number = node.stands_alone ? ++count : 0;
    }

    [[nodiscard]] std::string latex() const {
        std::string text;
        for (std::size_t index = 0; index < nodes_.size(); ++index) {
            if (nodes_[index].stands_alone)
                text += fmt::format("\\tree{{{}}}{{{}}}\n", nodes_[index].number, inference(index));
        }
        return text;
    }

  private:
    struct Node {
        std::vector<std::size_t> premises;
        bool stands_alone = false;
        std::size_t number = 0;
        std::size_t width = 0;
        std::size_t height = 1;
    };

    void link() {
        nodes_.resize(judgements_.size());
        std::vector<std::size_t> latest_at_depth;
        for (std::size_t index = 0; index < judgements_.size(); ++index) {
            const Judgement& judgement = judgements_[index];
            const std::size_t depth = std::min(judgement.depth, latest_at_depth.size());
            if (judgement.continues && depth < latest_at_depth.size()) {
                nodes_[latest_at_depth[depth]].premises.push_back(index);
            } else if (depth > 0) {
                nodes_[latest_at_depth[depth - 1]].premises.push_back(index);
            } else {
                nodes_[index].stands_alone = true;
            }
            latest_at_depth.resize(depth);
            latest_at_depth.push_back(index);
        }
    }

    [[nodiscard]] std::size_t room_for(std::size_t premise) const {
        return gap_width + (nodes_[premise].stands_alone ? reference_width : nodes_[premise].width);
    }

    void lay_out(std::size_t index) {
        Node& node = nodes_[index];
        const Judgement& judgement = judgements_[index];
        const std::size_t label = judgement.rule.size();
        std::size_t above = 0;
        for (const std::size_t premise : node.premises) {
            if (nodes_[premise].height >= tallest_tree) nodes_[premise].stands_alone = true;
            above += room_for(premise);
        }
        std::vector<std::size_t> widest_first = node.premises;
        std::ranges::stable_sort(widest_first, std::greater(),
                                 [&](std::size_t premise) { return room_for(premise); });
        for (const std::size_t premise : widest_first) {
            if (above + label > page_width) {
                above -= room_for(premise);
                nodes_[premise].stands_alone = true;
                above += room_for(premise);
            }
            if (!nodes_[premise].stands_alone)
                node.height = std::max(node.height, nodes_[premise].height + 1);
        }
        const std::size_t below = std::min(character_count(judgement.subject), longest_subject) +
                                  2 * gap_width + character_count(result_of(judgement));
        node.width = std::max(above, below) + label;
    }

    /// Typesets a node's premises. If even their references overflow a row, only the first and last
    /// are shown.
    [[nodiscard]] std::string premises_of(const Node& node) const {
        const auto is_apart = [&](std::size_t premise) { return nodes_[premise].stands_alone; };
        const auto piece = [&](std::size_t premise) {
            return is_apart(premise) ? fmt::format("\\branch{{{}}}", nodes_[premise].number)
                                     : inference(premise);
        };
        if (node.premises.size() * (gap_width + reference_width) > page_width &&
            std::ranges::all_of(node.premises, is_apart)) {
            return piece(node.premises.front()) + " $\\cdots$ " + piece(node.premises.back());
        }
        std::vector<std::string> pieces;
        pieces.reserve(node.premises.size());
        for (const std::size_t premise : node.premises) pieces.push_back(piece(premise));
        return join(pieces, "\\quad");
    }

    [[nodiscard]] std::string inference(std::size_t index) const {
        const Judgement& judgement = judgements_[index];
        const std::string result = result_of(judgement);
        return fmt::format("%\n\\infer{{{}}}{{{}{}}}{{{}{}}}", rule_label(judgement.rule),
                           judgement.cut ? "$\\vdots$\\quad" : "", premises_of(nodes_[index]),
                           typewriter(abbreviate(judgement.subject, longest_subject)),
                           result.empty() ? "" : "\\gives" + typewriter(result));
    }

    const std::vector<Judgement>& judgements_;
    std::vector<Node> nodes_;
};

}  // namespace

std::string derivation_latex(const TracedRun& run) {
    return fmt::format(
        "{}\\section*{{Derivation of {}}}\n{{\\raggedright{}\\par}}\n{}\\end{{document}}\n",
        preamble, typewriter(run.file), typewriter(outcome_sentence(run.evaluation)),
        ProofTrees(run.evaluation.derivation.value().judgements).latex());
}

}  // namespace pmc::reports
