#include "corpus/twin.hpp"

#include "corpus/store.hpp"
#include "support/error.hpp"
#include "support/text/text.hpp"

namespace pmc::corpus {

void store_twin(const Path& case_file, const Twin& twin) {
    const Path file = twin_path(case_file);
    make_directories(file.parent_path());
    write_atomically(file, format_case(twin.stored));
}

std::optional<Twin> load_twin(const Path& case_file) try {
    const Path file = twin_path(case_file);
    std::error_code error;
    if (!is_regular_file(file, error)) return std::nullopt;
    Case stored = load(file);
    if (!stored.expect || trim(stored.program).empty()) return std::nullopt;
    return Twin{.stored = std::move(stored)};
} catch (const UserError&) {
    return std::nullopt;
}

void remove_twin(const Path& case_file) {
    std::error_code error;
    remove(twin_path(case_file), error);
}

}  // namespace pmc::corpus
