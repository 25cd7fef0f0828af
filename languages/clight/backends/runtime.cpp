// The C runtime of translated programs. Most of this file is C text, and the functions at the end
// put it together. A program without threads gets only the small helpers that it calls.
//
// A program with threads gets a test harness like that of the litmus tool. `locked_instructions`
// has the fence and the atomics. `thread_pool` pins threads to cores and starts them together, so
// that weak behaviours show often. `histogram_main` repeats the program and counts its outcomes.

#include "languages/clight/backends/runtime.hpp"

#include <fmt/format.h>

#include <array>

#include "languages/clight/limits.hpp"
#include "support/deep_stack.hpp"

namespace pmc::languages::clight {
namespace {

struct Helper {
    std::string_view name;
    std::string_view definition;
};

// A file gets only the helpers that it calls. A helper must not call another from the same list,
// since `with_helpers` makes only one pass.
constexpr auto common_helpers = std::to_array<Helper>({
    {"pmc_float", "static float pmc_float(float x) { volatile float kept = x; return kept; }\n"},
    {"pmc_double",
     "static double pmc_double(double x) { volatile double kept = x; return kept; }\n"},
    {"pmc_plain_add", R"c(static unsigned pmc_plain_add(volatile void *p, unsigned step) {
    unsigned old = *(volatile unsigned *)p;
    *(volatile unsigned *)p = old + step;
    return old;
}
)c"},
    {"pmc_plain_swap",
     R"c(static unsigned pmc_plain_swap(volatile void *p, unsigned expected, unsigned desired) {
    unsigned old = *(volatile unsigned *)p;
    if (old == expected) *(volatile unsigned *)p = desired;
    return old;
}
)c"},
    {"pmc_plain_swap_pointer",
     R"c(static void *pmc_plain_swap_pointer(volatile void *p, void *expected, void *desired) {
    void *old = *(void *volatile *)p;
    if (old == expected) *(void *volatile *)p = desired;
    return old;
}
)c"},
});

constexpr auto one_thread_helpers = std::to_array<Helper>({
    {"pmc_fence", "static void pmc_fence(void) {}\n"},
    {"pmc_add",
     "static unsigned pmc_add(volatile void *p, unsigned step) { return pmc_plain_add(p, step); "
     "}\n"},
    {"pmc_swap",
     "static unsigned pmc_swap(volatile void *p, unsigned e, unsigned d) { return "
     "pmc_plain_swap(p, e, d); }\n"},
    {"pmc_swap_pointer",
     "static void *pmc_swap_pointer(volatile void *p, void *e, void *d) { return "
     "pmc_plain_swap_pointer(p, e, d); }\n"},
});

constexpr Helper print_by_printf{"pmc_print", R"c(int printf(const char *, ...);
static int pmc_print(int n) { return printf("%d\n", n); }
)c"};

// `pmc_digits` takes a number that is negative or zero, since the least int cannot be negated.
constexpr Helper print_by_putchar{"pmc_print", R"c(int putchar(int c);
static int pmc_digits(int n) {
    if (n < -9) pmc_digits(n / 10);
    return putchar(48 - n % 10);
}
static int pmc_print(int n) {
    if (n < 0) putchar(45);
    pmc_digits(n < 0 ? n : -n);
    return putchar(10);
}
)c"};

constexpr std::string_view locked_instructions = R"c(
#define _GNU_SOURCE
#include <pthread.h>
#include <sched.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#define PMC_APART __attribute__((aligned(64)))

static void pmc_fence(void) { __asm__ volatile("mfence" : : : "memory"); }
static void pmc_evict(volatile void *p) { __asm__ volatile("clflush (%0)" : : "r"(p) : "memory"); }
static unsigned pmc_add(volatile void *p, unsigned step) {
    __asm__ volatile("lock; xaddl %0, (%1)" : "+r"(step) : "r"(p) : "memory", "cc");
    return step;
}
static unsigned pmc_swap(volatile void *p, unsigned old, unsigned desired) {
    __asm__ volatile("lock; cmpxchgl %2, (%1)" : "+a"(old) : "r"(p), "r"(desired) : "memory", "cc");
    return old;
}
static void *pmc_swap_pointer(volatile void *p, void *old, void *desired) {
    __asm__ volatile("lock; cmpxchgq %2, (%1)" : "+a"(old) : "r"(p), "r"(desired) : "memory", "cc");
    return old;
}
)c";

