// A fixture that takes files from submission to a built compiler. Each mock compiler only prints
// its version, which shows the test which one was built.
#pragma once

#include <gmock/gmock.h>

#include "harness/grade/intake/class_split.hpp"
#include "harness/grade/intake/unbuildable.hpp"
#include "harness/grade/workspace.hpp"
#include "languages/registry.hpp"
#include "support/text/text.hpp"
#include "tests/harness/mock_archives.hpp"

namespace pmc::harness::grade {

using tests::Packed;
using Files = std::vector<Packed>;

class Intake : public ::testing::Test {
  protected:
    static std::string says(const std::string& version) {
        return "#!/bin/sh\necho " + version + "\n";
    }
    static std::string in_c(const std::string& version) {
        return "int puts(const char*);\nint main() { puts(\"" + version + "\"); }\n";
    }
    static Files project(const std::string& version, const std::string& prefix = "") {
        return {{prefix + "Makefile", "mcc: source\n\tcp source mcc\n"},
                {prefix + "source", says(version)}};
    }
    static Files both(Files left, const Files& right) {
        left.insert(left.end(), right.begin(), right.end());
        return left;
    }
    static std::string mach_o() { return "\xCF\xFA\xED\xFE" + std::string(60, '\0'); }
    static Isolation isolation() {
        return sandbox_obstacle() ? Isolation::LimitsOnly : Isolation::Bubblewrap;
    }

    /// Writes the files to a new folder, all with the same modification time.
    Path put(const Files& files) {
        Path folder = scratch / std::to_string(++folders_) / "given";
        const auto time = std::filesystem::file_time_type::clock::now() - std::chrono::hours(24);
        for (const Packed& file : files) {
            make_directories((folder / file.name).parent_path());
            write_file(folder / file.name, file.contents);
            std::filesystem::last_write_time(folder / file.name, time);
        }
        return folder;
    }
    Path put(const std::string& name, const std::string& contents) {
        return put({{name, contents}}) / name;
    }

    [[nodiscard]] Roster roster(const std::vector<std::string>& given,
                                Splitting splitting = Splitting::ByContents) const {
        return split_classes(identify_submissions(given, language, {}),
                             {language, settings, {}, splitting, isolation()});
    }

    /// Builds the submission, and returns what its compiler prints, or why there is no compiler.
    [[nodiscard]] std::string version_of(const Submission& submission) const {
        try {
            const Workspace workspace(submission, language, settings, {isolation()});
            return std::string(trim(run_process({.words = {workspace.built().backend}}).output));
        } catch (const Unbuildable& cause) {
            return std::string("unbuilt: ") + cause.what();
        } catch (const UserError& cause) {
            return std::string("ungraded: ") + cause.what();
        }
    }

    /// Returns "name=version" for each submission.
    [[nodiscard]] std::vector<std::string> rows(const std::vector<std::string>& given) const {
        std::vector<std::string> lines;
        for (const Submission& each : roster(given).everyone)
            lines.push_back(each.name + "=" + version_of(each));
        return lines;
    }

    /// Returns the version that is built from one student's files.
    std::string version_in(const Files& files) {
        return join(rows({put(files)}), " | ").substr(std::size("given"));
    }

    const Language& language = *languages::families().front().dialects.front();
    Settings settings;
    ScratchFolder scratch;

  private:
    int folders_ = 0;
};

}  // namespace pmc::harness::grade
