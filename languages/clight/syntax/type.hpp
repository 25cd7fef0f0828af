// Clight's types, laid out as on x86-64. Types are interned, so two types are equal exactly if
// their addresses are.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace pmc::languages::clight {

inline constexpr std::uint32_t pointer_size = 8;
inline constexpr std::uint32_t largest_object = 1U << 20;

struct Type {
    enum class Kind : std::uint8_t { Void, Int, Float, Pointer, Array, Function, Struct, Union };
    struct Field {
        std::string_view name;
        const Type* type = nullptr;
        std::uint32_t offset = 0;
    };

    Kind kind = Kind::Void;
    /// 0 for void, a function, and a struct or union that has no definition yet.
    std::uint32_t size = 0;
    std::uint32_t alignment = 1;
    bool is_unsigned = false;
    /// What is pointed to, an array's element, or a function's result.
    const Type* target = nullptr;
    std::vector<const Type*> parameters;
    std::string tag;
    std::vector<Field> fields;

    [[nodiscard]] bool is(Kind wanted) const { return kind == wanted; }
    [[nodiscard]] bool is_arithmetic() const { return is(Kind::Int) || is(Kind::Float); }
    /// Whether the type is loaded and stored by value.
    [[nodiscard]] bool is_scalar() const { return is_arithmetic() || is(Kind::Pointer); }
    [[nodiscard]] bool is_record() const { return is(Kind::Struct) || is(Kind::Union); }
    [[nodiscard]] std::uint32_t length() const { return size / target->size; }
    /// The number of bytes by which adding 1 moves a pointer of this type.
    [[nodiscard]] std::uint32_t stride() const { return target->is(Kind::Void) ? 1 : target->size; }

    /// Adds a field to a struct or union. Call `close` after the last field.
    void add_field(std::string_view name, const Type* type);
    void close();
};

const Type* void_type();
const Type* integer_type(std::uint32_t size, bool is_unsigned);
const Type* float_type(std::uint32_t size);
inline const Type* int_type() { return integer_type(4, false); }
inline const Type* unsigned_type() { return integer_type(4, true); }

/// Owns the derived types of one program.
class Types {
  public:
    const Type* pointer_to(const Type* target);
    const Type* array_of(const Type* element, std::uint32_t length);
    const Type* function(const Type* result, std::vector<const Type*> parameters);
    /// Makes an empty struct or union. If the tag is empty or taken, a number is put before it.
    Type& new_record(Type::Kind kind, std::string_view tag);

    [[nodiscard]] const std::deque<Type>& records() const { return records_; }

  private:
    const Type* intern(Type type);

    std::map<std::tuple<Type::Kind, const Type*, std::uint32_t, std::vector<const Type*>>, Type>
        derived_;
    std::deque<Type> records_;
    std::map<std::string_view, std::size_t> uses_of_tag_;
};

/// The C declaration that gives `declarator` this type. `prefix` is put before each tag.
std::string spelled(const Type& type, const std::string& declarator = "",
                    std::string_view prefix = "");

}  // namespace pmc::languages::clight
