// Holds a compiler to the oracle on random programs, and shrinks the first that it gets wrong.

#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <iostream>
#include <iterator>
#include <pmc/generator.hpp>

namespace {

void behaves_as_the_oracle(const std::string& compiler) {
    const pmc::api::Program program = *pmc::api::programs(pmc::api::Dialect::Pmc);

    // A compiler that is a library would be called here, with no shell.
    std::ofstream("prog.c") << program.source;
    RC_ASSERT(std::system(("rm -f prog && " + compiler + " prog.c").c_str()) == 0);
    const int status = std::system("timeout 60 ./prog > prog.out 2> prog.err");
    std::ifstream printed("prog.out");
    const std::string output(std::istreambuf_iterator<char>(printed), {});

    // Each compiler reports an uncaught exception in its own way.
    if (const auto* exit = std::get_if<pmc::api::Exit>(&program.expected.ending)) {
        RC_ASSERT(output == program.expected.output);
        RC_ASSERT(WEXITSTATUS(status) == exit->status);
    } else {
        RC_ASSERT(output.substr(0, program.expected.output.size()) == program.expected.output);
    }
}

}  // namespace

int main(int argc, char** argv) {
    if (argc != 2) {
        std::cerr << "usage: compiler_test COMMAND, where `COMMAND prog.c` writes prog\n";
        return 2;
    }
    return rc::check([&] { behaves_as_the_oracle(argv[1]); }) ? 0 : 1;
}
