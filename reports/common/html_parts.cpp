#include "reports/common/html_parts.hpp"

#include <fmt/format.h>

#include <cctype>

#include "reports/common/html.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {

const std::string_view html_parts_sheet = R"(
.figures { display: flex; flex-wrap: wrap; gap: 0.75rem; margin: 1rem 0; }
.figures div { background: var(--panel); border-radius: 6px; padding: 0.5rem 1rem; color: var(--faint); }
.figures b { display: block; font-size: 1.5rem; line-height: 1.3; color: var(--ink); }
.bar { display: inline-block; width: 5rem; height: 0.55rem; background: var(--line); border-radius: 3px; overflow: hidden; }
.bar i { display: block; height: 100%; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.scroll { overflow-x: auto; }
.card { border: 1px solid var(--line); border-radius: 6px; padding: 0 1rem 0.5rem; margin: 1rem 0; overflow-wrap: anywhere; }
.card:target { border-color: var(--accent); }
.card h3 { font-size: 1rem; }
.card h4 { font-size: 0.875rem; margin: 0.8rem 0 0.2rem; color: var(--faint); }
.card pre { margin: 0.2rem 0 0.6rem; }
.columns { display: flex; flex-wrap: wrap; gap: 0 1rem; }
.columns > div { flex: 1 1 11rem; min-width: 0; }
.columns > div:first-child { flex: 2 1 22rem; }
.wrapped { white-space: pre-wrap; overflow-wrap: anywhere; }
)";

std::string html_figures(const std::vector<std::pair<std::string, std::string>>& figures) {
    std::string html = "<div class=\"figures\">";
    for (const auto& [figure, caption] : figures)
        html += fmt::format("<div><b>{}</b>{}</div>", html_escaped(figure), html_escaped(caption));
    return html + "</div>\n";
}

std::string html_bar(double share, std::string_view tone) {
    return fmt::format(
        R"html(<span class="bar"><i style="width:{:.0f}%;background:var(--{})"></i></span>)html",
        100 * share, tone);
}

std::string html_code(std::string_view text) { return "<pre>" + html_escaped(text) + "</pre>\n"; }

std::string html_prose(std::string_view text) {
    std::string html;
    bool in_code = false;
    for (const std::string_view part : split(text, '`')) {
        html += in_code ? "<code>" + html_escaped(part) + "</code>" : html_escaped(part);
        in_code = !in_code;
    }
    return html;
}

std::string html_link_target(std::string_view path) {
    std::string target;
    for (const char character : path) {
        const auto byte = static_cast<unsigned char>(character);
        const bool is_plain = (byte < 128 && std::isalnum(byte) != 0) ||
                              std::string_view("/._-").find(character) != std::string_view::npos;
        target += is_plain ? std::string(1, character) : fmt::format("%{:02X}", byte);
    }
    return target;
}

}  // namespace pmc::reports