// The pool keeps its threads from one run to the next. It adds only delays to a run, so it cannot
// cause a behaviour that the semantics forbids.
constexpr std::string_view thread_pool = R"c(
static struct pmc_thread {
    void (*volatile start)(void *, void *);
    void *volatile function, *volatile argument;
    int exists;
    unsigned dice;
    jmp_buf out;
} pmc_threads[PMC_THREADS] PMC_APART;
static pthread_key_t pmc_self;
static unsigned pmc_cores, pmc_core[CPU_SETSIZE], pmc_order[PMC_THREADS];
static volatile unsigned pmc_spawned PMC_APART, pmc_running, pmc_busy, pmc_lines;
static volatile unsigned pmc_arrived PMC_APART;
static volatile unsigned pmc_expected PMC_APART, pmc_over, pmc_loose;
static volatile int pmc_log[PMC_LINES] PMC_APART;
static volatile char pmc_cold[PMC_THREADS][4][256] PMC_APART;
static double pmc_patience, pmc_began, pmc_late_from;

static double pmc_time(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}
static double pmc_now(void) { return pmc_time(CLOCK_MONOTONIC); }
/* Processor time decides, so that a busy machine makes no hang. That clock is slow to read. */
static int pmc_hangs(void) {
    if (pmc_now() < pmc_began + 1) return 0;
    if (pmc_late_from == 0) pmc_late_from = pmc_time(CLOCK_PROCESS_CPUTIME_ID);
    return pmc_time(CLOCK_PROCESS_CPUTIME_ID) > pmc_late_from + pmc_patience && pmc_now() > pmc_began + pmc_patience;
}
static unsigned pmc_below(unsigned count) {
    struct pmc_thread *self = pthread_getspecific(pmc_self);
    self->dice = self->dice * 1664525u + 1013904223u;
    return (self->dice >> 12) % count;
}
static void pmc_idle(unsigned turns) {
    volatile unsigned left = turns;
    while (left > 0) left = left - 1;
}
static void pmc_jitter(void) {
    if (pmc_below(4) == 0) sched_yield();
    else pmc_idle(pmc_below(128));
}
static void pmc_print(int n) {
    unsigned line = pmc_add(&pmc_lines, 1);
    if (line < PMC_LINES) pmc_log[line] = n;
}

/* As many threads as there are cores set off together. Their buffers start with writes that miss
   the cache, behind which the program's own must wait. */
