// Encodes Code as an image. Each Instruction becomes one machine instruction. The data lies just
// before the code, as image_format.hpp describes. The distances to data and to labels are filled in
// at the end, when every label has its place.
#include <cstring>
#include <utility>

#include "backends/native/generator.hpp"
#include "backends/native/image.hpp"
#include "backends/native/image_format.hpp"
#include "backends/native/machine_code.hpp"

namespace pmc::backends::native {
namespace {

ImageHeader header_of(const Code& code) {
    ImageHeader header{.function_count = static_cast<std::uint32_t>(code.functions.size()),
                       .import_count = static_cast<std::uint32_t>(code.imports.size()),
                       .global_count = static_cast<std::uint32_t>(code.globals.size()),
                       .text_bytes = static_cast<std::uint32_t>(code.text.size())};
    for (const Code::Global& global : code.globals) {
        if (global.initial.kind == Operand::Kind::Text) ++header.text_pointer_count;
    }
    for (const std::string_view name : code.imports) {
        header.import_name_bytes += static_cast<std::uint32_t>(name.size() + 1);
    }
    return header;
}

/// What an encoder keeps from one program to the next.
struct EncoderStorage {
    /// A relative operand, whose distance counts from the end of its instruction.
    struct Relocation {
        const Operand* operand;
        std::uint32_t distance_at;
        std::uint32_t instruction_end;
    };

    MachineCodeCache cache;
    std::vector<char> machine_code;
    std::vector<Relocation> relocations;
};

class Encoder {
  public:
    Encoder(const Code& code, EncoderStorage& storage)
        : code_(code),
          storage_(storage),
          header_(header_of(code)),
          layout_(header_),
          label_offsets_(code.label_count, unbound) {}

    std::variant<Image, BuildFailed> run() && {
        if (!write_instructions())
            return BuildFailed{"cannot encode the program: x86-64 lacks one of its instructions\n"};
        if (!write_distances())
            return BuildFailed{"cannot encode the program: a label is not defined once\n"};
        return image();
    }

  private:
    static constexpr std::int64_t unbound = -1;
    static constexpr std::int64_t bound_twice = -2;

    bool write_instructions() {
        constexpr std::size_t longest = sizeof MachineCode::bytes;
        std::vector<char>& buffer = storage_.machine_code;
        buffer.resize(std::max(buffer.size(), longest * code_.instructions.size()));
        storage_.relocations.clear();
        char* const start = buffer.data();
        std::uint32_t size = 0;
        for (const Instruction& next : code_.instructions) {
            if (next.op == Op::Bind) {
                std::int64_t& offset =
                    label_offsets_.at(static_cast<std::size_t>(next.target.value));
                offset = offset == unbound ? size : bound_twice;
                continue;
            }
            const MachineCode& encoded = storage_.cache.of(next);
            if (encoded.size == 0) return false;
            // A copy of a fixed size needs no call.
            std::memcpy(start + size, encoded.bytes.data(), longest);
            if (encoded.distance_at != 0) {
                storage_.relocations.push_back(
                    {is_relative(next.target) ? &next.target : &next.source,
                     size + encoded.distance_at, size + encoded.size});
            }
            size += encoded.size;
        }
        header_.code_bytes = size;
        return true;
    }

    bool write_distances() {
        for (const EncoderStorage::Relocation& relocation : storage_.relocations) {
            const Operand& operand = *relocation.operand;
            const bool is_label = operand.kind == Operand::Kind::Label;
            const std::int64_t place =
                is_label ? label_offsets_.at(static_cast<std::size_t>(operand.value))
                         : static_cast<std::int64_t>(data_offset(operand) - layout_.size);
            if (is_label && place < 0) return false;
            const auto distance = static_cast<std::int32_t>(place - relocation.instruction_end);
            std::memcpy(&storage_.machine_code[relocation.distance_at], &distance, sizeof distance);
        }
        return true;
    }

    [[nodiscard]] std::size_t data_offset(const Operand& operand) const {
        const auto index = static_cast<std::size_t>(operand.value);
        if (operand.kind == Operand::Kind::Global)
            return layout_.globals + index * DataLayout::word;
        if (operand.kind == Operand::Kind::Import)
            return layout_.imports + index * DataLayout::word;
        return operand.kind == Operand::Kind::Text ? layout_.text + index : layout_.handlers;
    }

    [[nodiscard]] std::uint32_t offset_of(Label name) const {
        return static_cast<std::uint32_t>(label_offsets_[static_cast<std::size_t>(name)]);
    }

    Image image() {
        header_.entry = offset_of(Label::Entry);
        header_.uncaught = offset_of(Label::Uncaught);

        std::string bytes;
        bytes.reserve(sizeof header_ + layout_.size + header_.code_bytes);
        bytes.resize(sizeof header_ + layout_.size);
        std::memcpy(bytes.data(), &header_, sizeof header_);
        write_data(bytes.data() + sizeof header_);
        bytes.append(storage_.machine_code.data(), header_.code_bytes);
        return {std::move(bytes)};
    }

    void write_data(char* data) const {
        const auto append = [](char*& cursor, auto value) {
            std::memcpy(cursor, &value, sizeof value);
            cursor += sizeof value;
        };
        char* functions = data + layout_.functions;
        for (std::size_t index = 0; index < code_.functions.size(); ++index) {
            append(functions, offset_of(function_label(index)));
        }
        char* globals = data + layout_.globals;
        char* text_pointers = data + layout_.text_pointers;
        for (std::uint32_t index = 0; index < header_.global_count; ++index) {
            const Operand& initial = code_.globals[index].initial;
            append(globals, initial.value);
            if (initial.kind == Operand::Kind::Text) append(text_pointers, index);
        }
        char* names = data + layout_.import_names;
        for (const std::string_view name : code_.imports)
            names += name.copy(names, name.size()) + 1;
        code_.text.copy(data + layout_.text, code_.text.size());
    }

    const Code& code_;
    EncoderStorage& storage_;
    ImageHeader header_;
    DataLayout layout_;
    std::vector<std::int64_t> label_offsets_;
};

}  // namespace

std::variant<Image, BuildFailed> encode(const syntax::Program& program, const Fault* fault) {
    // Reuse the large buffers. Freeing them would make malloc return their pages to the system
    // after every program, which costs more than the encoding.
    constexpr std::size_t most_instructions_kept = 1 << 16;
    thread_local std::vector<Instruction> instructions;
    thread_local EncoderStorage storage;

    Code code = generate(program, fault, Output::Image, std::exchange(instructions, {}));
    auto encoded = Encoder(code, storage).run();
    if (code.instructions.capacity() <= most_instructions_kept) {
        instructions = std::move(code.instructions);
    } else {
        storage = {};
    }
    return encoded;
}

}  // namespace pmc::backends::native
