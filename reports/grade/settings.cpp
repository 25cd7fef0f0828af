// Parses the config file strictly: an unknown key, a repeated key or a value of the wrong type is
// an error. `SettingsReader::take` has a branch for each setting.

#include "reports/grade/settings.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "reports/common/json_value.hpp"
#include "support/error.hpp"
#include "support/text/encoding.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

constexpr int settings_version = 1;

class SettingsReader {
  public:
    explicit SettingsReader(Path file) : file_(std::move(file)) {}

    harness::grade::Settings read() {
        const Json all = parsed();
        if (!all.is_object()) refuse("it must hold one JSON object");
        const Json version = all.value("version", Json());
        if (!version.is_number_unsigned() || version == 0)
            refuse(fmt::format(R"(it must have "version": {})", settings_version));
        if (version > settings_version) {
            refuse(fmt::format("it has version {}, and this pmc reads up to {}: upgrade pmc",
                               version.dump(), settings_version));
        }
        for (const auto& entry : all.items()) take(entry.key(), entry.value());
        return settings_;
    }

  private:
    [[noreturn]] void refuse(std::string_view cause) const {
        throw UserError(fmt::format("cannot use '{}': {}", file_.string(), cause));
    }

    void require(bool holds, const std::string& key, const Json& value,
                 std::string_view kind) const {
        if (!holds)
            refuse(
                fmt::format(R"("{}" takes {}, not {})", key, kind, abbreviate(value.dump(), 60)));
    }

    /// The library would silently keep the last of two equal keys.
    [[nodiscard]] Json parsed() const {
        std::vector<std::set<std::string>> keys;
        const auto watch = [&](int /*depth*/, Json::parse_event_t event, const Json& value) {
            if (event == Json::parse_event_t::object_start) keys.emplace_back();
            if (event == Json::parse_event_t::object_end) keys.pop_back();
            if (event == Json::parse_event_t::key &&
                !keys.back().insert(value.get<std::string>()).second)
                refuse(fmt::format("{} is given twice", value.dump()));
            return true;
        };
        try {
            constexpr bool with_comments = true;
            return Json::parse(read_text(file_), watch, true, with_comments);
        } catch (const Json::exception& error) {
            const std::string_view message = error.what();
            refuse(message.substr(message.find("] ") + 2));
        }
    }

    [[nodiscard]] std::string text(const std::string& key, const Json& value) const {
        require(value.is_string() && !trim(value.get<std::string>()).empty(), key, value,
                "a string");
        return std::string(trim(value.get<std::string>()));
    }

    [[nodiscard]] double number(const std::string& key, const Json& value, double least) const {
        constexpr double most = 100'000;
        require(value.is_number() && value >= least && value <= most, key, value,
                fmt::format("a number from {} to {}", least, most));
        return value.get<double>();
    }

    [[nodiscard]] std::chrono::milliseconds time(const std::string& key, const Json& value,
                                                 double least) const {
        return std::chrono::milliseconds(std::llround(1000 * number(key, value, least)));
    }

    void take(const std::string& key, const Json& value) {
        if (key == "language") {
            settings_.language = text(key, value);
        } else if (key == "dialect") {
            settings_.dialect = text(key, value);
        } else if (key == "seed") {
            require(value.is_number_unsigned(), key, value, "a whole number from 0");
            settings_.seed = value.get<std::uint64_t>();
        } else if (key == "weights") {
            require(value.is_object(), key, value, "an object with a number for each feature");
            for (const auto& entry : value.items())
                settings_.weights[entry.key()] = number(entry.key(), entry.value(), 0);
        } else if (key == "waive") {
            require(value.is_array(), key, value, "a list of rules and checks");
            for (const Json& name : value) settings_.waived.push_back(text(key, name));
        } else if (key == "tests") {
            require(value.is_object(), key, value, "an object with a folder for each new feature");
            for (const auto& entry : value.items())
                settings_.own_tests[entry.key()] =
                    file_.parent_path() / text(entry.key(), entry.value());
        } else if (key == "build") {
            settings_.build = text(key, value);
        } else if (key == "compiler") {
            settings_.compiler = text(key, value);
        } else if (key == "build_seconds") {
            settings_.build_time = time(key, value, 0.1);
        } else if (key == "compile_seconds") {
            settings_.compile_time = time(key, value, 0.1);
        } else if (key == "shrink_seconds") {
            settings_.shrink_time = time(key, value, 0);
        } else if (key != "version") {
            refuse(fmt::format(
                R"(there is no setting "{}": use language, dialect, seed, weights, waive, tests, )"
                "build, compiler, build_seconds, compile_seconds or shrink_seconds",
                key));
        }
    }

    Path file_;
    harness::grade::Settings settings_;
};

}  // namespace

harness::grade::Settings read_settings(const Path& file) { return SettingsReader(file).read(); }

}  // namespace pmc::reports
