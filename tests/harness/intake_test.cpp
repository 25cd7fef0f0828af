// Tests of unpacking submissions, and of splitting a class into students.

#include "tests/harness/intake.hpp"

#include "harness/grade/intake/archives.hpp"

namespace pmc::harness::grade {
namespace {

namespace fs = std::filesystem;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::UnorderedElementsAre;
using tests::rar_of;
using tests::tar_of;
using tests::zip_of;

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
    Unpacker(Isolation::LimitsOnly).unpack(archive, scratch / "in/side");
    EXPECT_THAT(entries_below(outside, {}), ElementsAre(outside / "secret"));
    EXPECT_EQ(read_file(outside / "secret"), "mine");
    EXPECT_EQ(read_file(scratch / "in/side/twin"), "1");
    for (const char* name : {"in/up", "in/side/device", "in/side/pipe"})
        EXPECT_FALSE(exists(scratch / name)) << name;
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
    // Next to another student's submission, two unusual names are not enough to make a class.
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
    // A download without folders, with names in a DOS code page.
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

TEST_F(Intake, LeavesOutWhatATeacherKeepsBesideAClass) {
    const Files two = both(project("1", "ann/"), project("2", "bob/"));
    const Files beside{{"tests/a.c", ""}, {"marks/grades.json", "{}"}, {"students.csv", ""}};
    EXPECT_THAT(rows({put(both(two, beside))}), ElementsAre("ann=1", "bob=2"));
    EXPECT_THAT(rows({put("c.zip", zip_of({{"all.zip", zip_of(two)}, {"fetch.py", ""}}))}),
                ElementsAre("ann=1", "bob=2"));
    const Files moodle = both(project("1", "Ann_1_assignsubmission_file/"),
                              project("2", "Bob_2_assignsubmission_file/"));
    EXPECT_THAT(rows({put(both(moodle, {{"Makefile", "marks:\n"}}))}),
                ElementsAre("Ann=1", "Bob=2"));
}

}  // namespace
}  // namespace pmc::harness::grade
