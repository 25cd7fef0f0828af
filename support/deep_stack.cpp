#include "support/deep_stack.hpp"

#include <pthread.h>

#include <cstddef>
#include <exception>
#include <vector>

#include "support/error.hpp"

namespace pmc {
namespace {

// A large stack costs only address space, because pages are committed as they are touched.
constexpr std::size_t largest_stack = std::size_t{1} << 30;
constexpr std::size_t smallest_stack = std::size_t{64} << 20;
constexpr std::size_t stack_reserve = std::size_t{16} << 20;

thread_local const char* stack_floor = nullptr;

struct DeepThread {
    const std::function<void()>* task = nullptr;
    std::size_t stack_size = largest_stack;
    pthread_t handle{};
    bool started = false;
    std::exception_ptr failure;
};

void* run_task(void* argument) {
    auto& thread = *static_cast<DeepThread*>(argument);
    stack_floor =
        static_cast<const char*>(__builtin_frame_address(0)) - (thread.stack_size - stack_reserve);
    try {
        (*thread.task)();
    } catch (...) {
        thread.failure = std::current_exception();
    }
    return nullptr;
}

// Uses pthreads because std::thread cannot set a stack's size. If the stack cannot be allocated, as
// under `ulimit -v`, the size is halved until the thread starts.
void start(DeepThread& thread) {
    for (; thread.stack_size >= smallest_stack; thread.stack_size /= 2) {
        pthread_attr_t attributes;
        pthread_attr_init(&attributes);
        pthread_attr_setstacksize(&attributes, thread.stack_size);
        thread.started = pthread_create(&thread.handle, &attributes, run_task, &thread) == 0;
        pthread_attr_destroy(&attributes);
        if (thread.started) return;
    }
    thread.failure = std::make_exception_ptr(
        UserError("cannot start a thread: the limit on memory or processes is too low"));
}

}  // namespace

void in_parallel(std::span<const std::function<void()>> tasks) {
    std::vector<DeepThread> threads(tasks.size());
    for (std::size_t index = 0; index < tasks.size(); ++index) {
        threads[index].task = &tasks[index];
        start(threads[index]);
    }
    for (const DeepThread& thread : threads) {
        if (thread.started) pthread_join(thread.handle, nullptr);
    }
    for (const DeepThread& thread : threads) {
        if (thread.failure) std::rethrow_exception(thread.failure);
    }
}

void on_deep_stack(const std::function<void()>& work) {
    if (stack_floor != nullptr) {
        work();
    } else {
        in_parallel({&work, 1});
    }
}

const void* deep_stack_floor() { return stack_floor; }

}  // namespace pmc
