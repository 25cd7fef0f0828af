#include "gen/random/names.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "syntax/predefined.hpp"

namespace pmc::gen {
namespace {

using NameList = std::initializer_list<std::string_view>;

const NameList assembler_names{"rax", "rip",  "rsp",  "rbp",  "eax",  "al",
                               "r8",  "xmm0", "st",   "mov",  "ret",  "call",
                               "jmp", "ptr",  "byte", "text", "data", "offset"};

// The C library never calls these itself, so a program that defines one breaks nothing else.
const NameList library_names{"abs",  "atoll", "isalpha", "rand", "write", "read", "time",
                             "open", "dup",   "sleep",   "wait", "getc",  "kill", "toupper"};

const NameList other_names{"L0",      "L1",        "L2",      "LC0",       "label1", "label_1",
                           "loop",    "end",       "done",    "str0",      "str_0",  "string1",
                           "tmp",     "_x",        "x_",      "Main",      "main0",  "mainly",
                           "integer", "iff",       "format",  "return0",   "trying", "dot",
                           "argv0",   "exception", "handler", "e10",       "x1F",    "asm_",
                           "nil",     "brk_",      "cnt",     "Exception", "Error"};

// A compiler might add these to a function's name to make a label.
const NameList label_suffixes{"0", "1", "2", "_0", "_1", "_2", "_end", "_ret", "_return", "_"};

bool among(const NameList& names, std::string_view name) {
    return std::find(names.begin(), names.end(), name) != names.end();
}

std::string numbered(char initial, int number) {
    std::array<char, 12> text{initial};
    return {text.data(), std::to_chars(text.data() + 1, text.data() + text.size(), number).ptr};
}

}  // namespace

NameClass classify_name(std::string_view name) {
    if (among(assembler_names, name)) return NameClass::Assembler;
    if (among(other_names, name)) return NameClass::Other;
    if (name[0] != '_' && name.find_first_not_of("0123456789", 1) == std::string_view::npos) {
        return NameClass::Plain;
    }
    if (syntax::library_result(name)) return NameClass::Library;
    const auto constants = syntax::predefined_constants();
    const bool predefined =
        name == "stdin" || name == "stdout" || name == "stderr" ||
        std::any_of(constants.begin(), constants.end(),
                    [&](const auto& constant) { return constant.name == name; });
    return predefined ? NameClass::Predefined : NameClass::Other;
}

std::string Names::odd(Random& random, Role role) {
    const std::size_t choice = random.below(20);
    if (choice < 5) return std::string(random.pick(assembler_names));
    if (choice < 10) return std::string(random.pick(library_names));
    if (choice < 15) return std::string(random.pick(other_names));
    if (choice < 16) {
        const std::string stem(random.one_of<std::size_t>({33, 70, 300}), 'n');
        return stem + random.between('a', 'c');
    }
    std::string name = random.pick(functions_);
    if (role != Role::Exception) name += random.pick(label_suffixes);
    return name;
}

std::string Names::fresh(Random& random, const Policy& policy, Role role) {
    constexpr std::array<char, 4> initials{'v', 'g', 'f', 'E'};
    // Exceptions have a name space of their own.
    std::vector<std::string>& taken = role == Role::Exception ? exceptions_ : taken_;
    std::string name;
    // Numbered names differ from each other, so only an odd name can be taken or take one.
    const auto is_taken = [&](bool is_odd) {
        return (is_odd || has_numbered_odd_name_) && std::ranges::find(taken, name) != taken.end();
    };
    bool is_odd = false;
    do {
        is_odd = random.percent(policy.odd_name);
        name = is_odd ? odd(random, role)
                      : numbered(initials[static_cast<std::size_t>(role)], ++count_);
        if (policy.odd_name == 0) return name;
    } while (is_taken(is_odd) ||
             (!policy.avoided.empty() && policy.avoids_name(role, classify_name(name))));
    if (is_odd && name.find_first_not_of("0123456789", 1) == std::string::npos)
        has_numbered_odd_name_ = true;
    taken.push_back(name);
    if (role == Role::Function) functions_.push_back(name);
    return name;
}

}  // namespace pmc::gen
