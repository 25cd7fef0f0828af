#include "cli/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <ctime>

#include "support/process/process.hpp"

namespace pmc::cli {
namespace {

std::atomic<int> caught_signal = SIGINT;
std::atomic<std::time_t> first_caught_at = 0;

void on_signal(int number) {
    // `timeout` sends two signals in a row, so only a later signal forces an immediate exit.
    const std::time_t now = std::time(nullptr);
    std::time_t first = 0;
    if (!first_caught_at.compare_exchange_strong(first, now) && now > first + 1)
        _exit(128 + number);
    caught_signal = number;
    abandon_processes();
}

}  // namespace

void stop_gracefully_on_signals() {
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        struct sigaction action {};
        sigaction(number, nullptr, &action);
        // Under nohup, a hang-up must stay ignored.
        if (number == SIGHUP && action.sa_handler == SIG_IGN) continue;
        action.sa_handler = on_signal;
        action.sa_flags = SA_RESTART;
        sigaction(number, &action, nullptr);
    }
    // Exceeding the file size limit should be a reported write error, and should not kill pmc.
    std::signal(SIGXFSZ, SIG_IGN);
}

int die_of_signal() {
    std::fflush(stdout);
    std::signal(caught_signal, SIG_DFL);
    std::raise(caught_signal);
    return 128 + caught_signal;
}

}  // namespace pmc::cli
