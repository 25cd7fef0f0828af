// The x86-TSO machine: a memory, and threads that each have a first-in, first-out store buffer.
#pragma once

#include "languages/clight/oracle/journal.hpp"
#include "languages/clight/oracle/thread.hpp"

namespace pmc::languages::clight {

inline constexpr std::size_t most_threads = 32;
/// Of a program with threads, whose native runs keep their output in memory.
inline constexpr std::size_t most_printed = 65'536;

enum class Model : std::uint8_t {
    /// TSO, with a choice only where the order can matter. See docs/clight.md.
    Tso,
    /// The same, and it drops repeated writes. It may throw Writers::Rivalry.
    TsoWithoutRepeats,
    /// TSO as it is defined, with a choice at each shared access and each write of each buffer.
    PlainTso,
    SequentialConsistency
};

struct Move {
    enum class Kind : std::uint8_t { Step, Drain };
    Kind kind = Kind::Step;
    std::uint8_t thread = 0;

    bool operator==(const Move&) const = default;
};

struct Behaviour {
    std::vector<std::int32_t> printed;
    /// Absent until main has returned.
    std::optional<std::uint8_t> status;

    bool operator<(const Behaviour& other) const {
        return std::tie(printed, status) < std::tie(other.printed, other.status);
    }
};

/// A value: exploring copies it. `start` and `make` throw Stuck.
class Machine {
  public:
    Machine(const Unit& unit, Model model) : unit_(&unit), model_(model), memory_(unit) {}

    /// Runs until there is a choice. A program with no threads runs to its end.
    void start(Journal& journal);
    [[nodiscard]] std::vector<Move> moves() const;
    /// A move that commutes with all others, since its thread is only in a long loop.
    [[nodiscard]] std::optional<Move> private_move() const;
    void make(Move move, Journal& journal);

    [[nodiscard]] const Behaviour& behaviour() const { return behaviour_; }
    [[nodiscard]] std::span<const Thread> threads() const { return threads_; }
    [[nodiscard]] Fingerprint fingerprint() const;

  private:
    void advance(std::size_t number, Journal& journal);
    [[nodiscard]] bool is_alone(std::size_t number) const;
    /// Whether it touches what another thread could.
    [[nodiscard]] bool is_shared(const Event& event, std::size_t number) const;
    [[nodiscard]] bool needs_a_choice(const Event& event, std::size_t number) const;
    [[nodiscard]] bool matters_to_another(const Store& store, std::size_t number) const;
    /// How many writes a Drain takes from the buffer.
    [[nodiscard]] std::size_t worth_draining(std::size_t number) const;
    void drain(std::size_t number, std::size_t count, Journal& journal);

    // machine_events.cpp
    void perform(std::size_t number, Journal& journal);
    /// Gives what the event has read.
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
