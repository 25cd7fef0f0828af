#include "corpus/store.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/error.hpp"
#include "support/text/encoding.hpp"
#include "support/text/text.hpp"

namespace pmc::corpus {
namespace {

Path fixed_mark(const Path& file) { return file.parent_path() / ".fixed" / file.stem(); }

}  // namespace

Path path_for(const Path& folder, const Case& stored, std::string_view extension) {
    const std::string identity =
        format_case({.invocation = stored.invocation, .program = stored.program});
    const auto named = [&](std::string_view kind) {
        return folder / fmt::format("{}-{:012x}{}", kind, stable_hash(identity) >> 16, extension);
    };
    // Another compiler may have failed on the same program in another way.
    std::error_code error;
    for (const std::string_view kind : mismatch_names.names) {
        if (exists(named(kind), error)) return named(kind);
    }
    return named(stored.kind ? mismatch_names[*stored.kind] : "case");
}

void store(const Path& file, const Case& stored) {
    std::error_code error;
    if (exists(file, error)) return;
    make_directories(file.parent_path());
    write_atomically(file, format_case(stored));
}

Case load(const Path& file) {
    Case stored = parse_case(read_text(file), file.string());
    const Path beside = Path(file).replace_extension(".stdout");
    std::error_code error;
    if (stored.output.empty() && exists(beside, error)) stored.output = read_file(beside);
    const Path listed = Path(file).replace_extension(".behaviours");
    if (stored.behaviours.empty() && exists(listed, error)) {
        const std::string text = read_text(listed);
        for (const std::string_view line : lines_of(text))
            stored.behaviours.push_back(line.empty() ? ""
                                                     : replace_all(trim(line), " ", "\n") + "\n");
    }
    return stored;
}

void mark_as_fixed(const Path& file) try {
    make_directories(fixed_mark(file).parent_path());
    write_file(fixed_mark(file), "");
} catch (const UserError&) {
    // The only loss is that the case's next failure is reported as known.
}

bool take_fixed_mark(const Path& file) {
    std::error_code error;
    return remove(fixed_mark(file), error);
}

bool is_companion_file(const Path& file, std::span<const Path> cases) {
    const Path extension = file.extension();
    if (extension != ".stdout" && extension != ".behaviours" && extension != ".h0") return false;
    const Path start = Path(file).replace_extension() += ".";
    for (auto each = std::ranges::lower_bound(cases, start);
         each != cases.end() && each->native().starts_with(start.native()); ++each) {
        if (*each != file && each->stem() == file.stem()) return true;
    }
    return false;
}

std::vector<Path> entries_in(const Path& folder) {
    std::vector<Path> files;
    std::error_code error;
    for (std::filesystem::recursive_directory_iterator entry(folder, error), end;
         !error && entry != end; entry.increment(error)) {
        std::error_code ignored;
        if (entry->path().filename().string().starts_with('.')) {
            entry.disable_recursion_pending();
        } else if (entry->is_symlink(ignored) || !entry->is_directory(ignored)) {
            files.push_back(entry->path());
        }
    }
    if (error)
        throw UserError(
            fmt::format("cannot read the folder '{}': {}", folder.string(), error.message()));
    std::sort(files.begin(), files.end());
    return files;
}

std::vector<Path> files_in(const Path& folder) {
    std::vector<Path> files = entries_in(folder);
    std::error_code error;
    std::erase_if(files, [&](const Path& file) { return !is_regular_file(file, error); });
    return files;
}

}  // namespace pmc::corpus
