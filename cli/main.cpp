#include "cli/commands/commands.hpp"

int main(int argc, char** argv) { return pmc::cli::dispatch({argv + 1, argv + argc}); }
