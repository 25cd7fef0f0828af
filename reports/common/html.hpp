// What all HTML reports share. A page is one file that loads nothing and runs no script.
#pragma once

#include <string>
#include <string_view>

namespace pmc::reports {

/// Escapes arbitrary bytes for an element's content or a quoted attribute.
std::string html_escaped(std::string_view text);

struct HtmlPage {
    /// Plain text. It is also the page's heading.
    std::string title;
    /// CSS on top of the common sheet, which has a light and a dark scheme. It defines the colours
    /// --ink, --paper, --panel, --line, --faint, --accent, --good, --bad and --doubtful, and the
    /// classes .faint, .good, .bad and .doubtful.
    std::string_view style;
    /// The page's content, as HTML.
    std::string body;
};

std::string html_text(const HtmlPage& page);

}  // namespace pmc::reports
