#include "harness/grade/intake/file_names.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <memory>
#include <regex>
#include <set>

#include "harness/grade/intake/file_type.hpp"
#include "support/text/text.hpp"

namespace pmc::harness::grade {
namespace {

constexpr std::size_t longest_file_name = 255;

// These lists are in English and French, the languages of the courses that use ±C.
constexpr std::string_view auxiliary_words =
    "test tests testing testsuite example examples exemple exemples sample samples doc docs "
    "documentation report rapport slides latex tex bench benchmark benchmarks runtime old ancien "
    "backup bak sauvegarde vendor deps external skeleton squelette";
constexpr std::string_view project_words =
    "project projet proj compiler compilers compilateur compilo compilation compil mcc cc cmm pmc "
    "c minic src source sources code lib libs include bin build target main core common util utils "
    "tool tools script scripts frontend backend front back middle end lexer lexing parser parsing "
    "ast typer typing typechecker semantics ir codegen asm assembler assembleur optimizer driver "
    "vm "
    "interpreter interpreteur interp x ocaml rust cpp java python part partie step etape phase "
    "stage "
    "milestone lab tp td dm hw homework assignment devoir exo exercise exercice question q v "
    "version "
    "attempt try essai tentative rendu final finale draft new nouveau latest last fixed "
    "corrected corrige copy copie base bonus extension extensions exceptions with without avec "
    "sans "
    "my mon of de the master archive";

bool is_ascii_digit(char byte) { return byte >= '0' && byte <= '9'; }

/// Splits a name into its runs of letters and its runs of digits, in lower case.
std::vector<std::string> words_in_name(std::string_view name) {
    std::vector<std::string> words;
    char last = ' ';
    const auto is_letter = [](char byte) {
        return (byte >= 'a' && byte <= 'z') || static_cast<unsigned char>(byte) > 0x7F;
    };
    for (const char byte : ascii_lowercase(name)) {
        if (is_letter(byte) ? !is_letter(last) : is_ascii_digit(byte) && !is_ascii_digit(last))
            words.emplace_back();
        if (is_letter(byte) || is_ascii_digit(byte)) words.back() += byte;
        last = byte;
    }
    return words;
}

}  // namespace

std::optional<PlatformName> parse_platform_name(const std::string& name) {
    using Platform = PlatformName::Platform;

    if (name.size() > longest_file_name) return std::nullopt;
    // NAME_ID_assignsubmission_PLUGIN for a folder, with _FILE for a loose file. The default group
    // has no id. See mod/assign/classes/downloader.php in Moodle.
    static const std::regex moodle(R"((.+?)(?:_(\d+))?_assignsubmission_[a-z]+(?:_(.*))?)");
    // NAME_LATE_ID_FILEID_FILE, where LATE may be absent, and `anon_ID` may stand for the student.
    // Text and links have no file id. See lib/content_zipper.rb in Canvas.
    static const std::regex canvas(
        R"((?:(?:LATE_)?anon_([A-Za-z0-9]{5})|([^ .]*?)_(?:LATE_|late_)?([1-9]\d*))_)"
        R"((?:([1-9]\d*)_(.+)|(text\.html|link\.html)))");
    std::smatch found;
    if (std::regex_match(name, found, moodle))
        return PlatformName{Platform::Moodle, found[1], found[2], std::nullopt, found[3]};
    if (!std::regex_match(name, found, canvas)) return std::nullopt;
    const bool is_anonymous = found[1].matched;
    return PlatformName{Platform::Canvas, is_anonymous ? "anon_" + found.str(1) : found.str(2),
                        found[is_anonymous ? 1 : 3], parse_integer(found.str(4)),
                        found[found[5].matched ? 5 : 6]};
}

std::string without_upload_number(const Path& name) {
    const std::string stem = name.stem();
    const std::size_t dash = stem.rfind('-');
    if (dash == 0 || dash == std::string::npos || !parse_integer(stem.substr(dash + 1)))
        return name;
    return stem.substr(0, dash) + name.extension().string();
}

std::string without_archive_ending(const std::string& name) {
    if (auto stem = archive_stem(name)) return *stem;
    const std::string lower = ascii_lowercase(name);
    for (const std::string_view ending : {".tar", ".tgz", ".zip", ".7z", ".rar", ".gz"}) {
        const std::size_t start = lower.rfind(ending);
        if (start != std::string::npos &&
            std::isalpha(static_cast<unsigned char>(lower[start + ending.size()])) == 0) {
            return name.substr(0, start);
        }
    }
    return name;
}

bool is_auxiliary_path(const Path& path) {
    return std::ranges::any_of(path, [](const Path& part) {
        const auto platform = parse_platform_name(part);
        const std::string name = platform ? platform->file : part.string();
        return owner_in_name(name).empty() &&
               std::ranges::any_of(words_in_name(name), [](const std::string& word) {
                   return mentions(auxiliary_words, word);
               });
    });
}

bool is_document(const Path& file) {
    return file.filename() != "CMakeLists.txt" &&
           mentions(".pdf .txt .md .html .doc .docx .odt .rtf .png .jpg .csv .xlsx",
                    ascii_lowercase(file.extension().native()));
}

std::string owner_in_name(const std::string& name) {
    static const std::regex date(R"(20\d\d[-_.]\d\d[-_.]\d\d[-_ .T\d]*|\d\d[-_.]\d\d[-_.]20\d\d)");
    std::string stem =
        std::regex_replace(without_archive_ending(name.substr(0, longest_file_name)), date, " ");
    // Drop the "(1)" that a browser adds to a second download.
    if (stem.ends_with(')')) stem.erase(std::min(stem.rfind('('), stem.size()));
    std::vector<std::string> kept;
    bool numbers_a_part = false;
    for (std::string& word : words_in_name(stem)) {
        // In `part2` the number belongs to the part, but in `projet_20231234` it is a student's.
        constexpr std::size_t longest_part_number = 4;
        numbers_a_part = is_ascii_digit(word.front())
                             ? numbers_a_part && word.size() <= longest_part_number
                             : mentions(auxiliary_words, word) || mentions(project_words, word);
        if (!numbers_a_part) kept.push_back(std::move(word));
    }
    return join(kept, " ");
}

std::optional<std::vector<std::int64_t>> attempt_numbers(const std::vector<Path>& paths) {
    std::set<std::vector<std::string>> letter_parts;
    std::vector<std::vector<std::int64_t>> numbers;
    for (const Path& path : paths) {
        const auto platform = parse_platform_name(path.filename());
        if (platform && platform->file_id) {
            letter_parts.emplace();
            numbers.push_back({*platform->file_id});
            continue;
        }
        std::vector<std::string> letters;
        numbers.emplace_back();
        for (const std::string& word : words_in_name(
                 (path.parent_path() / without_archive_ending(path.filename())).native())) {
            if (const auto number = parse_integer(word)) {
                numbers.back().push_back(*number);
            } else if (word != "v" && word != "version") {
                letters.push_back(word);
            }
        }
        letter_parts.insert(std::move(letters));
    }
    if (letter_parts.size() != 1) return std::nullopt;
    // Give up if several numbers differ. They may be a date, whose order depends on the country.
    std::optional<std::vector<std::int64_t>> differing;
    for (std::size_t place = 0;; ++place) {
        std::vector<std::int64_t> column;
        bool is_past_all = true;
        for (const auto& row : numbers) {
            column.push_back(place < row.size() ? row[place] : 0);
            is_past_all = is_past_all && place >= row.size();
        }
        if (is_past_all) return differing;
        if (std::ranges::count(column, column.front()) == std::ssize(column)) continue;
        if (differing) return std::nullopt;
        differing = std::move(column);
    }
}

std::string to_nfc(const std::string& name) {
    const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> normal(
        utf8proc_NFC(reinterpret_cast<const utf8proc_uint8_t*>(name.c_str())), std::free);
    return normal ? reinterpret_cast<const char*>(normal.get()) : name;
}

bool mentions(std::string_view text, std::string_view name) {
    const auto goes_on_at = [&](std::size_t place) {
        return place < text.size() &&
               (std::isalnum(static_cast<unsigned char>(text[place])) != 0 || text[place] == '_');
    };
    if (name.empty()) return false;
    for (std::size_t at = text.find(name); at != std::string_view::npos;
         at = text.find(name, at + 1)) {
        const std::size_t end = at + name.size();
        const bool has_extension = text.substr(end).starts_with('.') && goes_on_at(end + 1);
        if ((at == 0 || !goes_on_at(at - 1)) && !goes_on_at(end) && !has_extension) return true;
    }
    return false;
}

std::string summarize_paths(const std::vector<Path>& paths) {
    constexpr std::size_t most = 4;
    std::vector<std::string> names;
    for (const Path& path : paths) {
        if (names.size() < most) names.push_back(printable(abbreviate(path.native(), 80)));
    }
    if (paths.size() > most) names.push_back(fmt::format("{} more", paths.size() - most));
    if (names.size() < 2) return join(names, "");
    const std::string last = names.back();
    names.pop_back();
    return join(names, ", ") + " and " + last;
}

}  // namespace pmc::harness::grade
