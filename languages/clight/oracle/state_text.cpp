#include "languages/clight/oracle/state_text.hpp"

#include <fmt/format.h>

#include "support/text/text.hpp"

namespace pmc::languages::clight {
namespace {

std::string name_of_thread(std::size_t number) {
    return number == 0 ? "main" : fmt::format("T{}", number);
}

/// The text of each kind of frame whose text does not depend on its node. `link` prints the others.
constexpr auto plain_frames = enum_names<Frame::Kind>(
    "*_", "", "", "", "", "", "_ ? e : e", "", "_ = e", "p = _", "_(e*)", "p(vs, _, e*)",
    "atomic(vs, _, e*)", "if (_)", "while (_)", "do while (_)", "for (; _; s)", "return _",
    "switch (_)", "thread_create(_, e)", "thread_create(p, _)", "", "while", "do while",
    "for (; e; ◇s)", "for (; ◇e; s)", "switch", "call", "");

}  // namespace

std::string StateText::owned(std::size_t number, const std::string& text) const {
    return unit_.has_threads ? fmt::format("{}: {}", name_of_thread(number), text) : text;
}

std::string StateText::source(Span span) const { return abbreviate(recorder_.quote(span), 32); }

std::string StateText::value(Value value, const Type* type) const {
    switch (value.kind) {
    case Value::Kind::Int:
        return type == unsigned_type() ? std::to_string(value.word())
                                       : std::to_string(value.integer());
    case Value::Kind::Float: return fmt::format("{:#}", value.real());
    case Value::Kind::Pointer: return "&" + memory_.name_of(value.pointer());
    default: return "undef";
    }
}

std::string StateText::focus(const Thread& thread) const {
    switch (thread.focus) {
    case Thread::Focus::Statement:
        if (thread.stmt->is<Skip>()) return "skip";
        return source(thread.stmt->span) + (thread.stmt->is<Sequence>() ? "; …" : "");
    case Thread::Focus::Expression:
        if (const auto* literal = thread.expr->as<IntLiteral>())
            return value(Value::of_word(literal->bits), thread.expr->type);
        return source(thread.expr->span);
    case Thread::Focus::Place: return fmt::format("lval({})", source(thread.expr->span));
    case Thread::Focus::Arguments:
    case Thread::Focus::Allocate:
    case Thread::Focus::Bind: {
        std::vector<std::string> arguments;
        arguments.reserve(thread.operands.size());
        for (const Value argument : thread.operands) arguments.push_back(value(argument));
        return fmt::format("{}({})",
                           thread.focus == Thread::Focus::Bind ? "bind"
                           : thread.focus == Thread::Focus::Allocate
                               ? "alloc"
                               : thread.calls.back().function->symbol.name,
                           join(arguments, ", "));
    }
    case Thread::Focus::External: return "ext(_)";
    default: return value(thread.value);
    }
}

std::string StateText::link(const Frame& frame) const {
    switch (frame.kind) {
    case Frame::Kind::Offset:
        return fmt::format("_ + {}", std::get<Member>(frame.expr->node).field.offset);
    case Frame::Kind::Unary:
        return fmt::format("{}_", static_cast<char>(std::get<Unary>(frame.expr->node).sign));
    case Frame::Kind::Left: {
        const auto& binary = std::get<Binary>(frame.expr->node);
        return fmt::format("_ {} {}", op_signs[binary.op], source(binary.right->span));
    }
    case Frame::Kind::Right:
        return fmt::format("v {} _", op_signs[std::get<Binary>(frame.expr->node).op]);
    case Frame::Kind::Cast: return fmt::format("({}) _", spelled(*frame.expr->type));
    case Frame::Kind::Sequence:
        return "_; " + (frame.stmt->is<Skip>() ? "skip" : source(frame.stmt->span));
    case Frame::Kind::Free: return fmt::format("free {}; return", frame.count);
    default: return std::string(plain_frames[frame.kind]);
    }
}

std::string StateText::state(const Thread& thread, std::size_t number) const {
    constexpr std::size_t most_frames = 2;
    std::string text = focus(thread);
    const std::vector<Frame>& frames = thread.frames;
    for (std::size_t shown = 1; shown <= std::min(most_frames, frames.size()); ++shown)
        text += fmt::format(" · [{}]", link(frames[frames.size() - shown]));
    return owned(number, text + (frames.size() > most_frames ? " · κ" : " · stop"));
}

std::string StateText::store(const Store& store) const {
    return fmt::format("{} = {}", memory_.name_of(store.place), value(store.value, store.type));
}

std::string StateText::event(const Event& event, Value seen, std::size_t number) const {
    const auto place = [&] { return memory_.name_of(event.address.pointer()); };
    const auto text = [&]() -> std::string {
        switch (event.kind) {
        case Event::Kind::Read: return "read " + store({event.address.pointer(), event.type, seen});
        case Event::Kind::Write:
            return "write " + store({event.address.pointer(), event.type, event.value});
        case Event::Kind::Increment: return fmt::format("rmw {} = {}, add 1", place(), value(seen));
        case Event::Kind::Swap:
            return fmt::format("rmw {} = {}, swap {} for {}", place(), value(seen),
                               value(event.expected), value(event.value));
        case Event::Kind::Allocate: return "alloc " + place();
        case Event::Kind::Free: return "free " + place();
        case Event::Kind::Start:
            return fmt::format("start {}({}) as {}", place(), value(event.value),
                               name_of_thread(seen.word()));
        case Event::Kind::Print: return fmt::format("print_int({})", value(event.value));
        default: return event.kind == Event::Kind::Fence ? "fence" : "exit";
        }
    };
    return owned(number, text());
}

std::string StateText::drained(const Store& store, std::size_t number) const {
    return owned(number, this->store(store) + " reaches memory");
}

std::string StateText::buffers(std::span<const Thread> threads) const {
    std::vector<std::string> full;
    for (std::size_t number = 0; number < threads.size(); ++number) {
        std::vector<std::string> stores;
        for (const Store& each : threads[number].buffer) stores.push_back(store(each));
        if (!stores.empty())
            full.push_back(fmt::format("{} [{}]", name_of_thread(number),
                                       abbreviate(join(stores, ", "), 100)));
    }
    return full.empty() ? "buffers empty" : join(full, " ");
}

}  // namespace pmc::languages::clight
