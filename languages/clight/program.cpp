#include "languages/clight/program.hpp"

#include "languages/clight/oracle/oracle.hpp"
#include "languages/clight/syntax/parser.hpp"

namespace pmc::languages::clight {
namespace {

const ReplacementTerms& replacement_terms() {
    static const ReplacementTerms terms{
        .empty_statement = ";",
        .constants = {"0", "1"},
        .output_statements = {"print_int({});"},
        .simpler_tokens = simpler_c_tokens({{"|=", "="}, {"union", "struct"}}),
        .plain_type = "int",
        .entry = "main",
        .boilerplate_features = {"unary-"}};
    return terms;
}

}  // namespace

ClightProgram::ClightProgram(Outline outline, std::unique_ptr<const Unit> unit)
    : TextProgram(std::move(outline), replacement_terms()), unit_(std::move(unit)) {}

Evaluation ClightProgram::run(const RunOptions& options, Values* values) const {
    return run_oracle(*unit_, outline().source(), options, values);
}

ProgramPtr ClightProgram::reread(std::string text) const {
    return read_program(std::move(text), "prog.clight");
}

ProgramPtr read_program(std::string text, const std::string& file) {
    Outline outline(std::move(text), file, lexicon);
    std::unique_ptr<const Unit> unit = parse(outline);
    return std::make_shared<ClightProgram>(std::move(outline), std::move(unit));
}

}  // namespace pmc::languages::clight
