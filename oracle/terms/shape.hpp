// The shapes of terms. A shape changes no result, but lets rules/dispatch.hpp choose faster code.
#pragma once

#include <functional>

#include "oracle/terms/term.hpp"

namespace pmc::oracle {

/// Calls `holds` with each condition of the shape, until it returns false. Requires a term of a
/// form that the shape is about.
template <typename Holds>
[[gnu::always_inline]] inline bool test_shape(const Term& term, Shape shape, Holds holds) {
    using enum Form;
    switch (shape) {
    case Shape::Any: return true;
    case Shape::TwoLocals:
        return holds(term.binary.left->form == Register) &&
               holds(term.binary.right->form == Register);
    case Shape::LocalAndNumber:
        return holds(term.binary.left->form == Register) &&
               holds(term.binary.right->form == Number);
    case Shape::UpdatesLocal: return holds(term.update.place->form == AddressOfRegister);
    case Shape::SetsLocal:
        return holds(term.assignment.value->form <= Register) &&
               holds(term.assignment.place->form == AddressOfRegister);
    case Shape::SetsElement:
        return holds(term.assignment.value->form <= Register) &&
               holds(term.assignment.place->form == AddressOfIndex) &&
               holds(term.assignment.place->address_of.target->element.array->form == Register) &&
               holds(term.assignment.place->address_of.target->element.index->form == Register);
    }
    return false;
}

inline Shape shape_of(const Term& term) {
    const auto first_of = [&](Shape one, Shape other) {
        if (test_shape(term, one, std::identity())) return one;
        return test_shape(term, other, std::identity()) ? other : Shape::Any;
    };
    if (term.form >= Form::Multiply && term.form <= Form::LessEqual)
        return first_of(Shape::TwoLocals, Shape::LocalAndNumber);
    if (term.form == Form::Set || term.form == Form::OperateSet)
        return first_of(Shape::SetsLocal, Shape::SetsElement);
    return term.form == Form::Increment ? first_of(Shape::UpdatesLocal, Shape::Any) : Shape::Any;
}

}  // namespace pmc::oracle
