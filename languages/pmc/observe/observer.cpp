// Merges several programs into one batch. `observe_in_language` makes a `BatchMember` of each
// program, which renames the program's globals and functions with a unique prefix and redirects its
// calls of `exit` and the allocators. Each member then gets a `_run` function that calls its
// `main`, and a `_show` function that prints the watched words. A new `main` calls each `_run` in
// turn.
#include "languages/pmc/observe/observer.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <set>

#include "gen/random/names.hpp"
#include "languages/pmc/program.hpp"
#include "support/match.hpp"
#include "support/text/text.hpp"
#include "syntax/build.hpp"
#include "syntax/print.hpp"
#include "syntax/walk.hpp"

namespace pmc::languages::plus_minus_c {
namespace {

using namespace syntax;

/// A course compiler overflows its stack on a much longer function.
constexpr std::size_t most_watching_statements = 10'000;
/// With a statement for each word, more would make a batch many times as long.
constexpr std::size_t most_unrolled_statements = 200;

struct Routine {
    std::string_view name;
    std::string_view definition;
};

// In all observing code, @ stands for the tag. Each routine is listed before the routines that it
// calls.
constexpr auto routines = std::to_array<Routine>({
    {"@malloc(", "int @malloc(int n) { return @note(malloc(n)); }\n"},
    {"@calloc(", "int @calloc(int m, int n) { return @note(calloc(m, n)); }\n"},
    {"@realloc(", "int @realloc(int p, int n) { return @note(realloc(p, n)); }\n"},
    {"@strdup(", "int @strdup(int s) { return @note(strdup(s)); }\n"},
    {"@strndup(", "int @strndup(int s, int n) { return @note(strndup(s, n)); }\n"},
    {"@note(",
     "int @note(int p) { if (@count < @room) @blocks[@count] = p; @count = @count + 1; return p; "
     "}\n"},
    {"@words(",
     "int @words(int p, int i, int n) { while (i < n) { printf(\"%ld\\n\", p[i]); i = i + 1; } "
     "return 0; }\n"},
    {"@word(", "int @word(int w) { printf(\"%ld\\n\", w); return 0; }\n"},
});

bool allocates(std::string_view function) {
    return function == "malloc" || function == "calloc" || function == "realloc" ||
           function == "strdup" || function == "strndup";
}

/// Writes one program of a batch, with its names prefixed, and the functions that run it and print
/// its state.
class BatchMember {
  public:
    BatchMember(const Trial& trial, std::string tag, std::size_t number, Dialect dialect,
                Spelling spelling)
        : trial_(trial),
          tree_{tree_of(*trial.program).items},
          tag_(std::move(tag)),
          prefix_(member_prefix(tag_, number)),
          dialect_(dialect),
          spelling_(spelling) {}

    /// Prefixes the program's top-level names. When memory is observed, an unusual name is kept if
    /// no other program has taken it, since the name may be what triggers a bug.
    void rename(std::set<std::string>& taken, ObservationLevel observation_level) {
        std::map<std::string, std::string> renamed;
        const auto claim = [&](std::string& name) {
            const bool keep = observation_level == ObservationLevel::Memory &&
                              gen::classify_name(name) != gen::NameClass::Plain &&
                              taken.insert(name).second;
            if (!keep) name = renamed[name] = prefix_ + name;
        };
        // Rename locals in the same way, so that a local that shadowed a global still does.
        const auto follow = [&](std::string& name) {
            if (const auto found = renamed.find(name); found != renamed.end()) name = found->second;
        };
        for (Item& item : tree_.items) {
            match(
                item, [&](Function& function) { claim(function.name); },
                [&](Declaration& globals) {
                    for (Declarator& global : globals.declarators) claim(global.name.text);
                });
        }
        for (Item& item : tree_.items) {
            auto* const function = std::get_if<Function>(&item);
            if (function == nullptr) continue;
            for (Parameter& parameter : function->parameters)
                follow(parameter.declarator.name.text);
        }
        walk(tree_, Overloaded{[&](Stmt& node) { rename_declared(node, follow); },
                               [&](Expr& node) {
                                   Name* const name = name_in(node);
                                   if (name == nullptr) return;
                                   if (name->binding.kind == Binding::Kind::Library) {
                                       intercept(*name, observation_level);
                                   } else {
                                       if (name->binding.kind == Binding::Kind::Builtin)
                                           thrown_.insert("AssertionFailure");
                                       follow(name->text);
                                   }
                               }});
    }

