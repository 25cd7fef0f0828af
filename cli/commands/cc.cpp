// `pmc cc` compiles a program with the project's own compiler.

#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/options.hpp"
#include "cli/output_path.hpp"

namespace pmc::cli {

int cc_command(Arguments& arguments) {
    std::string file;
    std::optional<std::string> output;
    bool assembly = false;
    bool translation = false;
    CompileRequest request;
    arguments.add("FILE", file, "The program");
    arguments.add("-o,--output", output, "Where to write; p.c gives p, or p.s with -S");
    arguments.add("-S", assembly, "Write assembly instead of an executable; -o - prints it");
    arguments.add("--translate", translation,
                  "Write the C or ±C that other compilers are given; without -o it is printed");
    arguments.add("--fault", request.fault, "Miscompile on purpose (see `pmc faults`)");
    LanguageOptions languages(arguments);
    arguments.parse();

    if (assembly && translation) throw UserError("give -S or --translate, not both");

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
