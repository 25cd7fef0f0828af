// IMP's syntax tree, and the stages that work on it.
// docs/imp.md lists the steps to add a statement.
#pragma once

#include "languages/common/gen/scale.hpp"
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
std::string random_text(Random& random, Scale scale);
/// The graded suite (suite.cpp).
TextSuite graded_tests();

}  // namespace pmc::languages::imp
