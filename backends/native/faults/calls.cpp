// Faults in the calling convention.
#include <algorithm>
#include <utility>

#include "backends/native/faults/faults.hpp"

namespace pmc::backends::native {

using namespace syntax;

namespace {

struct StackArgumentsReversed : Generator {
    void receive_parameters(const Function& source) override {
        Generator::receive_parameters(source);
        const std::size_t count = source.parameters.size();
        for (std::size_t low = argument_registers.size(), high = count; low + 1 < high; ++low) {
            move(Rax, slot(low));
            move(Rcx, slot(--high));
            move(slot(low), Rcx);
            move(slot(high), Rax);
        }
    }
};

struct MisalignedCall : Generator {
    std::int64_t padding(std::int64_t words_to_push) override { return words_to_push % 2; }

    // Whether the library traps on a misaligned stack depends on its version and on the path taken.
    // This check stands in for that trap, so that the fault behaves the same on every machine.
    void call_library(std::string_view name) override {
        const Label aligned = new_label();
        emit(Op::Test, Rsp, immediate(2 * word - 1));
        jump_if(Condition::Equal, aligned);
        move(Rax, immediate(0));
        move(Rax, at(Rax));
        bind(aligned);
        Generator::call_library(name);
    }
};

struct DivisionClobbersArgument : Generator {
    void arguments(std::span<const Expr> sources) override {
        if (sources.size() < 3 || has_call(sources[0]) || has_call(sources[1])) {
            return Generator::arguments(sources);
        }
        for (std::size_t index = sources.size(); index-- > 0;) {
            expression(sources[index]);
            if (index == 2) {
                move(Rdx, Rax);
            } else {
                push(Rax);
            }
        }
        for (std::size_t index = 0; index < std::min(sources.size(), argument_registers.size());
             ++index) {
            if (index != 2) pop(argument_registers[index]);
        }
    }
};

struct CalleeReadEarly : Generator {
    void call(const Call& source) override {
        if (!is_variable(source.callee)) return Generator::call(source);
        const Operand copy = new_frame_words(1);
        read(source.callee);
        move(copy, Rax);
        const auto outer = std::exchange(early, {&source.callee, copy});
        Generator::call(source);
        early = outer;
        --frame_words_;
    }
    Operand variable(const Name& name) override {
        return &name == early.first ? early.second : Generator::variable(name);
    }

    std::pair<const Name*, Operand> early;
};

struct LibraryResultUnsigned : Generator {
    void widen(ResultType result) override {
        Generator::widen(result == ResultType::Int ? ResultType::Unsigned : result);
    }
};

struct MainReturnsZero : Generator {
    void epilogue(const Function& source) override {
        if (source.name == "main") move(Rax, immediate(0));
        Generator::epilogue(source);
    }
};

struct PaddingAfterArguments : Generator {
    void call(const Call& source) override {
        if (is_variable(source.callee) || source.arguments.size() <= argument_registers.size()) {
            return Generator::call(source);
        }
        const std::int64_t before = pushed_;
        arguments(source.arguments);
        if (padding(0) != 0) {
            move(Rax, immediate(0));
            push(Rax);
        }
        if (source.callee.binding.kind == Binding::Kind::Function) {
            emit(Op::Call, function_label(source.callee.binding.index));
        } else {
            call_library(source.callee.text);
        }
        grow_stack(before - pushed_);
    }
};

}  // namespace

std::vector<Fault> call_faults() {
    return {
        {"stack-args-reversed", "Receives the parameters past the sixth in reverse order.",
         "the arguments past the sixth were passed in reverse order",
         inject<StackArgumentsReversed>},
        {"misaligned-call",
         "Forgets waiting operands when it aligns the stack, and the next library call traps.",
         "the stack were misaligned at a call inside an expression", inject<MisalignedCall>},
        {"division-clobbers-argument",
         "Puts the third argument in %rdx early, where a division in the first two destroys it.",
         "a division overwrote the third argument of a call", inject<DivisionClobbersArgument>},
        {"callee-read-early", "Reads a function pointer before it evaluates the arguments.",
         "a function pointer were read before the call's arguments", inject<CalleeReadEarly>},
        {"library-result-unsigned", "Does not sign-extend a library function's int result.",
         "a library function's int result were not sign-extended", inject<LibraryResultUnsigned>},
        {"main-returns-zero", "Ends main with status 0, whatever it returns.",
         "main always returned 0", inject<MainReturnsZero>},
        {"padding-after-args",
         "Aligns the stack after it pushes a direct call's arguments, which shifts those past the "
         "sixth.",
         "the stack were aligned after the arguments past the sixth were pushed",
         inject<PaddingAfterArguments>},
    };
}

}  // namespace pmc::backends::native
