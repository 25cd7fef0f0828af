#include "reports/common/html.hpp"

#include <fmt/format.h>

#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

constexpr std::string_view common_sheet = R"(
:root { color-scheme: light dark; --ink: #1c2128; --paper: #fff; --panel: #f3f5f7; --line: #d0d7de;
  --faint: #626c77; --accent: #0b5cad; --good: #17702f; --bad: #b9202b; --doubtful: #875a00; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e3e8ee; --paper: #14181d; --panel: #1f252c; --line: #39414a;
    --faint: #98a2ad; --accent: #74b4f5; --good: #62c97a; --bad: #f7837c; --doubtful: #e0b04b; }
}
body { font: 16px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
  max-width: 76rem; margin: 0 auto; padding: 1rem 1.5rem 3rem; }
h1 { font-size: 1.5rem; overflow-wrap: anywhere; }
h2 { font-size: 1.15rem; margin-top: 2rem; }
a { color: var(--accent); }
code, pre { font: 0.875rem/1.5 ui-monospace, "DejaVu Sans Mono", monospace; }
pre { background: var(--panel); padding: 0.6rem 0.8rem; border-radius: 4px; overflow-x: auto; }
table { border-collapse: collapse; }
th, td { text-align: left; padding: 0.3rem 0.8rem; border-bottom: 1px solid var(--line); }
summary { cursor: pointer; }
.faint { color: var(--faint); }
.good { color: var(--good); }
.bad { color: var(--bad); }
.doubtful { color: var(--doubtful); }
)";

}  // namespace

std::string html_escaped(std::string_view text) {
    std::string escaped;
    for (const char byte : printable(text)) {
        switch (byte) {
        case '&': escaped += "&amp;"; break;
        case '<': escaped += "&lt;"; break;
        case '>': escaped += "&gt;"; break;
        case '"': escaped += "&quot;"; break;
        case '\'': escaped += "&#39;"; break;
        default: escaped += byte;
        }
    }
    return escaped;
}

std::string html_text(const HtmlPage& page) {
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0}</title>
<style>{1}{2}</style>
</head>
<body>
<h1>{0}</h1>
{3}</body>
</html>
)",
                       html_escaped(page.title), common_sheet, page.style, page.body);
}

}  // namespace pmc::reports
