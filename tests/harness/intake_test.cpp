// From what is handed in to a built compiler. A mock compiler only prints which version it is.

#include <gmock/gmock.h>

#include "harness/grade/intake/archives.hpp"
#include "harness/grade/intake/class_split.hpp"
#include "harness/grade/workspace.hpp"
#include "languages/registry.hpp"
#include "support/text.hpp"
#include "tests/harness/mock_archives.hpp"

namespace pmc::harness::grade {
namespace {

namespace fs = std::filesystem;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::UnorderedElementsAre;
using tests::Packed;
using tests::rar_of;
using tests::tar_of;
using tests::zip_of;
using Files = std::vector<Packed>;

class Intake : public ::testing::Test {
  protected:
    static std::string says(const std::string& version) {
        return "#!/bin/sh\necho " + version + "\n";
    }
    static std::string in_c(const std::string& version) {
        return "int puts(const char*);\nint main() { puts(\"" + version + "\"); }\n";
    }
    static Files project(const std::string& version, const std::string& prefix = "") {
        return {{prefix + "Makefile", "mcc: source\n\tcp source mcc\n"},
                {prefix + "source", says(version)}};
    }
    static Files both(Files left, const Files& right) {
        left.insert(left.end(), right.begin(), right.end());
        return left;
    }
    static std::string mach_o() { return "\xCF\xFA\xED\xFE" + std::string(60, '\0'); }
    static Isolation isolation() {
        return sandbox_obstacle() ? Isolation::LimitsOnly : Isolation::Bubblewrap;
    }

    /// In a new folder, all with one time.
    Path put(const Files& files) {
        Path folder = desk / std::to_string(++folders_) / "given";
        const auto time = fs::file_time_type::clock::now() - std::chrono::hours(24);
        for (const Packed& file : files) {
            make_directories((folder / file.name).parent_path());
            write_file(folder / file.name, file.contents);
            fs::last_write_time(folder / file.name, time);
        }
        return folder;
    }
    Path put(const std::string& name, const std::string& contents) {
        return put({{name, contents}}) / name;
    }

    [[nodiscard]] Roster roster(const std::vector<std::string>& given,
                                Splitting splitting = Splitting::ByContents) const {
        return split_classes(enrol(given, language, {}),
                             {language, settings, {}, splitting, isolation()});
    }

    /// What its compiler prints, or why there is none.
    [[nodiscard]] std::string version_of(const Submission& submission) const {
        try {
            const Workspace workspace(submission, language, settings, {isolation()});
            return std::string(trim(run_process({.words = {workspace.built().backend}}).output));
        } catch (const Unbuildable& cause) {
            return std::string("unbuilt: ") + cause.what();
        } catch (const UserError& cause) {
            return std::string("ungraded: ") + cause.what();
        }
    }

    /// "name=version" for each.
    [[nodiscard]] std::vector<std::string> rows(const std::vector<std::string>& given) const {
        std::vector<std::string> lines;
        for (const Submission& each : roster(given).everyone)
            lines.push_back(each.name + "=" + version_of(each));
        return lines;
    }

    /// Of one student's folder.
    std::string version_in(const Files& files) {
        return join(rows({put(files)}), " | ").substr(std::size("given"));
    }

    const Language& language = *languages::families().front().dialects.front();
    Settings settings;
    ScratchFolder desk;

