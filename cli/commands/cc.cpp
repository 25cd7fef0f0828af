// `pmc cc` compiles a program with the project's own compiler.

#include <fmt/format.h>

#include "cli/commands/commands.hpp"
#include "cli/options.hpp"
#include "cli/output_path.hpp"
#include "languages/c0/program.hpp"

namespace pmc::cli {
namespace {

std::string course_runtime_for(const std::string& file, const LanguageOptions& languages) {
    const Language& language = languages.language(file);
    if (language.conventions.runtime.empty())
        throw UserError(fmt::format("the language {} has no runtime", language.name));
    return language.conventions.runtime;
}

std::string course_header_for(const std::string& file, const LanguageOptions& languages) {
    const LoadedProgram loaded = languages.load(file, LanguageOptions::IllFormed::MayBeATest);
    const auto* const program = dynamic_cast<const languages::c0::C0Program*>(loaded.program.get());
    if (program == nullptr)
        throw UserError(fmt::format("the language {} has no headers", loaded.language->name));
    return std::string(program->header());
}

}  // namespace

int cc_command(Arguments& arguments) {
    std::string file;
    std::optional<std::string> output;
    bool assembly = false;
    bool translation = false;
    bool runtime = false;
    bool header = false;
    CompileRequest request;
    arguments.add("FILE", file, "The program");
    arguments.add("-o,--output", output, "Where to write; p.c gives p, or p.s with -S");
    arguments.add("-S", assembly, "Write assembly instead of an executable; -o - prints it");
    arguments.add("--translate", translation,
                  "Write the C or ±C that other compilers are given; without -o it is printed");
    arguments.add(
        "--runtime", runtime,
        "For C0: write the C that is linked with a compiler's assembly; without -o it is printed");
    arguments.add("--header", header,
                  "For C0: write the header that a compiler is given; without -o it is printed");
    arguments.add("--fault", request.fault, "Miscompile on purpose (see `pmc faults`)");
    LanguageOptions languages(arguments);
    arguments.parse();

    if (assembly && translation) throw UserError("give -S or --translate, not both");
    if (runtime || header) {
        if ((runtime && header) || assembly || translation || request.fault)
            throw UserError("--runtime and --header go with no other product and with no fault");
        const std::string text =
            runtime ? course_runtime_for(file, languages) : course_header_for(file, languages);
        if (output.value_or("-") == "-") {
            fmt::print("{}", text);
        } else {
            require_output_path(*output, file);
            write_file(*output, text);
        }
        return Success;
    }

    const LoadedProgram loaded = languages.load(file);
    if (assembly) request.product = CompileRequest::Product::Assembly;
    if (translation) request.product = CompileRequest::Product::Translation;
    request.output = output ? Path(*output) : Path(file).replace_extension(assembly ? ".s" : "");
    const ScratchFolder scratch;
    const bool printed =
        (assembly && output == "-") || (translation && output.value_or("-") == "-");
    if (printed) request.output = scratch / "printed";
    require_output_path(request.output, file);
    if (const auto failure = loaded.language->backends->compile(*loaded.program, request)) {
        throw UserError(fmt::format("cannot build '{}':\n{}", file, failure->log));
    }
    if (printed) fmt::print("{}", read_file(request.output));
    return Success;
}

}  // namespace pmc::cli
