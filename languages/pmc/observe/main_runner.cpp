// pmc-runner is the child process in which a campaign runs the native backend's machine code. It
// loads and runs each job's image in turn, and prints how the program ended and the watched words
// of memory. It intercepts the allocation functions to number the heap blocks, and `exit` to stay
// alive. runner_protocol.hpp describes its input.

#include <dlfcn.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <string>
#include <vector>

#include "backends/native/image.hpp"
#include "languages/pmc/observe/runner_protocol.hpp"
#include "support/match.hpp"

namespace {

using pmc::MemoryWord;
using pmc::Region;
using pmc::backends::native::ImageRunner;

ImageRunner* runner = nullptr;
/// The heap blocks in order of allocation, which is how the oracle numbers them.
std::vector<void*> blocks;

void* noted(void* block) {
    blocks.push_back(block);
    return block;
}

template <typename Function>
void* address(Function function) {
    return reinterpret_cast<void*>(+function);
}

void* resolve(std::string_view name) {
    static std::map<std::string, void*, std::less<>> known{
        {"malloc", address([](std::size_t size) { return noted(std::malloc(size)); })},
        {"calloc", address([](std::size_t count, std::size_t size) {
             return noted(std::calloc(count, size));
         })},
        {"realloc",
         address([](void* block, std::size_t size) { return noted(std::realloc(block, size)); })},
        {"strdup", address([](const char* text) { return noted(strdup(text)); })},
        {"strndup",
         address([](const char* text, std::size_t size) { return noted(strndup(text, size)); })},
        {"exit", address([](std::int64_t status) { runner->stop(status); })}};
    auto found = known.find(name);
    if (found == known.end()) {
        found = known.emplace(name, dlsym(RTLD_DEFAULT, std::string(name).c_str())).first;
    }
    return found->second;
}

const char* start_of(Region region) {
    if (region.kind == Region::Kind::Global)
        return reinterpret_cast<char*>(runner->global(region.index));
    if (region.kind == Region::Kind::Function)
        return static_cast<const char*>(runner->function(region.index));
    return region.index < blocks.size() ? static_cast<char*>(blocks[region.index]) : nullptr;
}

void append_line(std::string& report, std::int64_t value) {
    std::array<char, 24> digits{};
    report.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr) += '\n';
}

void append_word(std::string& report, const MemoryWord& word) {
    const char* const start = start_of(word.region);
    if (start == nullptr) {
        report += "missing\n";
        return;
    }
    std::uint64_t bits = 0;
    std::memcpy(&bits, start + std::size_t{8} * word.index, sizeof bits);
    if (word.target) bits -= reinterpret_cast<std::uintptr_t>(start_of(*word.target));
    append_line(report, static_cast<std::int64_t>(bits & word.known_bits));
}

template <typename T>
T take(std::string_view& input) {
    T value;
    std::memcpy(&value, input.data(), sizeof value);
    input.remove_prefix(sizeof value);
    return value;
}

void run_job(std::string_view& input, const std::string& tag) {
    const auto job = take<pmc::languages::plus_minus_c::RunnerJob>(input);
    runner->load(input.substr(0, job.image_bytes), resolve);
    input.remove_prefix(job.image_bytes);
    blocks.clear();
    std::string name = pmc::Invocation::program_name;
    std::array<char*, 2> arguments{name.data(), nullptr};
    const ImageRunner::End end = runner->run(1, arguments.data());

    std::string report = "\n#" + tag;
    report += pmc::match(
        end, [](ImageRunner::Returned) { return std::string(" return "); },
        [](ImageRunner::Stopped) { return std::string(" exit "); },
        [](ImageRunner::Uncaught thrown) { return " throw " + std::string(thrown.name) + " "; });
    append_line(report, std::visit([](const auto& way) { return way.value; }, end));
    for (std::uint64_t left = job.watched_words; left > 0; --left)
        append_word(report, take<MemoryWord>(input));
    report += "#" + tag + " end\n";
    std::fwrite(report.data(), 1, report.size(), stdout);
    std::fflush(stdout);
}

}  // namespace

int main(int argc, char** argv) try {
    struct stat file {};
    fstat(0, &file);
    const auto size = static_cast<std::size_t>(file.st_size);
    void* const jobs = mmap(nullptr, size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, 0, 0);
    if (argc != 2 || jobs == MAP_FAILED)
        throw std::runtime_error("only pmc itself calls this program");
    lseek(0, 0, SEEK_END);
    ImageRunner image_runner;
    runner = &image_runner;
    for (std::string_view input(static_cast<char*>(jobs), size); !input.empty();)
        run_job(input, argv[1]);
} catch (const std::exception& error) {
    std::fprintf(stderr, "pmc-runner: %s\n", error.what());
    return 2;
}
