#include "languages/clight/oracle/thread.hpp"

namespace pmc::languages::clight {

Thread thread_calling(const Function& function, std::vector<Value> arguments) {
    return {
        .frames = {{Frame::Kind::Call}}, .operands = std::move(arguments), .calls = {{&function}}};
}

void invalidate_pointers(Thread& thread, Pointer freed) {
    const auto dangle = [&](Value& value) {
        if (value.points_into(freed)) value = {Value::Kind::Dangling};
    };
    dangle(thread.value);
    for (Value& operand : thread.operands) dangle(operand);
    for (Store& store : thread.buffer) dangle(store.value);
    if (!thread.pending) return;
    dangle(thread.pending->address);
    dangle(thread.pending->value);
    dangle(thread.pending->expected);
}

void add_to(Fingerprint& hash, const Thread& thread) {
    hash.add(thread.buffer.size());
    for (const Store& store : thread.buffer) {
        hash.add(Value::of(store.place).bits);
        hash.add(store.type);
        hash.add(store.value);
    }
    hash.add(static_cast<std::uint64_t>(thread.focus));
    if (!thread.pending) return;
    hash.add(thread.stmt);
    hash.add(thread.expr);
    hash.add(thread.value);
    hash.add(thread.frames.size());
    for (const Frame& frame : thread.frames) {
        hash.add(std::uint64_t{frame.count} << 8 | static_cast<std::uint64_t>(frame.kind));
        hash.add(frame.expr);
        hash.add(frame.stmt);
    }
    for (const Value operand : thread.operands) hash.add(operand);
    for (const Activation& call : thread.calls) {
        hash.add(call.function);
        hash.add(call.call);
    }
    const Event& event = *thread.pending;
    hash.add(std::uint64_t{thread.count} << 8 | static_cast<std::uint64_t>(event.rule));
    hash.add(event.type);
    for (const Value value : {event.address, event.value, event.expected}) hash.add(value);
}

}  // namespace pmc::languages::clight