static void pmc_gather(void) {
    struct pmc_thread *self = pthread_getspecific(pmc_self);
    volatile char (*cold)[256] = pmc_cold[self - pmc_threads];
    unsigned delay = pmc_below(1u << pmc_below(8)), misses = pmc_below(5), patience = 20000;
    unsigned line, goal;
    for (line = 0; line < misses; ++line) pmc_evict(cold[line]);
    goal = (pmc_add(&pmc_arrived, 1) / pmc_cores + 1) * pmc_cores;
    if (goal > pmc_expected) goal = pmc_expected;
    while (pmc_arrived < goal && --patience > 0) {}
    pmc_idle(delay);
    for (line = 0; line < misses; ++line) cold[line][0] = 1;
}
static void pmc_open(unsigned joins) {
    if (pmc_expected != 0 || pmc_spawned == 0) return;
    pmc_expected = pmc_spawned + joins;
    if (joins) pmc_gather();
}
/* Once the run is over, no thread leaves its stack while another may still write to it. */
static void pmc_turn(void) {
    struct pmc_thread *self = pthread_getspecific(pmc_self);
    pmc_open(0);
    if (self == pmc_threads && pmc_hangs()) pmc_over = 1;
    if (pmc_over) {
        pmc_add(&pmc_running, -1);
        while (pmc_running != 0) sched_yield();
        longjmp(self->out, 1);
    }
    sched_yield();
}
static void pmc_settle(struct pmc_thread *self) {
    cpu_set_t own;
    memset(&own, 0, sizeof own);
    CPU_SET(pmc_core[(self - pmc_threads) % pmc_cores], &own);
    sched_setaffinity(0, sizeof own, &own);
    self->dice = (unsigned)(self - pmc_threads) * 2654435761u;
    pthread_setspecific(pmc_self, self);
}
static void *pmc_work(void *given) {
    struct pmc_thread *volatile self = given;
    pmc_settle(self);
    for (;;) {
        while (!self->start || pmc_expected == 0) sched_yield();
        if (!setjmp(self->out)) {
            pmc_gather();
            self->start(self->function, self->argument);
            pmc_add(&pmc_running, -1);
        }
        self->start = 0;
        pmc_add(&pmc_busy, -1);
    }
    return 0;
}
static void pmc_spawn(void (*start)(void *, void *), void *function, void *argument) {
    struct pmc_thread *thread = &pmc_threads[1 + pmc_order[pmc_add(&pmc_spawned, 1)]];
    pmc_add(&pmc_running, 1);
    pmc_add(&pmc_busy, 1);
    thread->function = function;
    thread->argument = argument;
    thread->start = start;
    if (!thread->exists) {
        pthread_t id;
        pthread_attr_t attributes;
        thread->exists = 1;
        pthread_attr_init(&attributes);
        pthread_attr_setstacksize(&attributes, 32 << 20);
        while (pthread_create(&id, &attributes, pmc_work, thread) != 0) sched_yield();
    }
}
)c";

constexpr std::string_view histogram_main = R"c(
static struct pmc_behaviour { long times; int status; unsigned lines; int *log; } *pmc_seen;
static unsigned pmc_kinds, pmc_program;

/* A status of -1 is a hang. */
static struct pmc_behaviour pmc_run_once(void) {
    static struct pmc_behaviour run;
    unsigned left;
    for (left = 0; left < PMC_THREADS; ++left) pmc_order[left] = left;
    for (left = pmc_spawned; left > 1; --left) {
        unsigned chosen = pmc_below(left), last = pmc_order[left - 1];
        pmc_order[left - 1] = pmc_order[chosen];
        pmc_order[chosen] = last;
    }
    pmc_resets[pmc_program]();
    pmc_spawned = pmc_arrived = pmc_expected = pmc_over = pmc_lines = run.lines = 0;
    pmc_running = 1;
    pmc_loose = pmc_below(3) == 0;
    pmc_began = pmc_now();
    pmc_late_from = 0;
    run.status = -1;
    if (!setjmp(pmc_threads->out)) {
        run.status = pmc_mains[pmc_program]() & 255;
        pmc_open(0);
        if (pmc_loose) pmc_jitter();
        run.lines = pmc_add(&pmc_lines, PMC_LINES);
        if (run.lines > PMC_LINES) run.lines = PMC_LINES;
        pmc_over = 1;
        pmc_add(&pmc_running, -1);
    }
    while (pmc_busy != 0) sched_yield();
    return run;
}
static void pmc_count(struct pmc_behaviour run) {
    unsigned kind, size = run.lines * sizeof(int);
    for (kind = 0; kind < pmc_kinds; ++kind) {
        struct pmc_behaviour *seen = &pmc_seen[kind];
        if (seen->status != run.status || seen->lines != run.lines) continue;
        if (memcmp(seen->log, (void *)pmc_log, size) != 0) continue;
        ++seen->times;
        return;
    }
    run.times = 1;
    run.log = memcpy(malloc(size + 1), (void *)pmc_log, size);
    pmc_seen = realloc(pmc_seen, ++pmc_kinds * sizeof run);
    pmc_seen[kind] = run;
}
int main(int argc, char **argv) {
    const double never = 1e18, end = argc > 1 ? pmc_now() + (argc > 2 ? atof(argv[2]) : 10000) : never;
    long runs = argc > 1 ? atol(argv[1]) : 1;
    unsigned kind, line;
    int step, first = sched_getcpu();
    cpu_set_t usable;
    memset(&usable, 255, sizeof usable);
    sched_getaffinity(0, sizeof usable, &usable);
    for (step = CPU_SETSIZE; step < 2 * CPU_SETSIZE; ++step) {
        int core = (first + step) % CPU_SETSIZE;
        if (CPU_ISSET(core, &usable)) pmc_core[pmc_cores++] = core;
    }
    pmc_program = argc > 4 ? atoi(argv[4]) : 0;
    pthread_key_create(&pmc_self, 0);
    pmc_settle(pmc_threads);
    pmc_patience = argc > 3 ? atof(argv[3]) : argc > 1 ? 1000 : never;
    do pmc_count(pmc_run_once());
    while (--runs > 0 && pmc_now() < end);
    for (kind = 0; kind < pmc_kinds; ++kind) {
        const struct pmc_behaviour *seen = &pmc_seen[kind];
        if (argc > 1) printf(seen->status < 0 ? "%ld hang" : "%ld %d", seen->times, seen->status);
        for (line = 0; line < seen->lines; ++line) printf(argc > 1 ? " %d" : "%d\n", seen->log[line]);
        if (argc > 1) printf("\n");
    }
    return argc > 1 ? 0 : pmc_seen->status;
}
)c";

