#include "languages/pmc/observe/transcript.hpp"

#include <algorithm>
#include <iterator>

#include "support/text/text.hpp"

namespace pmc::languages::plus_minus_c {
namespace {

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

Ending read_flag(std::string_view line) {
    const auto words = split(line, ' ');
    if (words[0] == "throw" && words.size() > 1) {
        return Thrown{std::string(words[1]),
                      words.size() > 2 ? parse_integer(words[2]) : std::nullopt};
    }
    const auto status = parse_integer(words.back()).value_or(0);
    return Finished{words[0] == "exit" ? Finished::Via::CalledExit : Finished::Via::Returned,
                    static_cast<int>(status & 0xFF)};
}

}  // namespace

std::string unused_tag(std::span<const Trial* const> trials, std::span<const std::string> texts) {
    for (std::string tag = "pmc_";; tag.insert(3, "x")) {
        const auto holds = [&](const std::string& text) {
            return text.find(tag) != std::string::npos;
        };
        const auto prints = [&](const Trial* trial) {
            return holds(trial->expected.observation().output);
        };
        if (std::none_of(texts.begin(), texts.end(), holds) &&
            std::none_of(trials.begin(), trials.end(), prints)) {
            return tag;
        }
    }
}

std::vector<Observation> read_transcript(const std::string& tag,
                                         std::span<Watched::value_type> watched,
                                         const Observation& process) {
    const std::string opening = "\n#" + tag + " ";
    const std::string closing = "#" + tag + " end\n";
    const bool ended_well = std::holds_alternative<Finished>(process.ending);
    std::vector<Observation> observations;
    std::string_view rest = process.output;
    do {
        auto& words = watched[observations.size()];
        const std::size_t flag = rest.find(opening);
        const std::size_t end = rest.find(closing, flag);
        Observation& observed = observations.emplace_back(
            Observation{std::string(rest.substr(0, flag)), process.errors, process.ending, true});
        if (end == std::string_view::npos) break;
        std::string_view report = rest.substr(flag + opening.size(), end - flag - opening.size());
        rest.remove_prefix(end + closing.size());
        const std::string_view way = take_line(report);
        if (way == "byte" && !observed.output.empty()) {
            observed.ending = Finished{Finished::Via::Returned,
                                       static_cast<unsigned char>(observed.output.back())};
            observed.output.pop_back();
        } else {
            observed.ending = read_flag(way);
        }
        if (!words) continue;
        // A line that is not a number becomes the complement of the expected value, so that it
        // cannot match.
        for (MemoryWord& word : *words)
            word.value = parse_integer(take_line(report)).value_or(~word.value);
        observed.memory = std::move(words);
    } while (observations.size() < watched.size() && (!rest.empty() || !ended_well));
    return observations;
}

std::vector<Observation> read_transcripts(const std::string& tag, Watched watched,
                                          const std::function<Observation(std::size_t)>& launch) {
    std::vector<Observation> observations;
    observations.reserve(watched.size());
    while (observations.size() < watched.size()) {
        const std::size_t first = observations.size();
        std::ranges::move(read_transcript(tag, std::span(watched).subspan(first), launch(first)),
                          std::back_inserter(observations));
    }
    return observations;
}

}  // namespace pmc::languages::plus_minus_c
