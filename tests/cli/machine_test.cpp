// pmc on machines that lack something: `pmc doctor`, an old bubblewrap, and grading with no
// sandbox.

#include <gmock/gmock.h>
#include <unistd.h>

#include <nlohmann/json.hpp>

#include "tests/cli/pmc.hpp"

namespace pmc::tests {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

class Machine : public ::testing::Test, protected Desk {
  protected:
    void program(const Path& name, const std::string& body) const {
        write(name, "#!/bin/sh\n" + body + "\n");
        std::filesystem::permissions(*this / name, std::filesystem::perms(0755));
    }

    [[nodiscard]] bool has_sandbox() const {
        return shell("bwrap --unshare-all --ro-bind / / --proc /proc true").status == 0;
    }

    void forbid_namespaces() const {
        program("bin/bwrap", "echo 'bwrap: setting up uid map: Permission denied' >&2; exit 1");
    }

    /// The entry of this name in the JSON of `pmc doctor`.
    static nlohmann::json check_named(const Ran& doctor, const std::string& name) {
        const auto report = nlohmann::json::parse(doctor.out);
        for (const auto& check : report["checks"]) {
            if (check["name"] == name) return check;
        }
        return nlohmann::json::object();
    }
};

TEST_F(Machine, TheDoctorShowsWhatCalibrationFinds) {
    program("cc/mcc", "exec " PMC_BINARY_DIR "/pmc cc --dialect cmm -S \"$1\" -o prog.s");
    const Ran well = pmc({"doctor", "--no-sandbox", "--backend", "cc/mcc"});
    EXPECT_EQ(well.status, 0) << well.out;
    for (const char* part : {"It is called as", "prog.s", "It reads the dialect cmm."})
        EXPECT_THAT(well.out, HasSubstr(part));

    program("cc/mcc", "echo 'no licence' >&2; exit 1");
    const Ran ill = pmc({"doctor", "--no-sandbox", "--json", "--backend", "cc/mcc"});
    EXPECT_EQ(ill.status, 2);
    EXPECT_EQ(check_named(ill, "backend")["result"], "failed");
    EXPECT_THAT(check_named(ill, "backend").dump(), HasSubstr("no licence"));
}

TEST_F(Machine, TheDoctorGivesTheCommandThatInstallsEachMissingTool) {
    program("bin/dnf", "");
    const Path command = Path(PMC_BINARY_DIR) / "pmc";
    const Ran ran = run({"env", "PATH=" + (*this / "bin").string(), command, "doctor", "--json"});
    EXPECT_EQ(ran.status, 2);
    for (const auto& [name, package] :
         {std::pair("sandbox", "bubblewrap"), {"gcc", "gcc"}, {"make", "make"}}) {
        EXPECT_EQ(check_named(ran, name)["result"], "failed");
        EXPECT_THAT(check_named(ran, name).value("cure", ""),
                    testing::EndsWith(std::string("dnf install ") + package));
    }
    EXPECT_EQ(check_named(ran, "tcc")["result"], "optional");
}

TEST_F(Machine, TheDoctorFindsAGccThatCannotLink) {
    program("bin/gcc", "echo 'ld: cannot find crt1.o' >&2; exit 1");
    const Ran ran = shell("PATH=$PWD/bin:$PATH pmc doctor --no-sandbox");
    EXPECT_EQ(ran.status, 2);
    EXPECT_THAT(ran.out, testing::ContainsRegex("crt1.o\n *Run: .*libc"));
}

TEST_F(Machine, EveryMessageAboutAMissingSandboxGivesACure) {
    forbid_namespaces();
    program("cc/mcc", "exec " PMC_BINARY_DIR "/pmc cc \"$1\"");
    write("p.c", "int main() { return 3; }");
    for (const auto& [command, status] :
         {std::pair("doctor", 2), {"diff p.c -b cc/mcc", 0}, {"grade cc/mcc --out out", 2}}) {
        const Ran ran = shell(std::string("PATH=$PWD/bin:$PATH pmc 2>&1 ") + command);
        EXPECT_EQ(ran.status, status) << command;
        EXPECT_THAT(ran.out, testing::AllOf(HasSubstr("setting up uid map"), HasSubstr("Run: ")));
    }
    EXPECT_EQ(shell("PATH=$PWD/bin:$PATH pmc doctor --no-sandbox").status, 0);
}

TEST_F(Machine, AScratchFolderWithNoexecIsNamedAndNobodyIsBlamed) {
    const auto with_noexec = [&](const std::string& command) {
        return shell(
            "mkdir -p tmp; unshare -rm sh -c 'mount -t tmpfs -o noexec none tmp && "
            "TMPDIR=$PWD/tmp " +
            command + "' 2>&1");
    };
    if (with_noexec("true").status != 0) GTEST_SKIP() << "nothing can be mounted here";
    program("cc/mcc", "exec " PMC_BINARY_DIR "/pmc cc \"$1\"");
    write("p.c", "int main() { return 3; }");
    for (const char* command :
         {"pmc doctor", "pmc-diff p.c", "pmc-diff p.c -b cc/mcc", "pmc fuzz --count 5",
          "pmc fuzz --count 5 --language c0", "pmc grade cc/mcc --out out"}) {
        const Ran ran = with_noexec(command);
        EXPECT_EQ(ran.status, 2) << command;
        EXPECT_THAT(ran.out, testing::AllOf(HasSubstr("noexec"), HasSubstr("export TMPDIR=")))
            << command;
    }
    EXPECT_EQ(with_noexec("pmc cc p.c").status, 0);
}

TEST_F(Machine, AnOldBubblewrapIsEnoughForTheSandbox) {
    if (!has_sandbox()) GTEST_SKIP() << "there is no sandbox here";
    // It also starts no resident, so that every command needs its options.
    program("bin/bwrap",
            "case \" $* \" in *' --size '* | *' --perms '* | *' --dev-bind / / '*)\n"
            "echo 'bwrap: Unknown option' >&2; exit 1; esac\nexec " +
                find_on_path("bwrap")->string() + " \"$@\"");
    const auto with_it = [&](const std::string& words) {
        return shell("PATH=$PWD/bin:$PATH pmc " + words);
    };
    EXPECT_THAT(with_it("doctor").out, HasSubstr("It cannot limit a file system's size"));

    // A script that needs a file beside it is run from private, executable copies.
    program("cc/mcc", "[ $$ -lt 10 ] && " PMC_BINARY_DIR
                      "/pmc cc \"$1\" -o real && "
                      "printf '#!/bin/sh\\nexec ./real \"$@\"\\n' >prog && chmod +x prog");
    write("p.c", "int main() { return 3; }");
    const Ran ran = with_it("diff p.c -b cc/mcc");
    EXPECT_EQ(ran.status, 0) << ran.out << ran.err;
    EXPECT_THAT(ran.err, Not(HasSubstr("no sandbox")));

    program("cc/greedy",
            "grep -q 12345 \"$1\" && for i in 1 2 3 4 5 6 7 8 9 10 11 12; do "
            "head -c 100M /dev/zero >/tmp/$i; done && sleep 5\nexec " PMC_BINARY_DIR
            "/pmc cc \"$1\"");
    write("large.c", "int main() { return 12345; }");
    EXPECT_THAT(with_it("diff large.c -b cc/greedy").out, HasSubstr("too much disk space"));
}

TEST_F(Machine, AnOldPreprocessorWorks) {
    program(
        "bin/cpp",
        "case $* in *column-unit*) echo \"cpp: error: unrecognized option $*\" >&2; exit 1; esac\n"
        "PATH=/usr/bin:/bin exec cpp \"$@\"");
    write("p.c", "#define N 7\nint main() { return N; }");
    EXPECT_EQ(shell("PATH=$PWD/bin:$PATH pmc run p.c").status, 7);
}

class AnotherUser : public Machine {
  protected:
    void SetUp() override {
        if (geteuid() != 0) GTEST_SKIP() << "only root can become another user";
        forbid_namespaces();
        // The user cannot reach the build folder, or a scratch folder unless it is opened.
        std::filesystem::permissions(path(), std::filesystem::perms(0755));
        std::filesystem::copy_file(PMC_BINARY_DIR "/pmc", *this / "bin/pmc");
        write("private/course.json", R"({"version": 1, "dialect": "cmm", "seed": 2718})");
    }

