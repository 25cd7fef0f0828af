#include "languages/clight/language.hpp"

#include "languages/clight/backends/backends.hpp"
#include "languages/clight/backends/faults.hpp"
#include "languages/clight/gen/generator.hpp"
#include "languages/clight/oracle/rules.hpp"
#include "languages/clight/program.hpp"
#include "languages/clight/suite/suite.hpp"
#include "languages/common/text_language.hpp"
#include "support/process/process.hpp"

namespace pmc::languages::clight {
namespace {

/// All read the same programs. They differ in which they generate and grade.
enum class Share : std::uint8_t { Both, Concurrent, Sequential };
constexpr auto share_names = enum_names<Share>("clight", "concurrent", "sequential");

class Clight final : public TextLanguage {
  public:
    explicit Clight(Share share) : share_(share) {}

    [[nodiscard]] std::string_view name() const override { return "clight"; }
    [[nodiscard]] std::string_view dialect() const override { return share_names[share_]; }
    [[nodiscard]] std::string_view extension() const override { return ".clight"; }

    [[nodiscard]] std::unique_ptr<Backend> backend(const std::string& name,
                                                   const BackendOptions& options) const override {
        return make_backend(name, options);
    }
    /// `native` is gcc, so gcc needs another to vote on it.
    [[nodiscard]] std::optional<std::string> referee(const std::string& accused) const override {
        if (accused != "native" && accused != "gcc") return "native";
        return find_on_path("clang") ? "clang" : "gcc-O2";
    }
    [[nodiscard]] std::vector<FaultInfo> faults() const override {
        std::vector<FaultInfo> infos;
        for (const Fault& fault : clight::faults()) {
            if (share_ == Share::Both ||
                (fault.needs == Fault::Needs::Threads) == (share_ == Share::Concurrent))
                infos.push_back(fault.info);
        }
        return infos;
    }
    [[nodiscard]] std::optional<BuildFailed> compile(const Program& program,
                                                     const CompileRequest& request) const override {
        return clight::compile(program, request);
    }

    [[nodiscard]] std::span<const Rule> rules() const override { return clight::rules(); }
    [[nodiscard]] bool is_reachable(std::size_t rule) const override {
        const auto id = static_cast<RuleId>(rule);
        return share_ != Share::Sequential ||
               (id != RuleId::Unbuffer && (id < RuleId::Thread || id > RuleId::ThreadEvt));
    }

    [[nodiscard]] bool is_administrative(std::size_t rule, std::uint64_t /*times*/) const override {
        return clight::is_administrative(static_cast<RuleId>(rule));
    }

  private:
    [[nodiscard]] ProgramPtr read(std::string text, const std::string& file) const override {
        return read_program(std::move(text), file);
    }
    [[nodiscard]] std::string random_text(Random& random, std::uint64_t /*number*/) const override {
        // A racy program takes several times as long to try.
        const bool is_racy =
            share_ == Share::Both ? random.percent(25) : share_ == Share::Concurrent;
        return is_racy ? generate_racy(random) : generate_sequential(random);
    }
    [[nodiscard]] TextSuite graded_tests() const override {
        TextSuite suite = sequential_tests();
        if (share_ != Share::Sequential) suite.push_back(thread_tests());
        return suite;
    }
    [[nodiscard]] std::vector<Features> optional_features() const override {
        if (share_ != Share::Both) return {};
        return {{"thread_create"}};
    }

    Share share_;
};

}  // namespace

LanguageFamily family() {
    return {"clight",
            {".clight"},
            {std::make_shared<Clight>(Share::Both), std::make_shared<Clight>(Share::Concurrent),
             std::make_shared<Clight>(Share::Sequential)}};
}

}  // namespace pmc::languages::clight
