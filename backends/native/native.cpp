#include "backends/native/native.hpp"

#include "backends/common.hpp"
#include "backends/external/build_text.hpp"
#include "backends/native/generator.hpp"
#include "support/deep_stack.hpp"
#include "support/process/process.hpp"

namespace pmc::backends::native {
namespace {

class NativeCompiler final : public Compiler {
  public:
    explicit NativeCompiler(const Fault* fault) : fault_(fault) {}

    [[nodiscard]] std::optional<BuildFailed> build(const syntax::Program& program,
                                                   const Path& executable) const override {
        return assemble(assembly(program, fault_), executable).failure;
    }

  private:
    const Fault* fault_;
};

}  // namespace

Code generate(const syntax::Program& program, const Fault* fault, Output output,
              std::vector<Instruction> storage) {
    const auto generator =
        fault != nullptr ? fault->make_generator() : std::make_unique<Generator>();
    Code code;
    on_deep_stack([&] { code = generator->generate(program, output, std::move(storage)); });
    return code;
}

std::string assembly(const syntax::Program& program, const Fault* fault) {
    return print(generate(program, fault, Output::Executable));
}

BuildResult assemble(std::string_view text, const Path& executable) {
    const Path gcc = std::filesystem::absolute(require_tool("gcc", "gcc"));
    return build_text({gcc.string(), "-pie"}, "prog.s", text, executable);
}

std::unique_ptr<Compiler> make_compiler(const Fault* fault) {
    return std::make_unique<NativeCompiler>(fault);
}

}  // namespace pmc::backends::native
