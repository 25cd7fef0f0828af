// Finds a function's model by name, checks the number of arguments, and calls the model.
#include "oracle/libc/libc.hpp"

#include <algorithm>
#include <unordered_map>

#include "oracle/libc/call.hpp"
#include "support/text/text.hpp"

namespace pmc::oracle {
namespace {

/// The fixed cost of a libc call. It takes the oracle about as long as this many rules.
constexpr std::uint64_t fuel_for_a_call = 30;

bool is_file_function(const LibcFunction& function) {
    return std::ranges::find(file_functions(), function.name, &LibcFunction::name) !=
           file_functions().end();
}

}  // namespace

const LibcFunction* find_libc_function(std::string_view name) {
    static const auto by_name = [] {
        std::unordered_map<std::string_view, const LibcFunction*> all;
        for (const auto table : {printing_functions(), scanning_functions(), file_functions(),
                                 string_functions(), sorting_functions(), utility_functions()}) {
            for (const LibcFunction& function : table) all.emplace(function.name, &function);
        }
        return all;
    }();
    const auto found = by_name.find(name);
    return found != by_name.end() ? found->second : nullptr;
}

Libc::Libc(Run& run) : run_(run), state_(std::make_unique<LibcState>(run)) {}

Libc::~Libc() = default;

void Libc::open_standard_streams() {
    for (std::uint32_t index = 0; index < 3; ++index) {
        run_.memory.store(run_.code.stream_variable(index), word_bytes,
                          state_->streams.standard(index).address);
    }
}

Value Libc::make_argument_vector() {
    const std::vector<std::string>& words = run_.options.invocation.arguments;
    const Value vector =
        run_.memory.allocate({.name = "argv"}, (words.size() + 2) * word_bytes, Value{});
    for (std::size_t index = 0; index <= words.size(); ++index) {
        const std::string& word = index == 0 ? run_.options.program_name : words[index - 1];
        run_.memory.store(vector.moved(index * word_bytes), word_bytes,
                          run_.memory.allocate_text({.name = "argv[i]"}, word));
    }
    return vector;
}

Value Libc::call(const Callee& callee, std::span<const Value> arguments) {
    LibcCall call(run_, *state_, callee.name, arguments);
    if (callee.model == nullptr) call.unsupported("is a function that the oracle does not model");
    const LibcFunction& function = *callee.model;
    if (!function.takes(arguments.size())) {
        call.undefined(std::string("takes ") + (function.arity == variadic ? "at least " : "") +
                       counted(function.parameters, "argument") + ", and is called with " +
                       std::to_string(arguments.size()));
    }
    run_.counter.burn_fuel(fuel_for_a_call);
    if (run_.callback && is_file_function(function)) run_.note_side_effect();
    return function.model(call);
}

void Libc::report(std::string_view text) { state_->streams.report(text); }

Invocation Libc::finish() { return state_->streams.finish(); }

}  // namespace pmc::oracle
