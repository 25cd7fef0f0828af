// A libFuzzer target. Any bytes are refused with a message or give a tree, and that tree is
// printed as text which gives it back.
#include <pthread.h>

#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "support/deep_stack.hpp"
#include "support/error.hpp"
#include "support/text/encoding.hpp"
#include "syntax/parse.hpp"
#include "syntax/preprocess.hpp"
#include "syntax/print.hpp"
#include "syntax/refusable.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerRunDriver(int* argc, char*** argv,
                                   int (*test)(const std::uint8_t*, std::size_t));

namespace pmc::syntax {
namespace {

/// A call of cpp costs as much as a hundred other inputs, and an #include would read the host.
bool is_worth_parsing(const std::string& text) {
    constexpr std::size_t one_in = 64;
    if (!needs_cpp(text)) return true;
    return text.find("include") == std::string::npos && text.size() % one_in == 0;
}

std::optional<Program> accepted(std::string_view bytes, Dialect dialect) {
    try {
        std::string text = decode_text(bytes, "prog.c");
        if (is_worth_parsing(text)) return parse(std::move(text), "prog.c", dialect);
    } catch (const Rejection&) {
        return std::nullopt;
    } catch (const UserError&) {
        return std::nullopt;
    }
    return std::nullopt;
}

int test_input(const std::uint8_t* data, std::size_t size) {
    const std::string bytes(data, data + size);
    for (const Dialect dialect : {Dialect::Pmc, Dialect::CmmExceptions}) {
        const auto program = accepted(bytes, dialect);
        if (!program) break;
        first_refusable(*program, dialect);
        const std::string printed = print(*program);
        const std::string again = print(parse(printed, "printed.c", dialect));
        if (again == printed) continue;
        std::fprintf(stderr, "printed as\n%s\nand then as\n%s", printed.c_str(), again.c_str());
        std::abort();
    }
    return 0;
}

void set_alarm_mask(int how) {
    sigset_t alarm;
    sigemptyset(&alarm);
    sigaddset(&alarm, SIGALRM);
    pthread_sigmask(how, &alarm, nullptr);
}

}  // namespace
}  // namespace pmc::syntax

// One deep stack serves all inputs. libFuzzer sees a timeout only if its own thread gets the alarm.
int main(int argc, char** argv) {
    int status = 0;
    pmc::syntax::set_alarm_mask(SIG_BLOCK);
    pmc::on_deep_stack([&] {
        pmc::syntax::set_alarm_mask(SIG_UNBLOCK);
        status = LLVMFuzzerRunDriver(&argc, &argv, pmc::syntax::test_input);
    });
    return status;
}