/// Puts the definition of each helper that `text` mentions before the text.
std::string with_helpers(std::span<const Helper> helpers, std::string text) {
    for (const Helper& helper : helpers) {
        if (has_word(text, helper.name)) text.insert(0, helper.definition);
    }
    return text;
}

std::string with_one_thread_runtime(std::string text, const CSubset& subset) {
    const Helper& print = subset.lacks(CSubset::Part::Printf) ? print_by_putchar : print_by_printf;
    text = with_helpers(one_thread_helpers, with_helpers({&print, 1}, std::move(text)));
    return subset.respelled(with_helpers(common_helpers, std::move(text)));
}

std::string translations(Units units, Translate translate, Entry entry = Entry::Called) {
    std::string text;
    on_deep_stack([&] {
        for (std::size_t index = 0; index < units.size(); ++index)
            text += translate(*units[index], fmt::format("p{}_", index), entry);
    });
    return text;
}

/// A table with one function of each program. It is volatile, so that a compiler does not inline
/// all the programs of a batch into one function.
std::string table_of(std::string_view result, std::string_view function, std::size_t count) {
    std::string entries;
    for (std::size_t index = 0; index < count; ++index)
        entries += fmt::format("p{}_{}, ", index, function);
    return fmt::format("static {} (*volatile pmc_{}s[])(void) = {{{}}};\n", result, function,
                       entries);
}

std::string dispatch_of(std::size_t count, const CSubset& subset) {
    if (!subset.lacks(CSubset::Part::FunctionTables))
        return table_of("int", "main", count) +
               "int pmc_run(int index) { return pmc_mains[index](); }\n";
    std::string text = "int pmc_run(int index) {\n";
    for (std::size_t index = 0; index < count; ++index)
        text += fmt::format("    if (index == {0}) return p{0}_main();\n", index);
    return text + "    return 0;\n}\n";
}

}  // namespace

std::string sequential_batch(Units units, Translate translate, const CSubset& subset) {
    return with_one_thread_runtime(
        translations(units, translate) + dispatch_of(units.size(), subset), subset);
}

std::string racing_batch(Units units, Translate translate, const CSubset& subset) {
    const std::string programs = subset.respelled(translations(units, translate));
    return fmt::format("#define PMC_THREADS {}\n#define PMC_LINES {}{}{}\n{}{}{}{}", most_threads,
                       most_printed, locked_instructions, thread_pool,
                       with_helpers(common_helpers, programs),
                       table_of("int", "main", units.size()),
                       table_of("void", "reset", units.size()), histogram_main);
}

std::string whole_file(const Unit& unit, Translate translate, const CSubset& subset) {
    const Unit* const only = &unit;
    if (unit.has_threads) return racing_batch({&only, 1}, translate, subset);
    return with_one_thread_runtime(translations({&only, 1}, translate, Entry::Main), subset);
}

}  // namespace pmc::languages::clight