    void hand_in(const std::string& name, const std::string& first_step) const {
        write("private/" + name + "/Makefile", "mcc:\n\t" + first_step +
                                                   "\n\tprintf '#!/bin/sh\\ntest $$(id -u) != 0 && "
                                                   "exec pmc cc \"$$1\"' >mcc\n\tchmod +x mcc\n");
    }

    [[nodiscard]] Ran grade(const std::string& words) const {
        return shell("PATH=$PWD/bin:$PATH pmc grade --feature exit --config private/course.json " +
                     words);
    }
};

TEST_F(AnotherUser, BuildsAndRunsASubmissionButCannotReachTheSecrets) {
    const std::string desk = path().string();
    hand_in("ann", "! cat " + desk + "/private/course.json && ! ls " + desk +
                       "/out && echo ok >/dev/stdout");
    hand_in("bob", "test $$(id -u) != 0");
    ASSERT_EQ(shell("chmod go= private && cd private && tar czf bob.tgz bob").status, 0);
    const Ran ran = grade("private/ann private/bob.tgz --out out --user nobody");
    EXPECT_THAT(ran.out, testing::ContainsRegex("ann +100.0")) << ran.err;
    EXPECT_THAT(ran.out, testing::ContainsRegex("bob +100.0"));
    EXPECT_EQ(shell("find private out ! -user root").out, "");

    EXPECT_THAT(grade("private/ann --out other --no-sandbox").out,
                testing::ContainsRegex("ann +0.0"));
}

TEST_F(AnotherUser, IsRefusedIfItCouldReadASecretOrIsNoOrdinaryUser) {
    hand_in("ann", "true");
    ASSERT_EQ(shell("chmod -R go+rX private").status, 0);
    const Ran open = grade("private/ann --out out --user nobody");
    EXPECT_EQ(open.status, 2);
    EXPECT_THAT(open.err, testing::ContainsRegex("Run: chmod go= .*course.json"));
    EXPECT_THAT(grade("private/ann --out out --user root").err, HasSubstr("root's user id"));
    EXPECT_THAT(grade("private/ann --out out --user no-one").err,
                HasSubstr("there is no user 'no-one'"));
}

TEST_F(Machine, AMergeKeepsTheContestedCasesOfShardsWhoseCorpusIsGone) {
    // The referee is gcc, and this one gets every C program wrong.
    program(
        "bin/gcc",
        "for word; do case $word in *.c) echo 'int main() { return 99; }' >\"$word\"; esac; done\n"
        "exec " +
            find_on_path("gcc")->string() + " \"$@\"");
    const Ran shard = shell(
        "PATH=$PWD/bin:$PATH pmc fuzz --seed 1 --count 12 --dialect cmm --shard 1/1 --out s "
        "-b 'pmc cc --fault main-returns-zero {src} -o {exe}' && rm -r s/corpus");
    ASSERT_EQ(shard.status, 0) << shard.out << shard.err;
    ASSERT_EQ(pmc({"merge", "s", "--corpus", "cases", "--out", "all"}).status, 0);

    const auto contested = nlohmann::json::parse(read("all/report.json"))["contested"];
    ASSERT_FALSE(contested.empty());
    const Path file = contested[0].get<std::string>();
    EXPECT_EQ(file.parent_path(), "cases/.contested");
    EXPECT_THAT(read(file), HasSubstr("int main("));
    EXPECT_THAT(read("all/summary.md"),
                testing::AllOf(HasSubstr("### Contested"), HasSubstr(read(file))));
}

}  // namespace
}  // namespace pmc::tests
