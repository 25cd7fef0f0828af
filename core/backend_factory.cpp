#include "core/backend_factory.hpp"

namespace pmc {

std::unique_ptr<Backend> BackendFactory::native() const {
    return make(std::string(native_name), {});
}

std::unique_ptr<Backend> BackendFactory::with_fault(std::string_view fault) const {
    return make(std::string(fault_prefix).append(fault), {});
}

}  // namespace pmc
