// IMP's syntax tree, and the stages that work on it.
//
// To add a statement to IMP:
//
// 1. In this file, declare its struct and add that to the alternatives of `Com`. The build then
//    fails in oracle.cpp and translator.cpp until both handle it.
// 2. In syntax.cpp, add any new keyword or punctuator to `imp_lexicon`, and parse the statement in
//    `ImpParser::command`. Shrinking needs no change, because it uses the spans that `sequence`,
//    `block_after` and `condition` record. A leading keyword becomes a feature of the program.
// 3. In oracle.cpp, add the statement's rules to `ImpRule` and, in the same order, to `imp_rules`.
//    Add an arm to `execute` that names the rule with `goal.by`. List a rule in
//    `is_administrative` only if nearly every program will fire it.
// 4. In translator.cpp, add an arm to `Translator::block` that writes ±C in the base dialect,
//    `cmm`. To inject a fault into the statement, give it a virtual function in translator.hpp, and
//    override that in faults.cpp.
// 5. In gen.cpp, add a production to `commands_`. The generator must fire every rule, and its
//    programs must end and read only bound variables. A new keyword must not be one of the variable
//    names in languages/imp_while/generator.cpp.
// 6. In suite.cpp, add a check whose tests fire the rules that it names, and catch any new fault.
// 7. In tests/languages/imp_while_test.cpp, add an example to `Imp.FollowsItsRules`. A changed
//    generator also changes IMP's hash at the end of tests/languages/every_language_test.cpp: copy
//    the new hash from the failure of `AProgramDependsOnlyOnItsSeedAndNumber`.
// 8. Update the grammar and the number of rules in docs/imp.md, and IMP's row of figures in
//    docs/languages.md.
#pragma once

#include "languages/imp_while/backends.hpp"
#include "support/box.hpp"
#include "support/node.hpp"

namespace pmc::languages::imp {

struct Aexp;
struct Com;

struct Number {
    imp_while::Integer value;
};
struct Variable {
    std::size_t slot = 0;
};
struct Arithmetic {
    enum class Op : std::uint8_t { Plus, Times };
    Op op;
    Box<Aexp> left;
    Box<Aexp> right;
};
struct Aexp : Node<Number, Variable, Arithmetic> {};

struct Boolean {
    bool value = false;
};
struct AtMost {
    Aexp left;
    Aexp right;
};
struct Bexp : Node<Boolean, AtMost> {};

/// A sequence is never empty. It stands for the specification's `seq`, nested to the right.
using Sequence = std::vector<Com>;

struct Skip {};
struct Assign {
    std::size_t slot = 0;
    Aexp value;
};
struct If {
    Bexp condition;
    Sequence then;
    Sequence otherwise;
};
struct While {
    Bexp condition;
    Sequence body;
};
struct Com : Node<Skip, Assign, If, While> {};

/// Parses a program, or throws Rejection (syntax.cpp).
ProgramPtr parse(std::string text, const std::string& file);
const Sequence& commands_of(const imp_while::StoreProgram& program);

/// The table of rules (oracle.cpp).
std::span<const Rule> rules();
/// Whether nearly every program fires the rule, so that it says little about a bug.
bool is_administrative(std::size_t rule);
/// Runs the program by the rules. Throws Stuck if no rule applies or a limit is reached.
void derive(const Sequence& program, imp_while::StoreRun& run);

/// Generates a random program (gen.cpp).
std::string random_text(Random& random);
/// The graded suite (suite.cpp).
TextSuite graded_tests();

}  // namespace pmc::languages::imp
