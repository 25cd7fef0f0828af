// What the functions of one C file share: strings, library names and the runtime.
//
// Every name from the program gets a prefix: `f_` for a function, `g_` for a global, `v3_` for the
// local in slot 3, and `lib_` for the C library. The runtime's names have none of these.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "syntax/predefined.hpp"
#include "syntax/tree.hpp"

namespace pmc::backends::c {

class Unit {
  public:
    explicit Unit(const syntax::Program& program);

    [[nodiscard]] const syntax::Program& program() const { return program_; }
    [[nodiscard]] const std::vector<const syntax::Function*>& functions() const {
        return functions_;
    }
    /// An upper bound on the arguments of any call and the parameters of any function.
    [[nodiscard]] std::size_t most_arguments() const { return most_arguments_; }
    [[nodiscard]] bool has_variadics() const { return has_variadics_; }

    // These three return C expressions of type `word`.
    std::string string(std::string_view bytes);
    std::string exception(std::string_view name);
    std::string library_value(std::string_view name);

    /// Returns a C expression through which the library function can be called.
    std::string library_function(std::string_view name);

    /// Returns the C text that precedes the functions. Call this after they have been translated.
    [[nodiscard]] std::string preamble() const;

  private:
    const syntax::Program& program_;
    std::vector<const syntax::Function*> functions_;
    std::size_t most_arguments_ = 2;
    bool has_variadics_ = false;

    std::string strings_;
    std::size_t string_bytes_ = 0;
    std::map<std::string_view, std::string> exceptions_;
    std::set<std::string_view> library_;
    std::set<std::string_view> library_values_;
};

std::string word_literal(std::uint64_t value);

/// Returns a C expression that extends a library function's raw result to a word.
std::string widened(std::string_view function, const std::string& result);

/// The value of a constant expression. Throws Rejection if it has none.
std::uint64_t constant_value(const syntax::Program& program, const syntax::Expr& source);

}  // namespace pmc::backends::c