  private:
    int folders_ = 0;
};

TEST_F(Intake, ReadsAnArchiveByItsFirstBytes) {
    const Path packed = put(project("7z"));
    ASSERT_TRUE(
        run_process({.words = {"cmake", "-E", "tar", "cf", "../di.bin", "--format=7zip", "."},
                     .folder = packed})
            .succeeded());
    EXPECT_THAT(rows({put("ann.zip (1)", zip_of(project("zip", "p\\src\\"))),
                      put("bob.zip", tar_of(project("tar", "../"))),
                      put("cy", rar_of(project("rar", "p\\"))), packed / "../di.bin",
                      put("eve.zip", says("script"))}),
                ElementsAre("ann=zip", "bob=tar", "cy=rar", "di.bin=7z", "eve.zip=script"));
}

TEST_F(Intake, ReadsAZipThatOnlyUnzipKnows) {
    // A stored block is the same in Deflate and in Deflate64, which is method 9.
    const std::string script = says("new");
    const std::string block = '\1' + tests::little_endian(script.size(), 2) +
                              tests::little_endian(~script.size(), 2) + script;
    const auto fields = [&](std::size_t method, const std::string& plain) {
        return tests::little_endian(method, 2) + tests::little_endian(0x58210000, 4) +
               tests::little_endian(tests::crc32_of(plain), 4) +
               tests::little_endian(block.size(), 4) + tests::little_endian(plain.size(), 4);
    };
    const std::string stored = zip_of({{"mcc", block}});
    EXPECT_EQ(version_in({{"p.zip", replace_all(stored, fields(0, block), fields(9, script))}}),
              "new");
}

TEST_F(Intake, CountsTheHolesOfASparseFile) {
    const Path folder = put({{"hole", ""}});
    fs::resize_file(folder / "hole", std::uintmax_t{3} << 30);
    ASSERT_TRUE(
        run_process({.words = {"tar", "cSf", "../a.tar", "hole"}, .folder = folder}).succeeded());
    EXPECT_THAT(rows({folder / "../a.tar"}), ElementsAre(HasSubstr("more than 1 GiB")));
}

TEST_F(Intake, UnpacksNothingOutsideItsFolderEvenWithoutASandbox) {
    const Path outside = put({{"secret", "mine"}});
    const Path archive = put("a.tar", tar_of({{"../up", "1"},
                                              {outside / "absolute", "2"},
                                              {"out", outside, '2'},
                                              {"out/through", "3"},
                                              {"hard", outside / "secret", '1'},
                                              {"hard", "4"},
                                              {"soft", outside / "secret", '2'},
                                              {"soft", "5"},
                                              {"far", outside, '2'},
                                              {"far/link", "x", '2'},
                                              {"twin", "up", '1'},
                                              {"device", "", '3'},
                                              {"pipe", "", '6'}}));
    Unpacker(Isolation::LimitsOnly).unpack(archive, desk / "in/side");
    EXPECT_THAT(entries_below(outside, {}), ElementsAre(outside / "secret"));
    EXPECT_EQ(read_file(outside / "secret"), "mine");
    EXPECT_EQ(read_file(desk / "in/side/twin"), "1");
    for (const char* name : {"in/up", "in/side/device", "in/side/pipe"})
        EXPECT_FALSE(exists(desk / name)) << name;
}

TEST_F(Intake, NamesWhatIsWrongWithAnArchive) {
    const std::string good = zip_of(project("new"));
    std::string nested = good;
    for (int level = 0; level < 4; ++level) nested = zip_of({{"p.zip", nested}});
    std::string deep;
    for (int level = 0; level < 70; ++level) deep += "d/";
    for (const auto& [bytes, cause] : std::vector<std::pair<std::string, std::string>>{
             {zip_of(project("new"), 1), "it is encrypted"},
             {good.substr(0, 50), "it is damaged"},
             {replace_all(good, "echo", "ohce"), "it is damaged"},
             {"<html>Log in</html>", "no zip, tar, 7z or rar"},
             {nested, "nested more than 4 deep"},
             {zip_of({{deep + "f", ""}}), "nested more than 64 deep"}}) {
        EXPECT_THAT(version_in({{"p.zip", bytes}, {"report.pdf", ""}}),
                    ::testing::AllOf(HasSubstr("unbuilt: "), HasSubstr(cause)));
    }
}

TEST_F(Intake, SharesItsLimitsAmongArchives) {
    const Path archive = put("a.tar", tar_of({{"ten", "0123456789"}, {"a/b", ""}}));
    for (const auto& [limits, cause] : {std::pair(UnpackingLimits{.bytes = 15}, "GiB"),
                                        std::pair(UnpackingLimits{.entries = 5}, "files"),
                                        std::pair(UnpackingLimits{.archives = 1}, "archives")}) {
        const ScratchFolder folder;
        Unpacker unpacker(isolation(), limits);
        unpacker.unpack(archive, folder / "first");
        try {
            unpacker.unpack(archive, folder / "second");
            ADD_FAILURE() << "there is no limit on " << cause;
        } catch (const Unbuildable& refusal) {
            EXPECT_THAT(refusal.what(), HasSubstr(cause));
        }
    }
}

TEST_F(Intake, GradesTheLatestAttemptOfOneStudent) {
    const std::string old = zip_of(project("old"));
    const std::string last = zip_of(project("new"));
    EXPECT_EQ(version_in({{"p.zip", old}, {"p (1).zip", last}, {"report.docx", old}}), "new");
    EXPECT_EQ(version_in({{"dupont_v9.zip", old}, {"dupont_v10.zip", last}}), "new");
    EXPECT_EQ(version_in({{"ann 2024-11-03.zip", old}, {"ann 2024-11-20.zip", last}}), "new");
    EXPECT_EQ(version_in(
                  {{"rendu.zip", zip_of({{"p.tar", tar_of(project("new"))}})}, {"tests.zip", old}}),
              "new");
    const Path dated = put({{"draft.zip", last}, {"final.zip", old}});
    fs::last_write_time(dated / "draft.zip", fs::file_time_type::clock::now());
    EXPECT_THAT(rows({dated}), ElementsAre("given=new"));
}

TEST_F(Intake, TakesNoProjectForAClass) {
    EXPECT_EQ(version_in(both(project("new", "zinc/"), project("old", "tests/"))), "new");
    EXPECT_EQ(version_in(both(project("old", "part1/"), project("new", "part2/"))), "new");
    EXPECT_EQ(version_in({{"src/Makefile", "all:\n\tcp s mcc\n"},
                          {"src/s", says("new")},
                          {"regalloc/Makefile", "all:\n"},
                          {"liveness/Makefile", "all:\n"}}),
              "new");
    EXPECT_EQ(
        version_in(both(project("new"), both(project("old", "ann/"), project("old", "bob/")))),
        "new");
    Files modules;
    for (const char* name : {"emit", "regalloc", "liveness", "select"})
        modules.push_back({std::string("passes/") + name + "/Makefile", ""});
    EXPECT_EQ(version_in(both(project("new"), modules)), "new");
    EXPECT_EQ(version_in(both(project("new", "zinc/"), modules)), "new");
    // Beside other students, two odd names are not enough.
    const Path odd = put(both(project("1", "zinc/"), project("2", "iron/")));
    const Roster mixed = roster({odd, put("bob.zip", zip_of(project("3")))});
    EXPECT_EQ(mixed.everyone.size(), 2);
    EXPECT_THAT(mixed.warnings, ElementsAre(HasSubstr("If it is a class")));
    EXPECT_EQ(roster({odd}, Splitting::None).everyone.size(), 1);
    EXPECT_EQ(roster({put(both(project("1", "tp1/"), project("2", "tp2/")))}, Splitting::All)
                  .everyone.size(),
              2);
}

TEST_F(Intake, SplitsMoodlesDownloads) {
    const Files folders = both(project("1", "E\xCC\x81lise Roy_7_assignsubmission_file/"),
                               {{"Jo Li_8_assignsubmission_file_/p.zip", zip_of(project("2"))},
                                {"Jo Li_8_assignsubmission_onlinetext_/onlinetext.html", ""},
                                {"Jo Li_9_assignsubmission_file/p.tar", tar_of(project("3"))},
                                {"__MACOSX/Al_1_assignsubmission_file/._p.zip", ""}});
    const std::vector<std::string> expected{"Jo Li (8)=2", "Jo Li (9)=3", "Élise Roy=1"};
    EXPECT_EQ(rows({put("c.zip", zip_of(folders))}), expected);
    EXPECT_EQ(rows({put(folders)}), expected);
    EXPECT_EQ(rows({put("c.zip", zip_of({{"inner/c.zip", zip_of(folders)}, {"list.csv", ""}}))}),
              expected);
    // Flat, and in the code page of DOS.
    EXPECT_THAT(rows({put("c.zip", zip_of(both(project("1", "\x90lise_7_assignsubmission_file_"),
                                               project("2", "Jo_8_assignsubmission_file_"))))}),
                ElementsAre("Jo=2", "Élise=1"));
    const Path unzipped = put(folders);
    EXPECT_THAT(rows({unzipped / "Jo Li_8_assignsubmission_file_",
                      unzipped / "Jo Li_8_assignsubmission_onlinetext_"}),
                ElementsAre("Jo Li_8_assignsubmission_file_=2"));
}

TEST_F(Intake, SplitsCanvassDownloads) {
    const Files files{{"lijo_LATE_41_900_p.zip", zip_of(project("1"))},
                      {"lijo_LATE_41_901_report.pdf", ""},
                      {"lijo_42_903_a.zip", zip_of(project("2"))},
                      {"lijo_42_902_b.zip", zip_of(project("old"))},
                      {"royélise_43_904_Makefile-1", "mcc:\n\tcp source.sh mcc\n"},
                      {"royélise_43_905_source-2.sh", says("3")},
                      {"anon_a1B2c_906_mcc", says("4")},
                      {"wu_44_link.html", ""}};
    const auto expected = ElementsAre("anon_a1B2c=4", "lijo (41)=1", "lijo (42)=2", "royélise=3",
                                      HasSubstr("wu=unbuilt: it holds no makefile"));
    EXPECT_THAT(rows({put("submissions.zip", zip_of(files))}), expected);
    const std::vector<Path> loose = entries_below(put(files), {});
    EXPECT_THAT(rows({loose.begin(), loose.end()}), expected);
    EXPECT_THAT(rows({put("c.zip", zip_of({{"tp_2024_101_ann.zip", zip_of(project("1"))},
                                           {"tp_2024_102_bob.zip", zip_of(project("2"))}}))}),
                ElementsAre("tp_2024_101_ann=1", "tp_2024_102_bob=2"));
}

TEST_F(Intake, SplitsAPlainClassAndLosesNobody) {
    const Path archive = put(
        "c.zip", zip_of(both(project("1", "class/ann/"), {{"class/ann.zip", zip_of(project("2"))},
                                                          {"class/bob.rar", rar_of(project("3"))},
                                                          {"class/cy/report.pdf", ""},
                                                          {"class/di.zip", "PK"},
                                                          {"class/eve.pdf", ""}})));
    EXPECT_THAT(rows({archive}), ElementsAre("ann=1", "ann-2=2", "bob=3", HasSubstr("cy=unbuilt"),
                                             HasSubstr("di=unbuilt")));
    EXPECT_THAT(roster({archive}).warnings, ElementsAre(HasSubstr("eve.pdf")));
    Files groups;
    for (const char* name : {"td1/ann/", "td1/bob/", "td1/cy/", "td1/di/", "td2/ann/", "td2/eve/",
                             "td2/fay/", "td2/gus/"})
        groups = both(groups, project("1", name));
    EXPECT_THAT(rows({put(groups)}),
                ::testing::IsSupersetOf({"ann (td1)=1", "ann (td2)=1", "gus=1"}));
}

TEST_F(Intake, GivesNoZeroForDamageToTheClassesArchive) {
    const std::string whole =
        zip_of(both(project("1", "ann/"), both(project("2", "bob/"), project("3", "cy/"))));
    EXPECT_THAT(rows({put("c.zip", replace_all(whole, "echo 2", "echo X"))}),
                ElementsAre("ann=1", HasSubstr("bob=ungraded: the class's archive"), "cy=3"));
    const Path cut = put("all.zip", whole.substr(0, whole.find("echo 3")));
    EXPECT_THAT(rows({cut}), UnorderedElementsAre("ann=1", "bob=2", HasSubstr("cy=ungraded"),
                                                  HasSubstr("all=unbuilt")));
    EXPECT_THAT(roster({cut}).warnings, ElementsAre(HasSubstr("students may be missing")));
}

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

}  // namespace
}  // namespace pmc::harness::grade
