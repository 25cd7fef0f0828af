#include "languages/c0/oracle/library.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <limits>

#include "languages/c0/syntax/library.hpp"
#include "languages/common/oracle/recorder.hpp"

namespace pmc::languages::c0 {

namespace {

/// One call of a library function. The arguments have the names that `default_header` gives them.
struct LibraryCall {
    std::span<const Value> arguments;
    Span span;
    std::string& printed;

    [[nodiscard]] std::int32_t n() const { return arguments[0].bits; }
    [[nodiscard]] float x() const { return std::bit_cast<float>(arguments[0].bits); }
    [[nodiscard]] float y() const { return std::bit_cast<float>(arguments[1].bits); }
    [[nodiscard]] std::int32_t print(const std::string& line) const {
        constexpr std::size_t most_kept = 1 << 26;
        if (printed.size() > most_kept)
            throw Stuck{Outcome::Limit, {"it prints more than 64 MiB", span}};
        printed += line;
        return 0;
    }
};

template <typename Operation>
std::int32_t arithmetic(const LibraryCall& call) {
    if (std::isnan(call.x()) && std::isnan(call.y()) &&
        std::bit_cast<std::int32_t>(call.x()) != std::bit_cast<std::int32_t>(call.y()))
        throw Stuck{Outcome::Unsupported, {"of two NaNs, the library may give either", call.span}};
    return std::bit_cast<std::int32_t>(Operation()(call.x(), call.y()));
}

/// Converts a float to an int. A float that is out of range gives the least int, as on x86-64.
std::int32_t truncated(const LibraryCall& call) {
    return std::abs(call.x()) < 0x1p31F ? static_cast<std::int32_t>(call.x())
                                        : std::numeric_limits<std::int32_t>::min();
}

struct Model {
    std::string_view name;

    std::int32_t (*run)(const LibraryCall&);
};

constexpr auto models = std::to_array<Model>({
    {"fadd", arithmetic<std::plus<>>},
    {"fsub", arithmetic<std::minus<>>},
    {"fmul", arithmetic<std::multiplies<>>},
    {"fdiv", arithmetic<std::divides<>>},
    {"fless", [](const LibraryCall& call) { return call.x() < call.y() ? 1 : 0; }},
    {"itof",
     [](const LibraryCall& call) {
         return std::bit_cast<std::int32_t>(static_cast<float>(call.n()));
     }},
    {"ftoi", truncated},
    {"print_fpt",
     [](const LibraryCall& call) { return call.print(fmt::format("{:g}\n", call.x())); }},
    {"print_int",
     [](const LibraryCall& call) { return call.print(fmt::format("{}\n", call.n())); }},
    {"print_hex",
     [](const LibraryCall& call) {
         return call.print(fmt::format("0x{:08X}\n", static_cast<std::uint32_t>(call.n())));
     }},
});

}  // namespace

Value call_library(const Function& function, std::span<const Value> arguments, Span span,
                   std::string& printed) {
    if (!is_in_library(function) || arguments.size() != function.parameter_types.size())
        throw Stuck{
            Outcome::Unsupported,
            {fmt::format("'{}' is external, and not in the default library", function.name), span}};
    const auto* const model = std::ranges::find(models, function.name, &Model::name);
    return {function.result, model->run({arguments, span, printed})};
}

}  // namespace pmc::languages::c0
