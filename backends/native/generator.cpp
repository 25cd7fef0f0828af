// Compiles the program as a whole: its globals, then each function with its frame, then the
// runtime. A frame's size is known only after the body has been compiled, so `function` patches it
// in afterwards.
#include "backends/native/generator.hpp"

#include <algorithm>
#include <utility>

namespace pmc::backends::native {

using namespace syntax;

Code Generator::generate(const Program& program, Output output, std::vector<Instruction> storage) {
    program_ = &program;
    code_.instructions = std::move(storage);
    code_.instructions.clear();

    for (const Declarator* global : program.globals()) {
        const Operand initial =
            global->initialiser ? initial_value(*global->initialiser) : immediate(0);
        code_.globals.push_back({global->name.text, initial});
    }
    const std::vector<const Function*> functions = program.functions();
    code_.label_count = static_cast<std::uint32_t>(function_label(functions.size()));
    for (const Function* source : functions) {
        bind(function_label(code_.functions.size()));
        code_.functions.emplace_back(source->name);
        function(*source);
    }
    runtime(output);
    return std::move(code_);
}

void Generator::function(const Function& source) {
    function_ = &source;
    frame_words_ = most_frame_words_ = source.slot_count;
    exits_ = {.on_return = new_label()};

    if (source.arity == Function::Arity::Variadic) {
        // Push the register arguments between the stack arguments and the return address, so that
        // all arguments form one array.
        emit(Op::Pop, R11);
        for (std::size_t index = argument_registers.size(); index-- > 0;) {
            emit(Op::Push, argument_registers[index]);
        }
        emit(Op::Push, R11);
    }
    emit(Op::Push, Rbp);
    move(Rbp, Rsp);
    const std::size_t reserve_frame = code_.instructions.size();
    emit(Op::Subtract, Rsp);
    receive_parameters(source);

    statement(source.body);
    move(Rax, immediate(0));
    bind(exits_.on_return);
    epilogue(source);

    const std::int64_t even_words = most_frame_words_ + most_frame_words_ % 2;
    code_.instructions[reserve_frame].source = immediate(even_words * word);
}

void Generator::receive_parameters(const Function& source) {
    // The stack arguments start above the saved %rbp and the return address.
    std::int64_t offset = 2 * word;
    const std::size_t in_registers =
        source.arity == Function::Arity::Variadic ? 0 : argument_registers.size();
    for (std::size_t index = 0; index < source.parameters.size(); ++index) {
        if (index < in_registers) {
            move(slot(index), argument_registers[index]);
            continue;
        }
        move(Rax, at(Rbp, offset));
        move(slot(index), Rax);
        offset += word;
    }
}

void Generator::epilogue(const Function& source) {
    emit(Op::Leave);
    if (source.arity == Function::Arity::Variadic) {
        emit(Op::Pop, R11);
        emit(Op::Add, Rsp, immediate(std::ssize(argument_registers) * word));
        emit(Op::Push, R11);
    }
    emit(Op::Return);
}

Operand Generator::initial_value(const Expr& initialiser) {
    if (const auto* text = initialiser.as<String>()) return string(text->bytes);
    return immediate(fold(*program_, initialiser));
}

Operand Generator::string(std::string_view bytes) { return add_text(bytes); }

Operand Generator::variable(const Name& name) {
    if (name.binding.kind == Binding::Kind::Local) return slot(name.binding.index);
    return {Operand::Kind::Global, name.binding.index};
}

Operand Generator::add_text(std::string_view bytes) {
    const Operand start(Operand::Kind::Text, std::ssize(code_.text));
    code_.text += bytes;
    code_.text += '\0';
    return start;
}

Operand Generator::exception_name(std::string_view name) {
    const auto [entry, is_new] = exception_names_.try_emplace(name);
    if (is_new) entry->second = add_text(name);
    return entry->second;
}

Operand Generator::import(std::string_view name) {
    const auto [entry, is_new] =
        imports_.try_emplace(name, Operand::Kind::Import, std::ssize(code_.imports));
    if (is_new) code_.imports.push_back(name);
    return entry->second;
}

Operand Generator::new_global() {
    code_.globals.push_back({.initial = immediate(0)});
    return {Operand::Kind::Global, std::ssize(code_.globals) - 1};
}

Operand Generator::new_frame_words(std::int64_t count) {
    frame_words_ += count;
    most_frame_words_ = std::max(most_frame_words_, frame_words_);
    return at(Rbp, -frame_words_ * word);
}

Operand Generator::slot(std::size_t index) {
    return at(Rbp, -static_cast<std::int64_t>(index + 1) * word);
}

}  // namespace pmc::backends::native
