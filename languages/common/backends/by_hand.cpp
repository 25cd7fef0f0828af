#include "languages/common/backends/by_hand.hpp"

#include <fmt/format.h>

#include "support/text/text.hpp"

namespace pmc::languages {

std::string native_by_hand(const std::string& file, const std::optional<std::string>& fault) {
    return fmt::format("pmc cc{} {} -o prog && ./prog", fault ? " --fault " + *fault : "",
                       shell_word(file));
}

std::string translated_by_hand(const std::string& file, const std::vector<std::string>& compiler) {
    return fmt::format("pmc cc --translate {} -o translated.c && {} translated.c -o prog && ./prog",
                       shell_word(file), join(compiler, " "));
}

}  // namespace pmc::languages
