// The machine's scheduling. `moves` lists the choices in a state, and `make` takes one.
//
// Most interleavings give the same result, so the machine offers a choice only where the order can
// matter (partial-order reduction). A thread runs on until `needs_a_choice` stops it, and a write
// stays in its buffer until `worth_draining` finds that it matters to another thread.
// machine_events.cpp performs the events themselves.

#include "languages/clight/oracle/machine.hpp"

#include "languages/clight/oracle/state_text.hpp"
#include "languages/clight/oracle/stepper.hpp"

namespace pmc::languages::clight {

void Machine::start(Journal& journal) {
    memory_.add_stack();
    threads_.push_back(thread_calling(*unit_->main, {}));
    advance(0, journal);
}

void Machine::advance(std::size_t number, Journal& journal) {
    constexpr std::size_t turns_to_a_pause = 64;
    for (std::size_t turns = 0; !threads_[number].has_ended();) {
        Thread& thread = threads_[number];
        Stepper(*unit_, memory_, thread, number, journal).run();
        if (thread.pending->kind == Event::Kind::BackEdge) {
            if (unit_->has_threads && ++turns == turns_to_a_pause) return;
        } else if (unit_->has_threads && needs_a_choice(*thread.pending, number)) {
            return;
        }
        perform(number, journal);
    }
}

bool Machine::is_alone(std::size_t number) const {
    return std::ranges::all_of(threads_, [&](const Thread& other) {
        return &other == &threads_[number] || (other.has_ended() && other.buffer.empty());
    });
}

bool Machine::is_shared(const Event& event, std::size_t number) const {
    switch (event.kind) {
    case Event::Kind::Allocate:
    case Event::Kind::BackEdge: return false;
    case Event::Kind::Exit: return number == 0;
    case Event::Kind::Fence:
    case Event::Kind::Start:
    case Event::Kind::Print: return true;
    default:
        return event.address.is(Value::Kind::Pointer) &&
               event.address.pointer().segment != Pointer::functions &&
               memory_.is_shared(event.address.pointer());
    }
}

bool Machine::needs_a_choice(const Event& event, std::size_t number) const {
    const bool drains =
        event.is_atomic() || event.kind == Event::Kind::Fence || event.kind == Event::Kind::Start;
    if (!(drains || is_shared(event, number)) || is_alone(number)) return false;
    if (model_ == Model::PlainTso) return true;
    // No other thread can see a write join a buffer, so a write needs a choice only in a model
    // without buffers.
    if (event.kind == Event::Kind::Write) return model_ == Model::SequentialConsistency;
    return !drains || event.is_atomic() || !threads_[number].buffer.empty();
}

bool Machine::matters_to_another(const Store& store, std::size_t number) const {
    return std::ranges::any_of(threads_, [&](const Thread& other) {
        if (&other == &threads_[number]) return false;
        const std::optional<Event>& next = other.pending;
        return (next && next->reads() &&
                store.overlaps(next->address.pointer(), next->type->size)) ||
               std::ranges::any_of(other.buffer, [&](const Store& buffered_write) {
                   return store.overlaps(buffered_write.place, buffered_write.type->size);
               });
    });
}

std::size_t Machine::worth_draining(std::size_t number) const {
    const std::vector<Store>& buffer = threads_[number].buffer;
    for (std::size_t index = 0; index < buffer.size(); ++index) {
        if (model_ == Model::PlainTso || matters_to_another(buffer[index], number))
            return index + 1;
    }
    return 0;
}

std::vector<Move> Machine::moves() const {
    std::vector<Move> possible;
    for (std::size_t number = 0; number < threads_.size(); ++number) {
        const auto thread = static_cast<std::uint8_t>(number);
        if (!threads_[number].has_ended()) possible.push_back({Move::Kind::Step, thread});
        if (worth_draining(number) > 0) possible.push_back({Move::Kind::Drain, thread});
    }
    return possible;
}

std::optional<Move> Machine::private_move() const {
    for (std::size_t number = 0; number < threads_.size(); ++number) {
        const std::optional<Event>& next = threads_[number].pending;
        if (next && next->kind == Event::Kind::BackEdge)
            return Move{Move::Kind::Step, static_cast<std::uint8_t>(number)};
    }
    return std::nullopt;
}

void Machine::make(Move move, Journal& journal) {
    if (move.kind == Move::Kind::Drain)
        return drain(move.thread, worth_draining(move.thread), journal);
    perform(move.thread, journal);
    advance(move.thread, journal);
}

void Machine::drain(std::size_t number, std::size_t count, Journal& journal) {
    std::vector<Store>& buffer = threads_[number].buffer;
    Recorder& recorder = journal.recorder;
    for (; count > 0; --count) {
        const Store oldest = buffer.front();
        buffer.erase(buffer.begin());
        memory_.write(oldest);
        recorder.fire(RuleId::Unbuffer, journal.span);
        recorder.spend(buffer.size() / 8, journal.span);
        if (const auto admitted = recorder.add_judgement(0, {})) {
            const StateText text(*unit_, memory_, recorder);
            Judgement& judgement = recorder.judgement(*admitted);
            judgement.rule = recorder.name_of(RuleId::Unbuffer);
            judgement.subject = text.drained(oldest, number);
            judgement.value = text.buffers(threads_);
        }
    }
}

Fingerprint Machine::fingerprint() const {
    Fingerprint hash;
    hash.add(behaviour_.status ? std::uint64_t{*behaviour_.status} + 1 : 0);
    hash.add_bytes(std::as_bytes(std::span(behaviour_.printed)));
    if (behaviour_.status) return hash;
    memory_.add_to(hash);
    for (const Thread& thread : threads_) add_to(hash, thread);
    return hash;
}

}  // namespace pmc::languages::clight
