// Tests of building a project as it was handed in.

#include "tests/harness/intake.hpp"

namespace pmc::harness::grade {
namespace {

namespace fs = std::filesystem;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using tests::zip_of;

TEST_F(Intake, BuildsTheSourcesAndNotWhatWasLeft) {
    const std::string old = read_file("/bin/true");
    const Files c{{"main.c", in_c("new")},
                  {"Makefile", "mcc: main.o\n\tgcc -o mcc main.o\n-include main.d\n"}};
    EXPECT_EQ(version_in(both(c, {{"mcc", mach_o()},
                                  {"main.o", mach_o()},
                                  {"main.d", "main.o: /Library/stdio.h\n"}})),
              "new");
    EXPECT_EQ(version_in(both(c, {{"mcc", old}, {"main.o", "old"}})), "new");
    EXPECT_EQ(version_in(both(project("new"), {{"mcc", says("old")}})), "new");
    EXPECT_EQ(version_in(both(project("new", "src/"), {{"mcc", old}})), "new");
    EXPECT_EQ(version_in({{"Makefile", "EXE = mcc\n$(EXE):\n\tcp s mcc\n"},
                          {"s", says("new")},
                          {"mcc", says("old")}}),
              "new");
    EXPECT_EQ(
        version_in(both(project("old"),
                        {{"Makefile", "mcc: source\n\tcp source mcc\nsource: s\n\tcp s source\n"},
                         {"s", says("new")}})),
        "new");
    const Path future = put(both(project("new"), {{"mcc", says("old")}}));
    fs::last_write_time(future / "mcc", fs::file_time_type::clock::now() + std::chrono::hours(999));
    EXPECT_THAT(rows({future}), ElementsAre("given=new"));
}

TEST_F(Intake, LetsNoOldBinaryStandInForBrokenSources) {
    const Files broken{{"main.c", "int main( {"}, {"mcc", read_file("/bin/true")}};
    for (const Packed& recipe : Files{{"Makefile", "mcc:\n\tgcc main.c -o mcc\n"},
                                      {"Makefile", "help:\nmcc:\n\tgcc main.c -o mcc\n"},
                                      {"build.sh", "gcc main.c -o mcc\necho done\n"},
                                      {"build.sh", "gcc main.c -o mcc\nchmod +x mcc\n"}}) {
        EXPECT_THAT(version_in(both(broken, {recipe})),
                    ::testing::AllOf(HasSubstr("unbuilt: "), HasSubstr("main.c:1")));
    }
}

TEST_F(Intake, KeepsWhatHasNoSource) {
    const Path made = put({{"a.c", in_c("kept")}});
    ASSERT_TRUE(
        run_process({.words = {"sh", "-c", "gcc -c a.c && gcc a.o"}, .folder = made}).succeeded());
    const std::string binary = read_file(made / "a.out");
    EXPECT_EQ(version_in({{"mcc", binary}}), "kept");
    EXPECT_EQ(version_in({{"mcc", binary}, {"Makefile", "mcc: lost.c\n\tgcc lost.c\n"}}), "kept");
    for (const char* makefile : {"all:\n", "all: mcc\n", "all:\n\tchmod +x mcc\n"}) {
        for (const std::string& compiler : {binary, says("kept")}) {
            EXPECT_EQ(version_in({{"mcc", compiler}, {"Makefile", makefile}}), "kept") << makefile;
        }
    }
    EXPECT_EQ(version_in({{"mcc", says("kept")}, {"Makefile", "mcc:\n\tchmod +x mcc\n"}}), "kept");
    EXPECT_EQ(version_in({{"mcc", says("kept")}, {"Makefile", "report:\n\tfalse\n"}}), "kept");
    EXPECT_EQ(version_in({{"given.o", read_file(made / "a.o")},
                          {"Makefile", "mcc: given.o\n\tgcc -o mcc given.o\n"}}),
              "kept");
    EXPECT_EQ(
        version_in({{"p.y", ""},
                    {"p.c", "/* made by GNU Bison */" + in_c("kept")},
                    {"Makefile", "mcc: p.c\n\tgcc p.c -o mcc\np.c: p.y\n\tabsent-bison p.y\n"}}),
        "kept");
    EXPECT_THAT(version_in({{"mcc", mach_o()}}), HasSubstr("built for another system"));
}

TEST_F(Intake, RepairsWhatWindowsDoesToScripts) {
    const Path folder = put({{"MakeFile",
                              "\xEF\xBB\xBF"
                              "all:\r\n\t./copy \\\r\n\tmcc\r\n"},
                             {"copy", "#!/bin/sh\r\ncp s $1\r\n"},
                             {"s", "#!/bin/sh\r\necho new\r\n"}});
    EXPECT_THAT(rows({folder}), ElementsAre("given=new"));
    EXPECT_THAT(
        Workspace(roster({folder}).everyone.at(0), language, settings, {isolation()}).built().notes,
        ::testing::IsSupersetOf({HasSubstr("CRLF"), HasSubstr("run bit")}));
    const Path alone = put({{"mcc", "#!/bin/sh\r\ncat \"${0%/*}/beside\"\r\n"}, {"beside", "new"}});
    EXPECT_THAT(rows({alone / "mcc"}), ElementsAre("given=new"));
    EXPECT_THAT(read_file(alone / "mcc"), HasSubstr("\r\n"));
}

TEST_F(Intake, BuildsWithoutAMakefile) {
    EXPECT_EQ(version_in({{"build.sh", "mkdir out\r\ncp s out/zinc\r\ncp s out/run_tests\r\n"},
                          {"s", says("new")}}),
              "new");
    const std::string cache = "CMAKE_HOME_DIRECTORY:INTERNAL=/Users/me/p\n";
    EXPECT_EQ(
        version_in(
            {{"CMakeLists.txt",
              "cmake_minimum_required(VERSION 3.10)\nproject(p C)\nadd_executable(zinc a.c)\n"},
             {"a.c", in_c("new")},
             {"CMakeCache.txt", cache},
             {"build/CMakeCache.txt", cache},
             {"build/zinc", mach_o()},
             {"Makefile", "# CMAKE generated file: DO NOT EDIT!\nall:\n\tfalse\n"}}),
        "new");
}

TEST_F(Intake, BuildsWithDune) {
    if (!find_on_path("dune")) GTEST_SKIP() << "dune is not installed";
    EXPECT_EQ(version_in({{"dune-project", "(lang dune 2.0)"},
                          {"bin/dune", "(executable (name zinc))"},
                          {"bin/zinc.ml", R"(let () = let unused = 1 in print_string "new")"},
                          {"test/dune", "(test (name all))"},
                          {"test/all.ml", ""},
                          {"_build/default/bin/mcc.exe", mach_o()}}),
              "new");
}

TEST_F(Intake, BuildsWithCargo) {
    if (!find_on_path("cargo")) GTEST_SKIP() << "cargo is not installed";
    EXPECT_EQ(version_in({{"Cargo.toml", "[package]\nname = \"zinc\"\nversion = \"0.1.0\"\n"},
                          {"src/main.rs", R"(fn main() { print!("new") })"},
                          {"target/debug/mcc", read_file("/bin/true")}}),
              "new");
}

TEST_F(Intake, NamesWhatABuildLacks) {
    EXPECT_THAT(version_in({{"build.sh", "#!/opt/absent/bash\n"}}),
                HasSubstr("needs the interpreter '/opt/absent/bash'"));
    for (const Packed& recipe : Files{{"build.sh", "#!/usr/bin/env absent-tool\n"},
                                      {"build.sh", "absent-tool x\n"},
                                      {"Makefile", "all:\n\tabsent-tool\n"},
                                      {"Makefile", "all:\n\ttrue && absent-tool\n"}}) {
        EXPECT_THAT(version_in({recipe}), HasSubstr("needs 'absent-tool', which is not installed"));
    }
}

TEST_F(Intake, FollowsATeachersCommandIntoAnArchive) {
    settings.build = "cp s mcc";
    EXPECT_EQ(version_in({{"p.zip", zip_of({{"p/s", says("new")}})}, {"report.pdf", ""}}), "new");
    EXPECT_EQ(version_in({{"s", says("new")}, {"data.zip", "PK"}}), "new");
}

TEST_F(Intake, TriesEachWayToBuildAndReportsTheFirstFailure) {
    const Packed source{"s", says("new")};
    const Packed broken{"Makefile", "mcc:\n\techo first-way; false\n"};
    EXPECT_EQ(version_in({source, broken, {"build.sh", "cp s mcc\n"}}), "new");
    EXPECT_EQ(version_in({source, {"Makefile", "clean:\n\trm -f x\nall:\n\tcp s mcc\n"}}), "new");
    EXPECT_EQ(version_in({source, {"build.sh", "#!/bin/sh\nset -e\nx=(s mcc)\ncp \"${x[@]}\"\n"}}),
              "new");
    EXPECT_EQ(version_in({source, {"Makefile", "mcc: s /usr/include/absent.h\n\tcp s mcc\n"}}),
              "new");
    EXPECT_THAT(version_in({broken, {"build.sh", "echo second-way; false\n"}}),
                ::testing::AllOf(HasSubstr("unbuilt: "), HasSubstr("first-way")));
}

TEST_F(Intake, FindsABuildScriptOrAMakefileInItsUsualPlaces) {
    const Packed source{"s", says("new")};
    EXPECT_EQ(version_in({source, {"build", "#!/bin/sh\ncp s mcc\n"}}), "new");
    EXPECT_EQ(version_in({source, {"scripts/build.sh", "cp s mcc\n"}}), "new");
    EXPECT_EQ(version_in({{"mcc", "#!/bin/sh\nexec \"${0%/*}\"/src/zinc\n"},
                          {"src/Makefile", "zinc:\n\tcp s zinc && chmod +x zinc\n"},
                          {"src/s", says("new")}}),
              "new");
}

TEST_F(Intake, SeesThroughWhatStandsInTheCompilersPlace) {
    const Packed source{"s", says("new")};
    const Packed makefile{"Makefile", "all:\n\tmkdir bin && cp s bin/mcc && chmod +x bin/mcc\n"};
    EXPECT_EQ(version_in({source, makefile, {"mcc", says("old")}}), "new");
    // Git on Windows writes a link as its target.
    EXPECT_EQ(version_in({source, makefile, {"mcc", "bin/mcc"}}), "new");
    EXPECT_EQ(version_in({source, makefile, {"mcc", "#!/bin/sh\n\"${0%/*}\"/bin/mcc | tr n N\n"}}),
              "New");
    EXPECT_EQ(version_in({source,
                          {"Makefile", "NAME = mcc # ours\nALL = $(NAME)\n${ALL}:\n\tcp s mcc\n"},
                          {"mcc", says("old")}}),
              "new");
}

}  // namespace
}  // namespace pmc::harness::grade
