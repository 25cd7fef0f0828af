#include "languages/clight/oracle/thread.hpp"

namespace pmc::languages::clight {

Thread thread_calling(const Function& function, std::vector<Value> arguments) {
    return {
        .frames = {{Frame::Kind::Call}}, .operands = std::move(arguments), .calls = {{&function}}};
}

void forget(Thread& thread, Pointer freed) {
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

void add_to(Fingerprint& print, const Thread& thread) {
    print.add(thread.buffer.size());
    for (const Store& store : thread.buffer) {
        print.add(Value::of(store.place).bits);
        print.add(store.type);
        print.add(store.value);
    }
    print.add(static_cast<std::uint64_t>(thread.focus));
    if (!thread.pending) return;
    print.add(thread.stmt);
    print.add(thread.expr);
    print.add(thread.value);
    print.add(thread.frames.size());
    for (const Frame& frame : thread.frames) {
        print.add(std::uint64_t{frame.count} << 8 | static_cast<std::uint64_t>(frame.kind));
        print.add(frame.expr);
        print.add(frame.stmt);
    }
    for (const Value operand : thread.operands) print.add(operand);
    for (const Activation& call : thread.calls) {
        print.add(call.function);
        print.add(call.call);
    }
    const Event& event = *thread.pending;
    print.add(std::uint64_t{thread.count} << 8 | static_cast<std::uint64_t>(event.rule));
    print.add(event.type);
    for (const Value value : {event.address, event.value, event.expected}) print.add(value);
}

}  // namespace pmc::languages::clight
