// `pmc-diff` is short for `pmc diff`.

#include "cli/commands/commands.hpp"

int main(int argc, char** argv) {
    std::vector<std::string> words{"diff"};
    words.insert(words.end(), argv + 1, argv + argc);
    return pmc::cli::dispatch(std::move(words));
}
