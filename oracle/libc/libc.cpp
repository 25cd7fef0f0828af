#include "oracle/libc/libc.hpp"

#include <algorithm>
#include <unordered_map>

#include "oracle/libc/request.hpp"
#include "support/text/text.hpp"

namespace pmc::oracle {
namespace {

/// About what a call costs the oracle, in rules, before it touches any byte.
constexpr std::uint64_t fuel_for_a_call = 30;

bool is_file_function(const LibraryFunction& function) {
    return std::ranges::find(file_functions(), function.name, &LibraryFunction::name) !=
           file_functions().end();
}

}  // namespace

const LibraryFunction* find_library_function(std::string_view name) {
    static const auto by_name = [] {
        std::unordered_map<std::string_view, const LibraryFunction*> all;
        for (const auto table : {printing_functions(), scanning_functions(), file_functions(),
                                 string_functions(), sorting_functions(), utility_functions()}) {
            for (const LibraryFunction& function : table) all.emplace(function.name, &function);
        }
        return all;
    }();
    const auto found = by_name.find(name);
    return found != by_name.end() ? found->second : nullptr;
}

Library::Library(Run& run) : run_(run), state_(std::make_unique<LibraryState>(run)) {}

Library::~Library() = default;

void Library::open_standard_streams() {
    for (std::uint32_t index = 0; index < 3; ++index) {
        run_.memory.store(run_.code.stream_variable(index), word_bytes,
                          state_->streams.standard(index).address);
    }
}

Value Library::make_argument_vector() {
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

Value Library::call(const Callee& callee, std::span<const Value> arguments) {
    Request request(run_, *state_, callee.name, arguments);
    if (callee.model == nullptr)
        request.unsupported("is a function that the oracle does not model");
    const LibraryFunction& function = *callee.model;
    if (!function.takes(arguments.size())) {
        request.undefined(std::string("takes ") + (function.arity == variadic ? "at least " : "") +
                          counted(function.parameters, "argument") + ", and is called with " +
                          std::to_string(arguments.size()));
    }
    run_.tally.burn(fuel_for_a_call);
    if (run_.callback && is_file_function(function)) run_.note_side_effect();
    return function.model(request);
}

void Library::report(std::string_view text) { state_->streams.report(text); }

Invocation Library::finish() { return state_->streams.finish(); }

}  // namespace pmc::oracle
