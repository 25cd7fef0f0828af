// The part of the translation of IMP and While to ±C that keeps and prints the store. It writes the
// base dialect, so that any ±C compiler can compile the result.
#pragma once

#include <string>

#include "languages/imp_while/program.hpp"

namespace pmc::languages::imp_while {

/// The status with which a translated program reports `Err`.
inline constexpr int error_status = 111;

class StoreTranslator {
  public:
    explicit StoreTranslator(const StoreProgram& program);
    virtual ~StoreTranslator() = default;

  protected:
    [[nodiscard]] virtual std::string literal(const Integer& value) const;
    /// Returns code that prints one variable if it is bound.
    [[nodiscard]] virtual std::string report(std::size_t slot) const;

    [[nodiscard]] std::string value_of(std::size_t slot) const { return "v_" + names_[slot]; }
    [[nodiscard]] std::string is_bound(std::size_t slot) const { return "bound_" + names_[slot]; }
    [[nodiscard]] std::string stored(std::size_t slot, const std::string& value) const;
    [[nodiscard]] std::string printed(std::size_t slot) const;
    [[nodiscard]] std::string whole(const std::string& functions, const std::string& body) const;

  private:
    const Variables& variables_;
    std::vector<std::string> names_;
};

}  // namespace pmc::languages::imp_while