    /// Writes the code that prints the memory, and returns the words that this code prints.
    std::vector<MemoryWord> watch(const std::vector<MemoryWord>& memory) {
        using enum Spelling::Memory;
        const Spelling::Memory spelling = spelling_.memory;
        const std::size_t most =
            spelling == Unrolled ? most_unrolled_statements : most_watching_statements;
        globals_ = tree_.globals();
        functions_ = tree_.functions();
        std::vector<MemoryWord> watched;
        std::size_t statements = 0;
        for (auto word = memory.begin(); word != memory.end() && statements < most;) {
            const auto first = word++;
            if (!is_whole(*first) && (dialect_ != Dialect::Pmc || spelling != Whole)) continue;
            if (points_to_a_function(*first) && spelling != Whole) continue;
            if (is_plain_heap_word(*first) && spelling != Unrolled) {
                while (word != memory.end() && is_plain_heap_word(*word) &&
                       word->region == first->region && word->index == (word - 1)->index + 1) {
                    ++word;
                }
                shown_ += fmt::format(" @words({}, {}, {});", address_of(first->region),
                                      first->index, (word - 1)->index + 1);
            } else {
                shown_ += fmt::format(" @word({});", value_of(*first));
            }
            watched.insert(watched.end(), first, word);
            ++statements;
        }
        return watched;
    }

    [[nodiscard]] std::string program_text() const { return print(tree_); }

    /// The observing functions that call the program. Each comes after those that it calls.
    [[nodiscard]] std::vector<std::string> callers() const {
        const std::string call = fmt::format("{}main({})", prefix_, main_arguments());
        const bool as_number = spelling_.result == Spelling::Result::Number;
        std::string run = as_number ? fmt::format("v = {}; {}", call, flag("return", is_known()))
                                    : fmt::format("putchar({}); {}", call, flag("byte", false));
        if (!thrown_.empty()) run = "try { " + run + " }";
        const auto* expected = std::get_if<Thrown>(&trial_.expected.observation().ending);
        for (const std::string& name : thrown_) {
            const bool with_value =
                as_number && is_known() && expected != nullptr && expected->value;
            run += fmt::format(" catch ({} v) {{ {} }}", name, flag("throw " + name, with_value));
        }
        if (room_ > 0)
            run.insert(
                0, fmt::format("@blocks = malloc({}); @room = {}; @count = 0; ", 8 * room_, room_));
        std::vector<std::string> functions{
            fmt::format("int {0}_run({2}) {{ {3}{1} {0}_show(); return 0; }}\n", prefix_, run,
                        argv_parameter(), as_number ? "int v; " : "")};
        // A function of its own, so that a compiler need get only one `if` right in each.
        if (spelling_.resuming == Spelling::Resuming::ByEnvironment) {
            functions.push_back(fmt::format(
                "int {0}_step({1}) {{ if (getenv(\"{0}\")) {0}_run({2}); return 0; }}\n", prefix_,
                argv_parameter(), argv_argument()));
        }
        return functions;
    }

    /// The observing functions that need the program's globals, in the same order.
    [[nodiscard]] std::vector<std::string> callees() const {
        std::vector<std::string> functions{
            fmt::format("int {}_show() {{{} printf(\"#@ end\\n\"); fflush(0); return 0; }}\n",
                        prefix_, shown_)};
        if (exits_) {
            functions.push_back(
                fmt::format("int {0}_exit(int v) {{ {1} {0}_show(); exit(0); return 0; }}\n",
                            prefix_, flag("exit", is_known())));
        }
        return functions;
    }

