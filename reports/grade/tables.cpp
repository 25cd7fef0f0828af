#include "reports/grade/tables.hpp"

#include <fmt/format.h>

#include "reports/common/html.hpp"
#include "reports/grade/text.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {

using harness::grade::CheckStatus;
using harness::grade::Grade;

namespace {

/// Quotes a cell, and guards against CSV injection. A spreadsheet evaluates a cell that starts like
/// a formula, even in quotes, so such a start gets an apostrophe. So does one after a semicolon,
/// tab or newline, where some spreadsheets begin a new cell.
std::string csv_text(std::string_view text) {
    std::string cell = "\"";
    bool at_a_start = true;
    for (const char byte : printable(text)) {
        if (at_a_start && std::string_view("=+-@").find(byte) != std::string_view::npos)
            cell += '\'';
        at_a_start = byte == ';' || byte == '\t' || byte == '\n' ||
                     (at_a_start && (byte == ' ' || byte == '"'));
        cell.append(byte == '"' ? 2 : 1, byte);
    }
    return cell + '"';
}

/// Unlike HTML, XML has no U+FFFE or U+FFFF.
std::string xml_text(std::string_view text) {
    return replace_all(replace_all(html_escaped(text), "\uFFFE", "\uFFFD"), "\uFFFF", "\uFFFD");
}

struct JunitSuite {
    std::string cases;
    std::size_t tests = 0;
    std::size_t failures = 0;
    std::size_t errors = 0;
    std::size_t skipped = 0;

    /// `element` is empty for a test that passes.
    void add(std::string_view group, std::string_view name, std::string_view element = {},
             std::string_view message = {}, std::string_view details = {}) {
        ++tests;
        cases += fmt::format(R"(    <testcase classname="{}" name="{}")", xml_text(group),
                             xml_text(name));
        cases += element.empty() ? "/>\n"
                                 : fmt::format("><{0} message=\"{1}\">{2}</{0}></testcase>\n",
                                               element, xml_text(message), xml_text(details));
    }
};

JunitSuite junit_suite(const Grade& grade) {
    JunitSuite suite;
    if (grade.state != Grade::State::Graded) {
        const bool is_own_fault = grade.state != Grade::State::Ungraded;
        ++(is_own_fault ? suite.failures : suite.errors);
        suite.add(grade.name, "build", is_own_fault ? "failure" : "error", outcome_of(grade),
                  grade.trouble);
        return suite;
    }
    for (const auto& feature : grade.features) {
        const std::string group = grade.name + "." + feature.name;
        for (const auto& check : feature.checks) {
            if (check.status == CheckStatus::Passed) {
                suite.add(group, check.name);
            } else if (check.status == CheckStatus::Failed) {
                ++suite.failures;
                const auto bug = grade.bug_of({feature.name, check.name});
                suite.add(group, check.name, "failure", check.description,
                          bug ? bug_text(grade, *bug) : "");
            } else {
                ++suite.skipped;
                suite.add(group, check.name, "skipped", status_of(check));
            }
        }
    }
    return suite;
}

}  // namespace

std::string class_csv(const harness::grade::ClassReport& report) {
    std::string text = "name,score,state,bugs";
    if (!report.grades.empty()) {
        for (const auto& feature : report.grades.front().features)
            text += "," + csv_text(feature.name);
    }
    text += ",summary\r\n";
    for (const Grade& grade : report.grades) {
        const bool has_score = grade.state != Grade::State::Ungraded;
        text += fmt::format("{},{},{},{}", csv_text(grade.name), has_score ? score_of(grade) : "",
                            harness::grade::state_names[grade.state], grade.bugs.size());
        for (const auto& feature : grade.features) {
            const bool counts = has_score && feature.status() != CheckStatus::Waived;
            text += counts ? fmt::format(",{:.1f}", 100 * grade.share(feature)) : ",";
        }
        text += "," + csv_text(outcome_of(grade)) + "\r\n";
    }
    return text;
}

std::string class_junit(const harness::grade::ClassReport& report) {
    std::string text =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"pmc grade\">\n";
    for (const Grade& grade : report.grades) {
        const JunitSuite suite = junit_suite(grade);
        text += fmt::format(
            R"(  <testsuite name="{}" tests="{}" failures="{}" errors="{}" skipped="{}" time="{:.2f}">)"
            "\n    <properties><property name=\"score\" value=\"{}\"/></properties>\n{}  "
            "</testsuite>\n",
            xml_text(grade.name), suite.tests, suite.failures, suite.errors, suite.skipped,
            grade.seconds, score_of(grade), suite.cases);
    }
    return text + "</testsuites>\n";
}

}  // namespace pmc::reports
