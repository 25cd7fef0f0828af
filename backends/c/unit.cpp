#include "backends/c/unit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "backends/common.hpp"
#include "syntax/walk.hpp"

namespace pmc::backends::c {
namespace {

constexpr std::string_view declarations = R"c(#include <setjmp.h>
#include <stdarg.h>

/* Arithmetic is unsigned, so it wraps. */
typedef unsigned long word;
typedef long sword;
typedef word (*function)(word, ...);

/* A word at any address, of any object. */
struct __attribute__((packed, may_alias)) cell { word value; };
#define AT(address) (((volatile struct cell*)(address))->value)

/* A call through a volatile pointer is never folded, and says nothing about its result. */
#define LIBRARY(name) \
    extern word real_##name(word, ...) __asm__(#name); \
    static function volatile lib_##name = real_##name;

#ifdef __TINYC__
#define PER_THREAD static
#else
#define PER_THREAD static __thread
#endif

extern volatile word stream0 __asm__("stdin");
extern volatile word stream1 __asm__("stdout");
extern volatile word stream2 __asm__("stderr");

struct handler { struct handler* volatile previous; jmp_buf landing; };
PER_THREAD struct handler* volatile handlers;
PER_THREAD volatile word thrown_name, thrown_value;
/* Set before each call that may reach a variadic function. */
PER_THREAD volatile word argument_count;
enum way { COMPLETED, THROWING, RETURNING };

)c";

constexpr std::string_view routines = R"c(
/* The optimiser cannot tell which object the result points into. */
static word address_of(const volatile void* object) {
    volatile word address = (word)object;
    return address;
}

static sword divisor(word left, word right) {
    if (right == 0 || (left == 1UL << 63 && right == -1UL)) {
        lib_raise(8 /* SIGFPE */);
        lib_abort(0);
        return 1;
    }
    return (sword)right;
}
static word divide(word left, word right) { return (word)((sword)left / divisor(left, right)); }
static word modulo(word left, word right) { return (word)((sword)left % divisor(left, right)); }

static word shift_right(word left, word right) {
    return left >> 63 ? ~(~left >> (right & 63)) : left >> (right & 63);
}

static void throw_exception(word name, word value) {
    struct handler* innermost = handlers;
    if (innermost) {
        handlers = innermost->previous;
        thrown_name = name;
        thrown_value = value;
        longjmp(innermost->landing, 1);
    }
    lib_fflush(stream1);
    if (value - (word)strings < sizeof strings) {
        lib_fprintf(stream2, "Unhandled exception %s(\"%s\")\n", (char*)name, (char*)value);
    } else {
        lib_fprintf(stream2, "Unhandled exception %s(%d)\n", (char*)name, (int)value);
    }
    lib_exit(UNCAUGHT_STATUS);
}

)c";

}  // namespace

Unit::Unit(const syntax::Program& program)
    : program_(program),
      functions_(program.functions()),
      library_{"abort", "exit", "fflush", "fprintf", "raise"} {
    for (const syntax::Function* function : functions_) {
        has_variadics_ = has_variadics_ || function->arity == syntax::Function::Arity::Variadic;
        most_arguments_ = std::max(most_arguments_, function->parameters.size());
    }
    syntax::walk(program, [&](const syntax::Expr& source) {
        if (const auto* call = source.as<syntax::Call>()) {
            most_arguments_ = std::max(most_arguments_, call->arguments.size());
        }
    });
}

// All strings lie in one array, so a load that runs past the end of one stays inside an object.
std::string Unit::string(std::string_view bytes) {
    const std::size_t offset = string_bytes_;
    strings_ += "    " + literal(std::string(bytes) + '\0') + "\n";
    string_bytes_ += bytes.size() + 1;
    return fmt::format("((word)strings + {})", offset);
}

std::string Unit::exception(std::string_view name) {
    const auto [entry, is_new] = exceptions_.try_emplace(name);
    if (is_new) entry->second = string(name);
    return entry->second;
}

std::string Unit::library_function(std::string_view name) {
    library_.insert(name);
    return fmt::format("lib_{}", name);
}

std::string Unit::library_value(std::string_view name) {
    library_values_.insert(name);
    return "(word)" + library_function(name);
}

std::string Unit::preamble() const {
    std::string text(declarations);
    text += fmt::format("#define UNCAUGHT_STATUS {}\n", uncaught_status);
    for (const std::string_view name : library_) text += fmt::format("LIBRARY({})\n", name);
    text += fmt::format("\nstatic const char strings[{} + sizeof(word)] =\n{}    \"\";\n",
                        string_bytes_, strings_);
    text += routines;

    text += "/* The result of a call through a variable, which may hold a library function. */\n";
    text += "static word widen(word callee, word result) {\n";
    for (const std::string_view name : library_values_) {
        text += fmt::format("    if (callee == (word)lib_{}) return {};\n", name,
                            widened(name, "result"));
    }
    return text + "    return result;\n}\n\n";
}

std::string word_literal(std::uint64_t value) { return std::to_string(value) + "UL"; }

std::string widened(std::string_view function, const std::string& result) {
    using enum syntax::ResultType;
    switch (syntax::library_result(function).value_or(Int)) {
    case Int: return "(word)(sword)(int)" + result;
    case Unsigned: return "(word)(unsigned)" + result;
    case Void: return "(" + result + ", 0UL)";
    case Word: break;
    }
    return result;
}

}  // namespace pmc::backends::c
