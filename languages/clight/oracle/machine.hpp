// The x86-TSO machine: a memory, and threads that each have a first-in, first-out store buffer.
#pragma once

#include "languages/clight/limits.hpp"
#include "languages/clight/oracle/journal.hpp"
#include "languages/clight/oracle/thread.hpp"

namespace pmc::languages::clight {

enum class Model : std::uint8_t {
    /// TSO with partial-order reduction: there is a choice only where the order can matter. See
    /// docs/clight.md.
    Tso,
    /// Like Tso, but repeated writes are dropped. The machine may throw Writers::SecondWriter.
    TsoWithoutRepeats,
    /// TSO as it is defined, with a choice at each shared access and each write of each buffer.
    PlainTso,
    SequentialConsistency
};

/// A scheduling choice: a thread either runs on, or drains writes from its store buffer.
struct Move {
    enum class Kind : std::uint8_t { Step, Drain };
    Kind kind = Kind::Step;
    std::uint8_t thread = 0;

    bool operator==(const Move&) const = default;
};

/// What can be observed of a run.
struct Behaviour {
    std::vector<std::int32_t> printed;
    /// The exit status, which is absent until `main` has returned.
    std::optional<std::uint8_t> status;

    bool operator<(const Behaviour& other) const {
        return std::tie(printed, status) < std::tie(other.printed, other.status);
    }
};

/// One state of the whole program. The search copies it for each move. `start` and `make` throw
/// Stuck.
class Machine {
  public:
    Machine(const Unit& unit, Model model) : unit_(&unit), model_(model), memory_(unit) {}

    /// Runs until there is a choice. A program with no threads runs to its end.
    void start(Journal& journal);
    [[nodiscard]] std::vector<Move> moves() const;
    /// A move that commutes with all others, if there is one: the step of a thread that was only
    /// paused in a long loop.
    [[nodiscard]] std::optional<Move> private_move() const;
    void make(Move move, Journal& journal);

    [[nodiscard]] const Behaviour& behaviour() const { return behaviour_; }
    [[nodiscard]] std::span<const Thread> threads() const { return threads_; }
    [[nodiscard]] Fingerprint fingerprint() const;

  private:
    /// Runs a thread until it ends, reaches an event that needs a choice, or is paused in a long
    /// loop.
    void advance(std::size_t number, Journal& journal);
    /// Whether every other thread has ended and has an empty buffer.
    [[nodiscard]] bool is_alone(std::size_t number) const;
    /// Whether the event touches anything that another thread could touch.
    [[nodiscard]] bool is_shared(const Event& event, std::size_t number) const;
    [[nodiscard]] bool needs_a_choice(const Event& event, std::size_t number) const;
    /// Whether another thread is about to read the store's place, or has a buffered write to it.
    [[nodiscard]] bool matters_to_another(const Store& store, std::size_t number) const;
    /// How many writes a Drain takes from the buffer.
    [[nodiscard]] std::size_t worth_draining(std::size_t number) const;
    void drain(std::size_t number, std::size_t count, Journal& journal);

    // machine_events.cpp
    void perform(std::size_t number, Journal& journal);
    /// Performs a read, a write or an atomic, and returns the value that it read.
    Value access(const Event& event, std::size_t number, Journal& journal);
    void write(const Store& store, std::size_t number, Journal& journal);
    Value update(const Event& event, Pointer place, std::size_t number, Journal& journal);
    void free(Pointer block, std::size_t number, Journal& journal);
    void spawn(const Event& event);
    void print(Value value);
    void end(std::size_t number, Value result);
    void trace(const Event& event, Value seen, std::size_t number, Journal& journal) const;

    const Unit* unit_;
    Model model_;
    Memory memory_;
    std::vector<Thread> threads_;
    Behaviour behaviour_;
};

}  // namespace pmc::languages::clight
