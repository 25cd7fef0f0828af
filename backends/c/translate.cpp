#include "backends/c/translate.hpp"

#include <fmt/format.h>

#include "backends/c/function.hpp"
#include "backends/common.hpp"
#include "backends/external/build_text.hpp"
#include "support/deep_stack.hpp"
#include "support/process/process.hpp"

namespace pmc::backends::c {
namespace {

std::string whole_file(const syntax::Program& program) {
    Unit unit(program);
    std::string text;
    // C does not accept a string's address as a constant of type `word`, so `main` stores it at
    // startup.
    std::string start;

    // Each global has a second word, for an unaligned load that starts inside the first.
    for (const syntax::Declarator* global : program.globals()) {
        std::uint64_t initial = 0;
        if (global->initialiser) {
            if (const auto* string = global->initialiser->as<syntax::String>()) {
                start += fmt::format("    g_{}[0] = {};\n", global->name.text,
                                     unit.string(string->bytes));
            } else {
                initial = constant_value(program, *global->initialiser);
            }
        }
        text += fmt::format("static volatile word g_{}[2] = {{{}}};\n", global->name.text,
                            word_literal(initial));
    }
    for (const syntax::Function* function : unit.functions()) text += signature(*function) + ";\n";
    text += '\n';
    for (const syntax::Function* function : unit.functions()) {
        text += FunctionWriter(unit, *function).write();
    }
    text += fmt::format(
        "int main(int argc, char** argv) {{\n{}    return (int)({} & 255);\n}}\n", start,
        direct_call(*unit.functions()[main_index(program)], {"(word)argc", "address_of(argv)"}));
    return unit.preamble() + text;
}

class CCompiler final : public Compiler {
  public:
    explicit CCompiler(std::vector<std::string> command) : command_(std::move(command)) {}

    [[nodiscard]] std::optional<BuildFailed> build(const syntax::Program& program,
                                                   const Path& executable) const override {
        return build_text(command_, "prog.c", translate(program), executable).failure;
    }

  private:
    std::vector<std::string> command_;
};

}  // namespace

std::string translate(const syntax::Program& program) {
    std::string text;
    on_deep_stack([&] { text = whole_file(program); });
    return text;
}

std::unique_ptr<Compiler> make_compiler(std::string tool, std::vector<std::string> flags) {
    tool = std::filesystem::absolute(require_tool(tool, tool)).string();
    flags.insert(flags.begin(), {std::move(tool), "-w"});
    return std::make_unique<CCompiler>(std::move(flags));
}

}  // namespace pmc::backends::c
