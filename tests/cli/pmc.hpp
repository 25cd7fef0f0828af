// Runs the built commands as a user would.
#pragma once

#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "support/files/files.hpp"
#include "support/process/process.hpp"

namespace pmc::tests {

struct Ran {
    /// As a shell gives it: 128 plus the signal, and -1 if it had to be stopped.
    int status = 0;
    std::string out;
    std::string err;
};

/// A fresh folder in which commands start.
class Desk {
  public:
    using Words = std::vector<std::string>;

    [[nodiscard]] const Path& path() const { return folder_.path(); }
    Path operator/(const Path& name) const { return folder_ / name; }

    /// Makes the file's folders too.
    void write(const Path& name, std::string_view contents) const {
        make_directories((folder_ / name).parent_path());
        write_file(folder_ / name, contents);
    }
    [[nodiscard]] std::string read(const Path& name) const { return read_file(folder_ / name); }

    Ran pmc(Words words, std::string input = {}) const {
        words.insert(words.begin(), PMC_BINARY_DIR "/pmc");
        return run(std::move(words), std::move(input));
    }
    Ran pmc_diff(Words words, std::string input = {}) const {
        words.insert(words.begin(), PMC_BINARY_DIR "/pmc-diff");
        return run(std::move(words), std::move(input));
    }
    /// A script that finds pmc and pmc-diff on its PATH.
    Ran shell(const std::string& script) const {
        return run({"sh", "-c", "PATH=\"$0:$PATH\"\n" + script, PMC_BINARY_DIR});
    }

    Ran run(Words words, std::string input = {}) const {
        ProcessResult result =
            run_process({.words = std::move(words), .folder = path(), .input = std::move(input)});
        int status = -1;
        if (const auto* exited = std::get_if<ProcessResult::Exited>(&result.end))
            status = exited->status;
        if (const auto* killed = std::get_if<ProcessResult::Killed>(&result.end))
            status = 128 + killed->signal;
        return {status, std::move(result.output), std::move(result.errors)};
    }

  private:
    ScratchFolder folder_;
};

}  // namespace pmc::tests
