#include "languages/c0/syntax/library.hpp"

#include <algorithm>
#include <array>

namespace pmc::languages::c0 {

const std::string_view default_header = R"(typedef int fpt;
fpt fadd(fpt x, fpt y);
fpt fsub(fpt x, fpt y);
fpt fmul(fpt x, fpt y);
fpt fdiv(fpt x, fpt y);
bool fless(fpt x, fpt y);
fpt itof(int n);
int ftoi(fpt x);
void print_fpt(fpt x);
void print_int(int n);
void print_hex(int n);
)";

namespace {

/// Every parameter is an int.
struct LibrarySignature {
    std::string_view name;
    Type result;
    std::size_t parameters;
};

constexpr auto library_signatures = std::to_array<LibrarySignature>({
    {"fadd", Type::Int, 2},
    {"fsub", Type::Int, 2},
    {"fmul", Type::Int, 2},
    {"fdiv", Type::Int, 2},
    {"fless", Type::Bool, 2},
    {"itof", Type::Int, 1},
    {"ftoi", Type::Int, 1},
    {"print_fpt", Type::Void, 1},
    {"print_int", Type::Void, 1},
    {"print_hex", Type::Void, 1},
});

}  // namespace

bool is_library_name(std::string_view name) {
    return name == "fpt" ||
           std::ranges::count(library_signatures, name, &LibrarySignature::name) > 0;
}

bool is_in_library(const Function& function) {
    const auto* const found =
        std::ranges::find(library_signatures, function.name, &LibrarySignature::name);
    return found != library_signatures.end() && found->result == function.result &&
           function.parameter_types == std::vector(found->parameters, Type::Int);
}

}  // namespace pmc::languages::c0
