// Helpers that run ±C text through the oracle, for its tests.
#pragma once

#include <string>

#include "oracle/oracle.hpp"
#include "syntax/parse.hpp"

namespace pmc::oracle {

inline Evaluation run_text(const std::string& text, const RunOptions& options = {},
                           syntax::Dialect dialect = syntax::Dialect::Pmc) {
    return evaluate(syntax::parse(text, "prog.c", dialect), options);
}

/// If the text has no `main`, makes it the body of a `main` that returns 0.
inline std::string whole_program(const std::string& text) {
    if (text.find("main(") != std::string::npos) return text;
    return "int main() { " + text + " return 0; }";
}

/// Formats the outcome like the `// expect:` line of a corpus case.
inline std::string verdict_of(const Evaluation& evaluation) {
    std::string verdict(name_of(evaluation.outcome));
    if (!evaluation.is_defined()) return verdict;
    const Ending& ending = evaluation.observation().ending;
    if (const auto* thrown = std::get_if<Thrown>(&ending)) {
        return verdict + " " + thrown->name + " " +
               (thrown->value ? std::to_string(*thrown->value) : "?");
    }
    return verdict + " " + std::to_string(std::get<Finished>(ending).status);
}

inline std::string reason_of(const Evaluation& evaluation) {
    return evaluation.obstacle ? evaluation.obstacle->reason : "";
}

}  // namespace pmc::oracle
