// Prints states, events and store buffers for traces.
#pragma once

#include "languages/clight/oracle/thread.hpp"
#include "languages/common/oracle/recorder.hpp"

namespace pmc::languages::clight {

class StateText {
  public:
    StateText(const Unit& unit, const Memory& memory, const Recorder& recorder)
        : unit_(unit), memory_(memory), recorder_(recorder) {}

    /// The thread's focus, and the innermost frames of its continuation.
    [[nodiscard]] std::string state(const Thread& thread, std::size_t number) const;
    /// `seen` is the value that the event read, or for a Start the new thread's number.
    [[nodiscard]] std::string event(const Event& event, Value seen, std::size_t number) const;
    [[nodiscard]] std::string drained(const Store& store, std::size_t number) const;
    [[nodiscard]] std::string buffers(std::span<const Thread> threads) const;

  private:
    [[nodiscard]] std::string owned(std::size_t number, const std::string& text) const;
    [[nodiscard]] std::string value(Value value, const Type* type = nullptr) const;
    [[nodiscard]] std::string store(const Store& store) const;
    [[nodiscard]] std::string focus(const Thread& thread) const;
    [[nodiscard]] std::string link(const Frame& frame) const;
    [[nodiscard]] std::string source(Span span) const;

    const Unit& unit_;
    const Memory& memory_;
    const Recorder& recorder_;
};

}  // namespace pmc::languages::clight
