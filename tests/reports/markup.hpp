// Reads XML and HTML with xmllint, so that a test sees what a real parser makes of a report.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <variant>
#include <vector>

#include "support/process/process.hpp"

namespace pmc::tests {

/// Text that means something in HTML, XML, Markdown or CSV. Every report must keep it as text.
inline const std::string markup_text = R"(é "a", 'b' & </pre></title><img src=x> ]]> ``` #%)";

/// The standard output of a tool, which must succeed.
inline std::string output_of(std::vector<std::string> words, std::string input = {}) {
    ProcessResult result = run_process({.words = std::move(words), .input = std::move(input)});
    const auto* exited = std::get_if<ProcessResult::Exited>(&result.end);
    EXPECT_TRUE(exited != nullptr && exited->status == 0) << result.errors;
    return std::move(result.output);
}

class Markup {
  public:
    /// A query fails the test unless the text is well-formed.
    static Markup xml(std::string text) { return {std::move(text), false}; }
    static Markup html(std::string text) { return {std::move(text), true}; }

    /// The value of an XPath expression, as a string.
    [[nodiscard]] std::string at(const std::string& path) const {
        // Only some versions of xmllint add a newline, so a bar marks the value's end.
        std::vector<std::string> words{require_tool("xmllint", "libxml2-utils"), "--nonet",
                                       "--xpath", "concat(" + path + ", '|')", "-"};
        if (is_html_) words.insert(words.begin() + 1, "--html");
        const std::string printed = output_of(std::move(words), text_);
        return printed.substr(0, printed.rfind('|'));
    }

    [[nodiscard]] int count(const std::string& path) const {
        return std::stoi(at("count(" + path + ")"));
    }

  private:
    Markup(std::string text, bool is_html) : text_(std::move(text)), is_html_(is_html) {}

    std::string text_;
    bool is_html_;
};

/// Selects whatever would make a page load or run something.
inline const std::string active_content = "//script | //img | //link | //*[@src]";

}  // namespace pmc::tests
