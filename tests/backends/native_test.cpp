// Images and faults.
#include <gmock/gmock.h>

#include <set>

#include "backends/native/image.hpp"
#include "support/error.hpp"
#include "syntax/parse.hpp"
#include "tests/backends/cases.hpp"

namespace pmc::backends::testing {
namespace {

using native::ImageRunner;

std::string image_of(const std::string& source, const native::Fault* fault = nullptr) {
    return std::get<native::Image>(native::encode(syntax::parse(source), fault)).bytes;
}

void* no_library(std::string_view /*name*/) { return nullptr; }

TEST(Image, GivesTheExpectedResultOfEachCase) {
    for (const char* folder : {"corpus/cases/pmc", "tests/backends/programs"}) {
        for (const Case& next : cases_in(folder)) {
            EXPECT_EQ(run_in_memory(syntax::parse(next.source)), next.expected) << next.name;
        }
    }
}

TEST(Image, ShowsItsGlobalsAndFunctions) {
    ImageRunner runner;
    runner.load(image_of(R"(
        int a = 3; char* s = "text"; int p;
        int f() { return 0; }
        int main() { p = f; a++; throw Stop(1 << 40); })"),
                no_library);
    const auto thrown = std::get<ImageRunner::Uncaught>(runner.run(0, nullptr));
    EXPECT_EQ(thrown.name, "Stop");
    EXPECT_EQ(thrown.value, std::int64_t{1} << 40);
    EXPECT_EQ(*runner.global(0), 4);
    EXPECT_STREQ(reinterpret_cast<const char*>(*runner.global(1)), "text");
    EXPECT_EQ(reinterpret_cast<const void*>(*runner.global(2)), runner.function(0));
}

TEST(Image, CanBeStoppedInsideATryAndLeavesNothingForTheNext) {
    static ImageRunner runner;
    void (*const stop)(std::int64_t) = [](std::int64_t status) { runner.stop(status); };
    runner.load(image_of("int main() { try { exit(300); } catch (_) {} return 1; }"),
                [&](std::string_view) { return reinterpret_cast<void*>(stop); });
    EXPECT_EQ(std::get<ImageRunner::Stopped>(runner.run(0, nullptr)).value, 300);

    runner.load(image_of("int main() { throw E(2); }"), no_library);
    EXPECT_EQ(std::get<ImageRunner::Uncaught>(runner.run(0, nullptr)).value, 2);
}

TEST(Image, CallsTheLibraryWithAnAlignedStack) {
    // With the return address and %rbp pushed, an aligned stack is aligned again.
    std::int64_t (*const misalignment)() = [] {
        return reinterpret_cast<std::int64_t>(__builtin_frame_address(0)) % 16;
    };
    ImageRunner runner;
    runner.load(image_of(R"(
        int rest(int a, ...) { return labs(a); }
        int main() {
            int f = labs;
            try { throw E(0); } catch (E x) { if (labs(x)) return 1; }
            return labs(1, 2, 3, 4, 5, 6, 7) + f(1) + f(1, 2, 3, 4, 5, 6, 7) + rest(1) + labs(1);
        })"),
                [&](std::string_view) { return reinterpret_cast<void*>(misalignment); });
    EXPECT_EQ(std::get<ImageRunner::Returned>(runner.run(0, nullptr)).value, 0);
}

TEST(Image, IsRefusedIfItIsCutShortOrLacksAFunction) {
    using ::testing::HasSubstr;
    using ::testing::ThrowsMessage;
    const std::string image = image_of("int main() { puts(\"\"); }");
    ImageRunner runner;
    EXPECT_THAT([&] { runner.load(image.substr(0, 5), no_library); },
                ThrowsMessage<UserError>(HasSubstr("cut short")));
    EXPECT_THAT([&] { runner.load(image.substr(0, image.size() - 1), no_library); },
                ThrowsMessage<UserError>(HasSubstr("size")));
    EXPECT_THAT([&] { runner.load(image, no_library); },
                ThrowsMessage<UserError>(HasSubstr("puts")));
}

TEST(Faults, EachHasAWitnessAndARowInTheManual) {
    std::set<std::string> witnesses;
    for (const Case& witness : cases_in("corpus/cases/faults")) witnesses.insert(witness.name);
    const std::string manual = read_file(PMC_SOURCE_DIR "/docs/faults.md");
    EXPECT_EQ(witnesses.size(), native::faults().size());
    for (const native::Fault& fault : native::faults()) {
        const std::string name(fault.name);
        EXPECT_TRUE(witnesses.contains(name)) << name;
        EXPECT_NE(manual.find("| `" + name + "` |"), std::string::npos) << name;
    }
    EXPECT_EQ(native::find_fault("no-such-fault"), nullptr);
}

TEST(Faults, EachSpoilsItsWitnessAlikeInMemoryAndInAnExecutable) {
    using namespace std::chrono_literals;
    std::set<std::string> endings;
    for (const Case& witness : cases_in("corpus/cases/faults")) {
        SCOPED_TRACE(witness.name);
        const native::Fault* fault = native::find_fault(witness.name);
        ASSERT_NE(fault, nullptr);
        const syntax::Program program = syntax::parse(witness.source);
        EXPECT_EQ(run_in_memory(program), witness.expected);

        const Result in_memory = run_in_memory(program, fault);
        EXPECT_NE(in_memory, witness.expected);
        const Result built = build_and_run(*native::make_compiler(fault), program,
                                           in_memory.ending == "timeout" ? 200ms : 60'000ms);
        EXPECT_EQ(built.ending, in_memory.ending);
        if (built.ending != "build") EXPECT_EQ(built.output, in_memory.output);
        endings.insert(built.ending);
    }
    EXPECT_THAT(endings, ::testing::IsSupersetOf({"build", "crash", "timeout"}));
}

TEST(Faults, AStrayStoreMayShowInMemoryAlone) {
    ImageRunner runner;
    runner.load(image_of("int a; int b; int main() { a += 5; return 0; }",
                         native::find_fault("stray-store")),
                no_library);
    EXPECT_EQ(std::get<ImageRunner::Returned>(runner.run(0, nullptr)).value, 0);
    EXPECT_EQ(*runner.global(1), 5);
}

}  // namespace
}  // namespace pmc::backends::testing
