#include "support/text/one_line.hpp"

#include <cctype>

#include "support/text/text.hpp"

namespace pmc {

std::string on_one_line(std::string_view text, std::size_t width) {
    std::string line;
    for (const char byte : text) {
        if (line.size() > 4 * width) break;
        if (std::isspace(static_cast<unsigned char>(byte)) == 0) {
            line += byte;
        } else if (!line.empty() && line.back() != ' ') {
            line += ' ';
        }
    }
    return abbreviate(trim(line), width);
}

}  // namespace pmc
