// Generates small concurrent programs in the style of litmus tests. One of four patterns fills in
// the bodies of the threads: `cycle`, `shared_counter`, `spin_lock` or `message_passing`. `program`
// adds a `main` that starts the threads, waits for them and prints the results.
//
// A reordering is visible only if the accesses of the threads form a cycle, so most programs use
// that pattern.

#include <fmt/format.h>

#include <span>
#include <vector>

#include "languages/clight/gen/generator.hpp"

namespace pmc::languages::clight {
namespace {

class RacyGenerator {
  public:
    explicit RacyGenerator(Random& random)
        : random_(random), bodies_(random.one_of({2U, 2U, 2U, 2U, 3U, 3U, 4U})) {}

    std::string program() {
        (this->*random_.one_of({&RacyGenerator::cycle, &RacyGenerator::cycle, &RacyGenerator::cycle,
                                &RacyGenerator::cycle, &RacyGenerator::cycle,
                                &RacyGenerator::shared_counter, &RacyGenerator::spin_lock,
                                &RacyGenerator::message_passing}))();
        const std::string own = random_.percent(20) ? bodies_.back() : "";
        if (!own.empty()) bodies_.pop_back();
        // Usually each thread has its own `done` flag instead of sharing a counter, so that the
        // shrinker can delete a thread.
        const bool counts = random_.percent(10);
        std::string functions;
        std::string starts;
        std::string waits = counts ? fmt::format("while (done != {}) {{}}\n", bodies_.size()) : "";
        if (counts) globals_ += "int done;\n";
        for (std::size_t number = 1; number <= bodies_.size(); ++number) {
            functions +=
                fmt::format("void t{}(void *arg) {{\n{}{};\n}}\n", number, bodies_[number - 1],
                            counts ? "ATOMIC_INC(&done)" : fmt::format("done{} = 1", number));
            starts += fmt::format("thread_create(t{}, 0);\n", number);
            if (counts) continue;
            globals_ += fmt::format("int done{};\n", number);
            waits += fmt::format("while (!done{}) {{}}\n", number);
        }
        return fmt::format("{}{}int main(void) {{\n{}{}{}{}return 0;\n}}\n", globals_, functions,
                           starts, own, waits, prints_);
    }

  private:
    struct Location {
        std::string text;
        bool is_word = true;
    };

    Location location() {
        const std::string name(1, "xyzw"[locations_++]);
        const std::string_view type =
            random_.percent(80) ? "int" : random_.one_of({"char", "short", "unsigned", "double"});
        Location made{name, type == "int" || type == "unsigned"};
        switch (random_.below(12)) {
        case 0:
            globals_ += fmt::format("{} {}[2];\n", type, name);
            made.text += "[1]";
            break;
        case 1:
            globals_ += fmt::format("struct {{ char tag; {} value; }} {};\n", type, name);
            made.text += ".value";
            break;
        case 2:
            globals_ += fmt::format("{0} {1};\n{0} *to_{1} = &{1};\n", type, name);
            made.text = "*to_" + name;
            break;
        default: globals_ += fmt::format("{} {};\n", type, name);
        }
        return made;
    }

    void show(const std::string& text) { prints_ += fmt::format("print_int({});\n", text); }
    /// Generates a statement that saves `value` in a new global, which `main` prints at the end.
    std::string recorded(const std::string& value) {
        const std::string name = fmt::format("r{}", ++results_);
        globals_ += fmt::format("int {};\n", name);
        show(name);
        return fmt::format("{} = {};\n", name, value);
    }
    std::string write(const Location& place) {
        return fmt::format("{} = {};\n", place.text, ++values_);
    }
    std::string update(const Location& place) {
        if (!place.is_word) return fmt::format("{} += {};\n", place.text, ++values_);
        const std::string atomic = random_.percent(50)
                                       ? fmt::format("ATOMIC_INC(&{})", place.text)
                                       : fmt::format("CAS(&{}, 0, {})", place.text, ++values_);
        return random_.percent(60) ? recorded(atomic) : atomic + ";\n";
    }
    std::string access(const Location& place, int chance_to_write) {
        if (random_.percent(12)) return update(place);
        return random_.percent(chance_to_write) ? write(place) : recorded(place.text);
    }

    /// Each thread accesses one location, and then the location with which the next thread starts.
    void cycle() {
        std::vector<Location> places(bodies_.size() == 2 ? 2 : random_.between(2U, 3U));
        for (Location& place : places) place = location();
        // TSO reorders only a write with a later read, so a fence matters only between those.
        const bool is_write_then_read = random_.percent(50);
        const int fences =
            is_write_then_read ? random_.one_of({50, 100, 100}) : random_.one_of({0, 0, 50});
        for (std::size_t number = 0; number < bodies_.size(); ++number) {
            std::string& body = bodies_[number];
            body = access(places[number % places.size()], is_write_then_read ? 100 : 55);
            if (bodies_.size() > 2 && random_.percent(30)) continue;
            if (random_.percent(15)) body += access(random_.pick(places), 50);
            if (random_.percent(fences)) body += "mfence();\n";
            const bool is_guarded = random_.percent(8);
            if (is_guarded) body += fmt::format("if ({}) ", random_.pick(places).text);
            body += access(places[(number + 1) % places.size()], is_write_then_read ? 0 : 50);
        }
        for (const Location& place : places) {
            if (random_.percent(60)) show(place.text);
        }
    }

    /// Every thread updates one shared counter.
    void shared_counter() {
        const Location counter = location();
        for (std::string& body : bodies_) {
            if (bodies_.size() == 2 && random_.percent(30)) body = "for (int i = 0; i < 2; i++) ";
            body += update(counter);
        }
        show(counter.text);
    }

    /// Every thread accesses one location while it holds a spin lock.
    void spin_lock() {
        bodies_.resize(std::min<std::size_t>(bodies_.size(), 3));
        globals_ += "int lock;\n";
        const Location guarded = location();
        for (std::string& body : bodies_) {
            body = "while (CAS(&lock, 0, 1) != 0) {}\n";
            body += random_.percent(50) ? fmt::format("{} += {};\n", guarded.text, ++values_)
                                        : access(guarded, 50);
            body += "lock = 0;\n";
        }
        show(guarded.text);
    }

    /// One thread fills a struct and publishes a pointer to it, and the others read through the
    /// pointer.
    void message_passing() {
        globals_ += "struct box { int a; int b; };\nstruct box box;\nstruct box *shown;\n";
        bodies_.front() = fmt::format("box.a = 1;\nbox.b = 2;\n{};\n",
                                      random_.one_of({"shown = &box", "CAS(&shown, 0, &box)"}));
        for (std::string& body : std::span(bodies_).subspan(1)) {
            body = random_.one_of({"while (!shown) {}\n", "if (shown) "});
            body += recorded(random_.one_of({"shown->b", "shown->a * 10 + shown->b"}));
        }
    }

    Random& random_;
    std::vector<std::string> bodies_;
    std::string globals_;
    std::string prints_;
    std::size_t locations_ = 0;
    int results_ = 0;
    int values_ = 0;
};

}  // namespace

std::string generate_racy(Random& random) { return RacyGenerator(random).program(); }

}  // namespace pmc::languages::clight