    [[nodiscard]] bool needs_argv() const { return main_parameters() > 1; }
    /// The statement that runs the program and prints its state.
    [[nodiscard]] std::string call() const {
        const bool asks = spelling_.resuming == Spelling::Resuming::ByEnvironment;
        return fmt::format("{}_{}({});", prefix_, asks ? "step" : "run", argv_argument());
    }
    /// The routines that the program's own text calls.
    [[nodiscard]] const std::string& intercepted() const { return intercepted_; }

  private:
    static std::string flag(std::string_view way, bool with_value) {
        return fmt::format(R"(printf("\n#@ {}{}\n"{});)", way, with_value ? " %ld" : "",
                           with_value ? ", v" : "");
    }
    [[nodiscard]] bool is_known() const { return !trial_.expected.doubt.ending_value; }
    [[nodiscard]] const char* argv_parameter() const { return needs_argv() ? "int argv" : ""; }
    [[nodiscard]] const char* argv_argument() const { return needs_argv() ? "argv" : ""; }

    void rename_declared(Stmt& node, const auto& follow) {
        if (auto* locals = node.as<Declaration>()) {
            for (Declarator& local : locals->declarators) follow(local.name.text);
        } else if (const auto* raise = node.as<Throw>()) {
            thrown_.insert(raise->exception);
        } else if (auto* attempt = node.as<Try>()) {
            for (Handler& handler : attempt->handlers) {
                if (handler.binds()) follow(handler.variable->text);
            }
        }
    }

    void intercept(Name& function, ObservationLevel observation_level) {
        if (function.text == "exit" && spelling_.result == Spelling::Result::Number) {
            function.text = prefix_ + "_exit";
            exits_ = true;
        } else if (observation_level == ObservationLevel::Memory && allocates(function.text)) {
            intercepted_ += "@" + function.text + "(";
            function.text.insert(0, tag_);
        }
    }

    static bool is_whole(const MemoryWord& word) { return word.known_bits == ~std::uint64_t{0}; }
    static bool points_to_a_function(const MemoryWord& word) {
        return word.target && word.target->kind == Region::Kind::Function;
    }
    static bool is_plain_heap_word(const MemoryWord& word) {
        return word.region.kind == Region::Kind::Heap && !word.target && is_whole(word);
    }

    std::string address_of(Region region) {
        if (region.kind == Region::Kind::Global) return "&" + globals_[region.index]->name.text;
        if (region.kind == Region::Kind::Function) return functions_[region.index]->name;
        room_ = std::max<std::size_t>(room_, region.index + 1);
        return fmt::format("@blocks[{}]", region.index);
    }

    std::string value_of(const MemoryWord& word) {
        std::string read = word.region.kind == Region::Kind::Global
                               ? globals_[word.region.index]->name.text
                               : fmt::format("{}[{}]", address_of(word.region), word.index);
        if (points_to_a_function(word)) {
            return fmt::format("({} == {}) - 1", read, address_of(*word.target));
        }
        if (word.target) return read + " - " + address_of(*word.target);
        if (is_whole(word)) return read;
        return fmt::format("{} & ({})", read,
                           print(build::number(static_cast<std::int64_t>(word.known_bits))));
    }

    [[nodiscard]] std::size_t main_parameters() const {
        for (const Function* function : tree_.functions()) {
            if (function->name == prefix_ + "main") return function->parameters.size();
        }
        return 0;
    }

    [[nodiscard]] std::string main_arguments() const {
        std::vector<std::string> arguments{
            std::to_string(trial_.expected.invocation.arguments.size() + 1), "argv"};
        arguments.resize(main_parameters(), "0");
        return join(arguments, ", ");
    }

