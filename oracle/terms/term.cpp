#include "oracle/terms/term.hpp"

#include "oracle/libc/libc.hpp"
#include "oracle/memory/memory.hpp"
#include "oracle/terms/shape.hpp"

namespace pmc::oracle {
namespace {

constexpr std::size_t first_arena_bytes = std::size_t{48} << 10;
constexpr std::size_t terms_in_an_array = 32;

}  // namespace

Code::Code(const syntax::Program& program, Memory& memory)
    : program_(program), memory_(memory), arena_(first_arena_bytes) {
    exception_number("AssertionFailure");
    exception_number(syntax::wildcard);
    for (const syntax::Item& item : program.items) {
        if (const auto* function = std::get_if<syntax::Function>(&item)) {
            add_callee(function->name, function);
            continue;
        }
        for (const auto& declarator : std::get<syntax::Declaration>(item).declarators) {
            const Origin origin{.kind = Storage::Global,
                                .index = static_cast<std::uint32_t>(globals_.size()),
                                .name = declarator.name.text,
                                .span = declarator.span};
            globals_.push_back(memory.allocate(origin, word_bytes, Value{}));
        }
    }
    for (const std::string_view name : {"stdin", "stdout", "stderr"}) {
        streams_.push_back(
            memory.allocate({.kind = Storage::Predefined, .name = name}, word_bytes));
    }
}

void Code::add_spare_terms() {
    spare_terms_ = term_arrays_.emplace_back(make_array<Term>(terms_in_an_array));
}

void Code::assign_shapes() {
    for (; shaped_count_ < term_count_; ++shaped_count_) {
        Term& term =
            term_arrays_[shaped_count_ / terms_in_an_array][shaped_count_ % terms_in_an_array];
        term.shape = shape_of(term);
    }
}

Callee& Code::add_callee(std::string_view name, const syntax::Function* function) {
    Callee& callee = make_array<Callee>(1).front();
    callee.name = name;
    callee.function = function;
    callee.address = memory_.allocate_opaque(
        {.kind = function != nullptr ? Storage::Function : Storage::LibcFunction,
         .index = static_cast<std::uint32_t>(callees_.size()),
         .name = name,
         .span = function != nullptr ? function->span : Span{}});
    callees_.push_back(&callee);
    return callee;
}

const Callee* Code::find_function(std::string_view name) const {
    for (const Callee* callee : callees_) {
        if (callee->function != nullptr && callee->name == name) return callee;
    }
    return nullptr;
}

Callee& Code::libc_function(std::string_view name) {
    Callee*& callee = libc_functions_[name];
    if (callee == nullptr) {
        callee = &add_callee(name, nullptr);
        callee->model = find_libc_function(name);
    }
    return *callee;
}

std::uint32_t Code::exception_number(std::string_view name) {
    const auto [entry, is_new] =
        exception_numbers_.try_emplace(name, static_cast<std::uint32_t>(exception_names_.size()));
    if (is_new) exception_names_.push_back(name);
    return entry->second;
}

}  // namespace pmc::oracle
