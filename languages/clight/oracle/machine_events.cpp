// Performs the events that threads emit: memory accesses, allocation, thread creation, printing and
// exit. `perform` first drains the thread's store buffer if the event requires that, and then
// dispatches on the kind of event.

#include <fmt/format.h>

#include "languages/clight/oracle/machine.hpp"
#include "languages/clight/oracle/operators.hpp"
#include "languages/clight/oracle/state_text.hpp"

namespace pmc::languages::clight {

namespace {

/// Whether the newest buffered write that overlaps `store` has the same type and value.
bool repeats(const Store& store, const std::vector<Store>& buffer) {
    const auto last = std::find_if(buffer.rbegin(), buffer.rend(), [&](const Store& earlier) {
        return earlier.overlaps(store.place, store.type->size);
    });
    return last != buffer.rend() && last->type == store.type && last->value == store.value;
}

}  // namespace

void Machine::perform(std::size_t number, Journal& journal) {
    const Event event = *std::exchange(threads_[number].pending, std::nullopt);
    if (event.kind == Event::Kind::BackEdge) return;
    const std::size_t buffered = threads_[number].buffer.size();
    if (buffered > 0 && (event.is_atomic() || event.kind == Event::Kind::Fence ||
                         event.kind == Event::Kind::Start || is_alone(number)))
        drain(number, buffered, journal);
    journal.fire(event.rule, event.span);
    const Pointer block = event.address.pointer();
    Value seen;
    switch (event.kind) {
    case Event::Kind::Allocate:
        memory_.allocate(
            block.segment,
            threads_[number].calls.back().function->locals[threads_[number].count - 1]);
        journal.recorder.spend(memory_.symbol(block).type->size / 64, event.span);
        break;
    case Event::Kind::Free:
        trace(event, seen, number, journal);
        return free(block, number, journal);
    case Event::Kind::Start:
        spawn(event);
        trace(event, Value::of_word(static_cast<std::uint32_t>(threads_.size() - 1)), number,
              journal);
        return advance(threads_.size() - 1, journal);
    case Event::Kind::Print: print(event.value); break;
    case Event::Kind::Exit: end(number, event.value); break;
    case Event::Kind::Fence: break;
    default:
        seen = access(event, number, journal);
        if (event.reads()) threads_[number].value = seen;
    }
    trace(event, seen, number, journal);
}

Value Machine::access(const Event& event, std::size_t number, Journal& journal) {
    const Pointer place = memory_.checked(event.address, *event.type);
    if (event.type->alignment > memory_.symbol(place).type->alignment)
        journal.mark_untranslatable("C may align this variable less than the access needs");
    if (event.kind == Event::Kind::Read) {
        const std::vector<Store>& buffer = threads_[number].buffer;
        journal.recorder.spend(buffer.size() / 4, event.span);
        return memory_.read(place, *event.type, buffer);
    }
    if (event.is_atomic()) return update(event, place, number, journal);
    write({place, event.type, event.value}, number, journal);
    return {};
}

void Machine::write(const Store& store, std::size_t number, Journal& journal) {
    memory_.track_escape(store);
    if (threads_.size() == 1 || !memory_.is_shared(store.place)) return memory_.write(store);
    std::vector<Store>& buffer = threads_[number].buffer;
    if (model_ == Model::TsoWithoutRepeats) {
        journal.recorder.spend(buffer.size() / 4, journal.span);
        const bool is_dropped = repeats(store, buffer);
        journal.writers.add(
            store, number, is_dropped ? Writers::Disposition::Dropped : Writers::Disposition::Kept);
        if (is_dropped) return;
    }
    if (model_ == Model::SequentialConsistency || is_alone(number)) return memory_.write(store);
    buffer.push_back(store);
}

Value Machine::update(const Event& event, Pointer place, std::size_t number, Journal& journal) {
    const Value old = memory_.read(place, *event.type, {});
    require_defined(old, "updated atomically");
    Store store{place, event.type, Value::of_word(old.word() + 1)};
    if (event.kind == Event::Kind::Swap) {
        const Value expected = event.expected;
        require_defined(expected, "compared");
        if (old != expected) {
            const auto is_uncertain = [&](Value side) {
                return side.is(Value::Kind::Pointer) && side.word() > 0 &&
                       side.word() >= memory_.symbol(side.pointer()).type->size;
            };
            if (old.kind == expected.kind && (is_uncertain(old) || is_uncertain(expected)))
                journal.mark_untranslatable("CAS compares a pointer that lies outside its object");
            return old;
        }
        store.value = event.value;
    }
    if (threads_.size() > 1) journal.writers.add(store, number, Writers::Disposition::Kept);
    memory_.track_escape(store);
    memory_.write(store);
    return old;
}

void Machine::free(Pointer block, std::size_t number, Journal& journal) {
    // The program ends when `main` returns, so keep its variables for the other threads until then.
    if (number == 0 && threads_.front().calls.size() == 1) return;
    const Block::EscapeScope escape = memory_.block(block).escape;
    if (escape != Block::EscapeScope::OwnCall)
        journal.recorder.spend(memory_.invalidate_pointers(block) / 8, journal.span);
    const auto is_into_it = [&](const Store& store) {
        return store.place.shares_block_with(block);
    };
    std::erase_if(threads_[number].buffer, is_into_it);
    for (Thread& thread : threads_) {
        if (std::ranges::any_of(thread.buffer, is_into_it))
            undefined(fmt::format("'{}' ends while another thread's write to it is on its way",
                                  memory_.name_of(block)));
        invalidate_pointers(thread, block);
    }
    memory_.release(block.segment);
}

void Machine::spawn(const Event& event) {
    if (threads_.size() == most_threads)
        throw Stuck{Outcome::Limit, {fmt::format("it has more than {} threads", most_threads)}};
    memory_.share(event.value);
    memory_.add_stack();
    threads_.push_back(
        thread_calling(unit_->functions[event.address.pointer().block], {event.value}));
}

void Machine::print(Value value) {
    require_defined(value, "printed");
    if (unit_->has_threads && behaviour_.printed.size() == most_printed)
        throw Stuck{Outcome::Limit,
                    {fmt::format("it has threads, and prints more than {} lines", most_printed)}};
    behaviour_.printed.push_back(value.integer());
}

void Machine::end(std::size_t number, Value result) {
    threads_[number].focus = Thread::Focus::Ended;
    if (number != 0) return;
    require_defined(result, "the result of main");
    behaviour_.status = static_cast<std::uint8_t>(result.word());
}

void Machine::trace(const Event& event, Value seen, std::size_t number, Journal& journal) const {
    Recorder& recorder = journal.recorder;
    if (!recorder.traces()) return;
    const bool is_scheduled = unit_->has_threads && (is_shared(event, number) || event.is_atomic());
    if (!is_scheduled && !journal.local_depth) return;
    const auto admitted =
        recorder.add_judgement(is_scheduled ? 0 : *journal.local_depth, event.span);
    if (!admitted) return;
    const StateText text(*unit_, memory_, recorder);
    Judgement& judgement = recorder.judgement(*admitted);
    judgement.rule = recorder.name_of(event.rule);
    judgement.subject = text.event(event, seen, number);
    if (is_scheduled) judgement.value = text.buffers(threads_);
}

}  // namespace pmc::languages::clight