    const Trial& trial_;
    syntax::Program tree_;
    std::string tag_;
    std::string prefix_;
    Dialect dialect_;
    Spelling spelling_;
    std::vector<const Declarator*> globals_;
    std::vector<const Function*> functions_;
    std::set<std::string> thrown_;
    std::string intercepted_;
    std::string shown_;
    std::size_t room_ = 0;
    bool exits_ = false;
};

/// The names that no program of the batch may define without a prefix.
std::set<std::string> reserved_names(std::span<const Trial* const> trials, Spelling spelling) {
    std::set<std::string> names{"main", "argv", "printf", "fflush", "malloc", "exit"};
    if (spelling.result == Spelling::Result::Byte) names.insert("putchar");
    if (spelling.resuming == Spelling::Resuming::ByEnvironment) names.insert("getenv");
    for (const Trial* trial : trials) {
        walk(tree_of(*trial->program), [&](const Expr& node) {
            const Name* const name = name_in(node);
            if (name != nullptr && name->binding.kind > Binding::Kind::Function)
                names.insert(name->text);
        });
    }
    return names;
}

}  // namespace

std::string member_prefix(std::string_view tag, std::size_t number) {
    return fmt::format("{}{}_", tag, number);
}

ObservedBatch observe_in_language(std::span<const Trial* const> trials,
                                  ObservationLevel observation_level, Dialect dialect,
                                  Spelling spelling) {
    std::vector<std::string> texts;
    ObservedBatch batch;
    for (const Trial* trial : trials) {
        texts.push_back(print(tree_of(*trial->program)));
        batch.arguments = std::max(batch.arguments, trial->expected.invocation.arguments.size());
    }
    batch.tag = unused_tag(trials, texts);
    const auto tagged = [&](std::string_view code) { return replace_all(code, "@", batch.tag); };

    std::set<std::string> taken = reserved_names(trials, spelling);
    const bool callers_first = spelling.order == Spelling::Order::CallersFirst;
    const auto in_order = [&](std::vector<std::string> functions) {
        if (callers_first) std::ranges::reverse(functions);
        return join(functions, "");
    };
    if (trials.size() == 1) spelling.resuming = Spelling::Resuming::ByRebuilding;
    std::string members;
    std::string called;
    const bool skips = spelling.resuming == Spelling::Resuming::ByArguments;
    bool takes_arguments = skips;
    std::string steps;
    for (const Trial* trial : trials) {
        const std::size_t number = batch.watched.size();
        BatchMember member(*trial, batch.tag, number, dialect, spelling);
        member.rename(taken, observation_level);
        const auto& memory = trial->expected.observation().memory;
        auto& watched = batch.watched.emplace_back();
        if (observation_level == ObservationLevel::Memory && memory)
            watched = member.watch(*memory);
        const std::string callers = in_order(member.callers());
        const std::string callees = in_order(member.callees());
        called.append(member.intercepted()).append(callers).append(callees);
        members += callers_first ? tagged(callers) + member.program_text() + tagged(callees)
                                 : member.program_text() + tagged(callees + callers);
        batch.ends.push_back(members.size());

        takes_arguments = takes_arguments || member.needs_argv();
        std::string step = member.call();
        // A process has only one input and one set of files, so a program that uses any gets its
        // own process.
        const Invocation& invocation = trial->expected.invocation;
        if (!invocation.is_empty() && skips) {
            step = fmt::format("{{ argv[{}] = 0; {} return 0; }}", invocation.arguments.size() + 1,
                               step);
        }
        if (skips) step.insert(0, fmt::format("if (argc < {}) ", batch.arguments + number + 2));
        steps += "    " + step + "\n";
    }
    std::vector<std::string> used;
    for (const Routine& routine : routines) {
        if (called.find(routine.name) == std::string::npos) continue;
        called += routine.definition;
        used.insert(used.begin(), tagged(routine.definition));
    }
    const std::string shared = in_order(std::move(used));
    const std::string entry = fmt::format("int main({}) {{\n{}    return 0;\n}}\n",
                                          takes_arguments ? "int argc, int argv" : "", steps);
    if (called.find("@blocks") != std::string::npos)
        batch.text = tagged("int @blocks; int @count; int @room;\n");
    batch.text += callers_first ? entry : shared;
    for (std::size_t& end : batch.ends) end += batch.text.size();
    batch.text += members + (callers_first ? shared : entry);
    return batch;
}

}  // namespace pmc::languages::plus_minus_c
