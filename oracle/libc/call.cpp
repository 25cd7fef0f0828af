#include "oracle/libc/call.hpp"

namespace pmc::oracle {

bool overlap(Value first, Word first_size, Value second, Word second_size) {
    return first.is_address() && first.block() == second.block() && first_size != 0 &&
           second_size != 0 &&
           (second.bits - first.bits < first_size || first.bits - second.bits < second_size);
}

Word LibcCall::bits(Value value, Word mask) {
    if (value.is_plain()) return value.bits & mask;
    return run.monitor.require(value, mask, "an argument of `" + std::string(name) + "`");
}

char LibcCall::byte(Value address) {
    run.counter.burn_fuel(2);
    const Value value = run.memory.load(address, 1, 1);
    if (!value.is_plain()) {
        run.monitor.require(value, byte_bits, "a byte that `" + std::string(name) + "` reads");
    }
    return static_cast<char>(value.bits);
}

std::string LibcCall::string(Value address, Word most) {
    std::string text;
    while (text.size() < most) {
        // Load a word at a time. Only a byte with uncertain bits needs the checks of `byte`.
        const Value here = address.moved(text.size());
        const Value word = run.memory.load(here, word_bytes - here.bits % word_bytes, 1);
        const Word uncertain_bits = run.monitor.uncertainties.of(word).uncertain_bits();
        for (Word index = 0; index < word_bytes - here.bits % word_bytes && text.size() < most;
             ++index) {
            const bool is_known = ((uncertain_bits >> (8 * index)) & byte_bits) == 0;
            const char next =
                is_known ? static_cast<char>(word.bits >> (8 * index)) : byte(here.moved(index));
            if (next == '\0') {
                most = text.size();
            } else {
                text += next;
            }
        }
    }
    run.counter.burn_fuel(text.size());
    return text;
}

std::string LibcCall::bytes(Value address, Word count) {
    std::string text;
    if (count != 0) run.memory.check_access(address, count, Memory::Access::Read);
    while (text.size() < count) text += byte(address.moved(text.size()));
    return text;
}

void LibcCall::write(Value address, std::string_view text) {
    run.memory.write(address, text);
    run.counter.burn_fuel(text.size());
}

void LibcCall::write_string(Value address, std::string text) {
    text += '\0';
    write(address, text);
}

void LibcCall::copy(Value to, Value from, Word size) {
    if (size == 0) return;
    run.memory.copy(to, from, size);
    run.counter.burn_fuel(size);
}

void LibcCall::fill(Value address, Word size, Value byte) {
    if (size == 0) return;
    run.memory.fill(address, size, byte);
    run.counter.burn_fuel(size / 2);
}

Value LibcCall::allocate(Word size, Value contents) {
    if (run.callback && !run.first_disputed_block) run.first_disputed_block = state.allocations;
    const Value address = run.memory.allocate(
        {.kind = Storage::Heap, .index = state.allocations++, .span = run.monitor.site->span}, size,
        contents);
    run.counter.burn_fuel(size / 2);
    return address;
}

Value LibcCall::one_of(std::int64_t ours, std::optional<Bounds> bounds, const LibcChoice& choice) {
    return run.monitor.uncertainties.make(static_cast<Word>(ours),
                                          {.disputed = bounds ? bounds->varying_bits() : all_bits,
                                           .dispute = dispute(choice),
                                           .bounds = bounds});
}

Value LibcCall::truth(std::int64_t ours) {
    return ours == 0 ? Value{} : one_of(ours, non_zero_int, unspecified::truth);
}

void LibcCall::depends_on(const LibcChoice& choice) { run.monitor.depend_on(dispute(choice)); }

void LibcCall::require_apart(Value first, Word first_size, Value second, Word second_size) {
    if (overlap(first, first_size, second, second_size))
        undefined("is given a source and a destination that overlap");
}

void LibcCall::undefined(const std::string& complaint, std::vector<Note> notes) const {
    run.monitor.undefined("`" + std::string(name) + "` " + complaint,
                          "the arguments are in the function's domain", std::move(notes));
}

void LibcCall::unsupported(const std::string& complaint) const {
    run.monitor.unsupported("`" + std::string(name) + "` " + complaint);
}

}  // namespace pmc::oracle
