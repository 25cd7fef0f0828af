#include "backends/native/faults/faults.hpp"

#include <algorithm>

namespace pmc::backends::native {

std::span<const Fault> faults() {
    static const std::vector<Fault> all = [] {
        std::vector<Fault> rows;
        for (const auto theme : {order_faults, arithmetic_faults, call_faults, storage_faults,
                                 control_faults, exception_faults, optimiser_faults}) {
            for (const Fault& fault : theme()) rows.push_back(fault);
        }
        std::ranges::sort(rows, {}, &Fault::name);
        return rows;
    }();
    return all;
}

const Fault* find_fault(std::string_view name) {
    const auto found = std::ranges::find(faults(), name, &Fault::name);
    return found == faults().end() ? nullptr : &*found;
}

}  // namespace pmc::backends::native
