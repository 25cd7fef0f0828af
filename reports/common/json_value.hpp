// The JSON type for the reports' source files. It is slow to compile, so keep it out of headers.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace pmc::reports {

using Json = nlohmann::ordered_json;

/// A byte that is not UTF-8 becomes U+FFFD.
inline std::string json_text(const Json& value) {
    return value.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace pmc::reports
