// Keeps a program that is built against a new glibc to the symbols that glibc 2.31 has.
//
// The linker binds each call to the newest version of its symbol, which an older glibc lacks. A
// hidden definition here takes the call instead, also from the static libraries. ci/check-install
// fails if a newer symbol gets through. Add it to this file then.
//
// This file includes none of the headers that declare these functions.

#include <sys/syscall.h>

#include <cerrno>
#include <cstddef>
#include <cstdint>

// These got a new version when they moved into libc.so, and kept the old one for the same code.
asm(R"(
    .macro use_version version, names:vararg
    .irp name, \names
    .symver old_\name, \name@\version
    .pushsection .text.\name, "ax", @progbits
    .globl \name
    .hidden \name
\name:
    jmp old_\name@PLT
    .popsection
    .endr
    .endm

    use_version GLIBC_2.2.5, dlopen, dlsym
    use_version GLIBC_2.3.3, dladdr1
    use_version GLIBC_2.2.5, pthread_create, pthread_join, pthread_detach, pthread_once
    use_version GLIBC_2.2.5, pthread_attr_setstacksize, pthread_mutex_trylock
    use_version GLIBC_2.2.5, pthread_key_create, pthread_key_delete, __pthread_key_create
    use_version GLIBC_2.2.5, pthread_getspecific, pthread_setspecific
    use_version GLIBC_2.2.5, pthread_rwlock_rdlock, pthread_rwlock_wrlock, pthread_rwlock_unlock
    use_version GLIBC_2.12, pthread_setname_np
    use_version GLIBC_2.30, pthread_cond_clockwait

    .symver old_libc_start_main, __libc_start_main@GLIBC_2.2.5
)");

// NOLINTBEGIN(readability-identifier-naming)
#pragma GCC visibility push(default)
extern "C" {
using Main = int(int, char**, char**);
using Constructor = void(int, char**, char**);

int old_libc_start_main(Main*, int, char**, Constructor*, void (*)(), void (*)(), void*);
long syscall(long number, ...);
}
#pragma GCC visibility pop

#pragma GCC visibility push(hidden)
extern "C" {

extern Constructor* __init_array_start[];
extern Constructor* __init_array_end[];

/// Before glibc 2.34, a program had to run its own constructors.
int __libc_start_main(Main* main, int count, char** words, Constructor* /*initialise*/,
                      void (*finish)(), void (*finish_loader)(), void* stack_end) {
    Constructor* const construct_all = [](int argc, char** argv, char** environment) {
        for (Constructor** next = __init_array_start; next != &__init_array_end[0]; ++next)
            (*next)(argc, argv, environment);
    };
    return old_libc_start_main(main, count, words, construct_all, finish, finish_loader, stack_end);
}

/// Zero is always safe: the C++ library then uses atomic operations.
char __libc_single_threaded = 0;

void arc4random_buf(char* buffer, std::size_t size) {
    while (size > 0) {
        const long count = syscall(SYS_getrandom, buffer, size, 0);
        if (count < 0 && errno != EINTR) __builtin_trap();
        if (count < 0) continue;
        buffer += count;
        size -= static_cast<std::size_t>(count);
    }
}

std::uint32_t arc4random() {
    std::uint32_t bits = 0;
    arc4random_buf(reinterpret_cast<char*>(&bits), sizeof bits);
    return bits;
}

// On x86-64, the kernel's `struct stat` is that of glibc.
int stat(const char* path, void* status) {
    return static_cast<int>(syscall(SYS_stat, path, status));
}
int lstat(const char* path, void* status) {
    return static_cast<int>(syscall(SYS_lstat, path, status));
}
int fstat(int file, void* status) { return static_cast<int>(syscall(SYS_fstat, file, status)); }
int fstatat(int folder, const char* path, void* status, int flags) {
    return static_cast<int>(syscall(SYS_newfstatat, folder, path, status, flags));
}
[[gnu::alias("stat")]] int stat64(const char*, void*);
[[gnu::alias("lstat")]] int lstat64(const char*, void*);
[[gnu::alias("fstat")]] int fstat64(int, void*);
[[gnu::alias("fstatat")]] int fstatat64(int, const char*, void*, int);

int mknod(const char* path, unsigned mode, unsigned long device) {
    return static_cast<int>(syscall(SYS_mknod, path, mode, device));
}
}
#pragma GCC visibility pop
// NOLINTEND(readability-identifier-naming)
