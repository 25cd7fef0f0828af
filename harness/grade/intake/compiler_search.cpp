#include "harness/grade/intake/compiler_search.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "harness/grade/intake/build_system.hpp"
#include "harness/grade/intake/file_names.hpp"
#include "harness/grade/intake/file_type.hpp"
#include "harness/grade/intake/script_repair.hpp"
#include "harness/grade/submission.hpp"
#include "support/process/sandbox_view.hpp"

namespace pmc::harness::grade {
namespace {

namespace fs = std::filesystem;

bool is_internal_to_a_build(const Path& path) {
    if (mentions(".so .cmxs .a", path.extension().native())) return true;
    const std::vector<Path> parts(path.begin(), path.end());
    for (std::size_t index = 0; index + 1 < parts.size(); ++index) {
        const std::string& folder = parts[index].native();
        // Only target/PROFILE/NAME is one of cargo's results.
        const bool is_cargos = folder == "target" && parts.size() > index + 3 &&
                               mentions("debug release", parts[index + 1].native());
        if (is_cargos || folder == "CMakeFiles" || (folder.starts_with('.') && folder != ".."))
            return true;
    }
    return false;
}

}  // namespace

Executables executables_below(const Path& top, const Path& root) {
    Executables found;
    for (const Path& entry : entries_below(top, {{root / ".git"}})) {
        std::error_code error;
        const Path path = entry.lexically_relative(root);
        if (has_execute_bit(entry) && is_own_file(entry, top) && !is_internal_to_a_build(path))
            found[path] = fs::last_write_time(entry, error);
    }
    return found;
}

bool is_own_file(const Path& file, const Path& top) {
    std::error_code error;
    return fs::is_regular_file(file, error) && lies_within(fs::canonical(file, error), top) &&
           lies_within(fs::canonical(file.parent_path(), error), top);
}

std::vector<Path> likeliest_compilers(const Executables& executables, const Path& root,
                                      const Path& expected) {
    std::vector<Path> left;
    for (const auto& entry : executables) left.push_back(entry.first);
    const auto real = [&](const Path& path) { return fs::canonical(root / path); };
    // Heuristics, the most reliable first. Each keeps only the executables that satisfy it, and is
    // skipped if none does.
    const std::vector<std::function<bool(const Path&)>> signs{
        [&](const Path& path) { return path.filename() == expected.filename(); },
        [&](const Path& path) { return path.stem() == expected.filename(); },
        [&](const Path& path) { return !path.has_parent_path(); },
        [&](const Path& path) {
            return !is_auxiliary_path(path) &&
                   ascii_lowercase(path.filename().native()).find("test") == std::string::npos;
        },
        // dune installs what has a public name, and copies scripts beside what it builds.
        [&](const Path& path) { return lies_within(path, "_build/install"); },
        [&](const Path& path) { return file_type(real(path)) == FileType::Program; },
        [&](const Path& path) {
            const std::string stem = ascii_lowercase(path.stem().native());
            return stem == "main" || stem.ends_with("cc") ||
                   stem.find("compil") != std::string::npos;
        },
        [&](const Path& path) { return !mentions(".bc .byte", path.extension().native()); }};
    for (const auto& sign : signs) {
        if (std::ranges::any_of(left, sign)) std::erase_if(left, std::not_fn(sign));
    }
    // A link and its target are one compiler.
    std::set<Path> seen;
    std::erase_if(left, [&](const Path& path) { return !seen.insert(real(path)).second; });
    return left;
}

bool is_entry_point(const Path& script, const Path& root, const Path& made) {
    constexpr std::size_t longest_wrapper = 4096;
    std::string text = text_of_small_file(script);
    // Ignore the `#!` line, whose path does not refer to the project.
    if (text.starts_with("#!")) text.erase(0, text.find('\n'));
    const auto says = [&](const std::string& part) { return text.find(part) != std::string::npos; };
    if (text.size() > longest_wrapper || mentions(text, made.begin()->native())) return true;
    // These commands write to the project, which is read-only while it is graded.
    if (says("cargo run") || says("dune exec")) return false;
    std::error_code error;
    return says('/' + made.filename().string()) ||
           std::any_of(fs::directory_iterator(root, error), {}, [&](const auto& entry) {
               const Path& path = entry.path();
               const Path name = path.extension() == ".py" ? path.stem() : path.filename();
               return path != script && mentions(text, name.native());
           });
}

}  // namespace pmc::harness::grade
