#include "syntax/tree.hpp"

namespace pmc::syntax {

std::vector<const Declarator*> Program::globals() const {
    std::vector<const Declarator*> found;
    for (const Item& item : items) {
        if (const auto* declaration = std::get_if<Declaration>(&item)) {
            for (const Declarator& global : declaration->declarators) found.push_back(&global);
        }
    }
    return found;
}

std::vector<const Function*> Program::functions() const {
    std::vector<const Function*> found;
    for (const Item& item : items) {
        if (const auto* function = std::get_if<Function>(&item)) found.push_back(function);
    }
    return found;
}

}  // namespace pmc::syntax
