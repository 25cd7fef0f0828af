// IMP's tree, and the stages that work on it.
#pragma once

#include "languages/imp_while/language.hpp"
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

/// Never empty. It stands for `seq` nested to the right.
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

/// Throws Rejection.
ProgramPtr parse(std::string text, const std::string& file);
const Sequence& commands_of(const imp_while::StoreProgram& program);

std::span<const Rule> rules();
bool is_administrative(std::size_t rule);
/// Throws Stuck.
void derive(const Sequence& program, imp_while::StoreRun& run);

std::string random_text(Random& random);
TextSuite graded_tests();

}  // namespace pmc::languages::imp
