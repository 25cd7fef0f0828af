// The HTML components that grade pages and campaign pages share.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace pmc::reports {

/// The CSS for the components below.
extern const std::string_view html_parts_sheet;

/// A row of large figures, each over its caption. Both are plain text.
std::string html_figures(const std::vector<std::pair<std::string, std::string>>& figures);

/// A bar that is filled to `share`, from 0 to 1. `tone` is a colour of the common sheet.
std::string html_bar(double share, std::string_view tone);

/// Plain text in a block of code.
std::string html_code(std::string_view text);

/// Plain text in which backticks mark code.
std::string html_prose(std::string_view text);

/// A relative path as a link's target, ready for a quoted attribute.
std::string html_link_target(std::string_view path);

}  // namespace pmc::reports
