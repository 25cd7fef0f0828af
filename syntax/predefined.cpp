// Tables of the predefined constants and of common library functions. Any other name is looked up
// in the host's libc with `dlsym`.
#include "syntax/predefined.hpp"

#include <dlfcn.h>
#include <elf.h>
#include <gnu/lib-names.h>
#include <link.h>

#include <array>
#include <string>
#include <unordered_map>

#include "support/text/text.hpp"

namespace pmc::syntax {
namespace {

// The numbers are those of Linux on x86-64, wherever pmc itself was built.
// clang-format off
constexpr auto constants = std::to_array<Constant>({
    {"NULL", 0}, {"EOF", -1}, {"true", 1}, {"false", 0}, {"RAND_MAX", 2147483647},
    {"QSIZE", 8}, {"DSIZE", 4}, {"WSIZE", 2}, {"BSIZE", 1},
    {"QUAD", -1}, {"DOUBLE", 0xFFFFFFFF}, {"WORD", 0xFFFF}, {"BYTE", 0xFF},
    {"SIGINT", 2}, {"SIGILL", 4}, {"SIGABRT", 6}, {"SIGFPE", 8}, {"SIGSEGV", 11}, {"SIGALRM", 14},
    {"SIGTERM", 15}, {"SIG_DFL", 0}, {"SIG_IGN", 1},
    {"O_RDONLY", 0}, {"O_WRONLY", 1}, {"O_RDWR", 2}, {"O_CREAT", 64}, {"O_TRUNC", 512},
    {"O_APPEND", 1024}, {"SEEK_CUR", 1}, {"SEEK_END", 2},
    {"STDIN_FILENO", 0}, {"STDOUT_FILENO", 1}, {"STDERR_FILENO", 2}, {"R_OK", 4},

    {"SIGHUP", 1, false}, {"SIGQUIT", 3, false}, {"SIGTRAP", 5, false}, {"SIGBUS", 7, false},
    {"SIGKILL", 9, false}, {"SIGUSR1", 10, false}, {"SIGUSR2", 12, false}, {"SIGPIPE", 13, false},
    {"SIGCHLD", 17, false}, {"SIGCONT", 18, false}, {"SIGSTOP", 19, false}, {"SIGTSTP", 20, false},
    {"SIGTTIN", 21, false}, {"SIGTTOU", 22, false}, {"SIGURG", 23, false}, {"SIGXCPU", 24, false},
    {"SIGXFSZ", 25, false}, {"SIGVTALRM", 26, false}, {"SIGPROF", 27, false},
    {"SIGWINCH", 28, false}, {"SIGIO", 29, false}, {"SIGSYS", 31, false}, {"SIG_ERR", -1, false},
    {"O_EXCL", 128, false}, {"O_NOCTTY", 256, false}, {"O_NONBLOCK", 2048, false},
    {"O_DIRECTORY", 65536, false}, {"O_CLOEXEC", 524288, false}, {"SEEK_SET", 0, false},
    {"F_OK", 0, false}, {"X_OK", 1, false}, {"W_OK", 2, false},
});
// clang-format on

struct ResultGroup {
    ResultType type;
    std::string_view names;
};

constexpr std::array<ResultGroup, 4> result_groups{{
    {ResultType::Int,
     "abs access atoi chdir close creat dprintf dup dup2 execl execle execlp execv execve execvp "
     "fclose feof ferror fflush fgetc fileno fork fprintf fputc fputs fscanf fseek getc getchar "
     "getpid getppid isalnum isalpha isascii isatty isblank iscntrl isdigit isgraph islower "
     "isprint ispunct isspace isupper isxdigit kill memcmp mkdir open pause pclose pipe printf "
     "pthread_create pthread_join putc putchar putenv puts raise rand remove rename rmdir scanf "
     "setenv setvbuf snprintf sprintf sscanf strcasecmp strcmp strcoll strncasecmp strncmp system "
     "tolower toupper ungetc unlink unsetenv usleep wait waitpid"},
    {ResultType::Unsigned, "alarm getegid geteuid getgid getuid sleep"},
    {ResultType::Word,
     "aligned_alloc atol atoll bsearch calloc clock ctime fdopen fgets fopen fread freopen ftell "
     "fwrite getcwd getdelim getenv getline getlogin gets gmtime labs llabs localtime lrand48 "
     "lseek malloc memccpy memchr memcpy memmem memmove mempcpy memrchr memset mmap mrand48 "
     "opendir popen pread pthread_self pwrite random read readdir readlink realloc reallocarray "
     "realpath sbrk setlocale signal stpcpy stpncpy strcasestr strcat strchr strchrnul strcpy "
     "strcspn strdup strerror strftime strlen strncat strncpy strndup strnlen strpbrk strrchr "
     "strsep strsignal strspn strstr strtok strtok_r strtol strtoll strtoul strtoull strxfrm "
     "syscall sysconf time tmpfile write"},
    {ResultType::Void,
     "_Exit _exit abort bzero clearerr exit free perror pthread_exit qsort rewind setbuf srand "
     "srandom"},
}};

enum class Export : std::uint8_t { Nothing, Function, Variable };

Export export_of_libc(std::string_view name) {
    static void* const handle = dlopen(LIBC_SO, RTLD_LAZY);
    void* const address = handle != nullptr ? dlsym(handle, std::string(name).c_str()) : nullptr;
    if (address == nullptr) return Export::Nothing;
    Dl_info info{};
    void* entry = nullptr;
    // A thread-local variable, such as `errno`, lies outside the library's image.
    if (dladdr1(address, &info, &entry, RTLD_DL_SYMENT) == 0) return Export::Variable;
    // An indirect function (IFUNC) has no symbol at its resolved address. A variable always has
    // one.
    const bool is_object =
        entry != nullptr && ELF64_ST_TYPE(static_cast<Elf64_Sym*>(entry)->st_info) == STT_OBJECT;
    return is_object ? Export::Variable : Export::Function;
}

}  // namespace

std::span<const Constant> predefined_constants() { return constants; }

std::optional<ResultType> library_result(std::string_view name) {
    static const auto results = [] {
        std::unordered_map<std::string_view, ResultType> table;
        for (const ResultGroup& group : result_groups) {
            for (const auto function : split(group.names, ' ')) table.emplace(function, group.type);
        }
        return table;
    }();
    const auto found = results.find(name);
    return found == results.end() ? std::nullopt : std::optional(found->second);
}

bool is_library_function(std::string_view name) {
    // `atexit` is linked statically, so the shared library does not show it.
    return library_result(name) || name == "atexit" || export_of_libc(name) == Export::Function;
}

bool is_library_variable(std::string_view name) {
    return !library_result(name) && export_of_libc(name) == Export::Variable;
}

}  // namespace pmc::syntax
