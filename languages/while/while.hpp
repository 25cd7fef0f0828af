// The tree of While with procedures, and the stages that work on it.
#pragma once

#include "languages/common/gen/scale.hpp"
#include "languages/imp_while/backends.hpp"
#include "support/box.hpp"
#include "support/node.hpp"

namespace pmc::languages::while_procedures {

struct Expr;
struct Stmt;

struct Constant {
    imp_while::Integer value;
};
struct Variable {
    std::size_t slot = 0;
};
struct Sum {
    Box<Expr> left;
    Box<Expr> right;
};
struct Expr : Node<Constant, Variable, Sum> {};

/// A sequence is never empty. It stands for the specification's `;`, nested to the right.
using Sequence = std::vector<Stmt>;

struct Skip {};
struct Abort {};
struct Assign {
    Span name;
    std::size_t slot = 0;
    Expr value;
};
struct If {
    Expr condition;
    Sequence then;
    Sequence otherwise;
};
struct While {
    Expr condition;
    Sequence body;
};
struct Call {
    std::string_view name;
    Expr argument;
};
struct Stmt : Node<Skip, Abort, Assign, If, While, Call> {};

struct Procedure {
    std::string_view name;
    /// The parameter hides the variable in this slot.
    std::size_t parameter = 0;
    Sequence body;
    Span span;
};

struct Tree {
    std::vector<Procedure> procedures;
    Sequence main;
};

/// Parses a program, or throws Rejection.
ProgramPtr parse(std::string text, const std::string& file);
const Tree& tree_of(const imp_while::StoreProgram& program);

std::span<const Rule> rules();
/// Runs the program by the rules. Throws Stuck if a limit is reached.
imp_while::StoreProgram::End derive(const Tree& tree, imp_while::StoreRun& run);

std::string random_text(Random& random, Scale scale);
TextSuite graded_tests();

}  // namespace pmc::languages::while_procedures
