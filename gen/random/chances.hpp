// The chances, in percent, that are the same in every program's policy. Each is the chance of the
// choice that its name or its comment states, at a point where that choice is possible. Changing a
// number changes the program that each seed gives.
#pragma once

namespace pmc::gen {

struct LiteralChances {
    /// A predefined constant is sought from among the first few.
    int common_constant = 70;
    /// A wide value is random bits, and not next to a power of two.
    int arbitrary_bits = 25;
    /// That power of two is the edge of a machine type.
    int type_boundary = 80;
    int negative_boundary = 35;
    int octal_escape = 15;
    int character_constant = 40;
    /// A value that is not wide lies between -2 and 9.
    int tiny_value = 75;
    /// Each byte of an odd string is one that needs care.
    int awkward_byte = 40;
    /// An odd string is split into adjacent literals after each byte.
    int split_string = 10;
    int embedded_zero = 10;
};

struct OperatorChances {
    int divide_by_minus_one = 5;
    /// One operand of a bounded sum or difference has a single value.
    int fixed_summand = 50;
    int summand_at_lower_bound = 60;
    int narrow_summand_on_right = 50;
    int mask_on_right = 70;
    int unbounded_comparands = 65;
    /// A negative number is shifted left by just the count that it may be shifted right.
    int exact_shift_count = 70;
    int bitwise_identity = 35;
    int identical_operands = 25;
    int constant_on_left = 50;
    /// An operand of a deep chain may be more than a leaf.
    int compound_chain_operand = 25;
};

struct ExpressionChances {
    /// A condition is any value, and not a comparison.
    int plain_condition = 35;
    int effect_is_call = 25;
    /// An effect that is not a call is any operand, and not an assignment.
    int effect_is_any_operand = 35;
    /// An assignment may go to a place of a wider sort than the wanted one.
    int assign_to_any_number = 50;
    /// The operands of an `==` or `!=` in a condition range over the whole word.
    int unbounded_equality = 30;
    /// The same, for the other comparisons.
    int unbounded_order = 75;
};

struct MemoryChances {
    /// An array element is written `*p`, and not `p[i]`.
    int element_by_dereference = 35;
    /// The `p` of `p[i]` may be more than a name.
    int computed_base = 40;
    /// A local array gets a new block, and not an existing address.
    int fresh_local_array = 50;
    /// A load has a form that could also be assigned to.
    int load_from_assignable = 70;
    /// A relation of addresses is `!p`.
    int null_test = 20;
    /// Failing that, the relation is `==` or `!=` between any two addresses.
    int address_equality = 40;
    /// An address inside a block is written `&p[i]`, and not `p + n`.
    int address_of_element = 50;
    /// Two addresses in one block are subtracted, and not compared.
    int address_difference = 50;
    int unaligned_offset = 50;
    int address_of_variable = 70;
    int address_of_dereference = 25;
    int local_is_alias = 50;
    int block_is_reallocated = 40;
};

struct VariableChances {
    /// A number's sort is the whole word.
    int unbounded_range = 65;
    /// A global that could keep its initial zero is assigned a value.
    int assign_global = 60;
    /// A shadowing name is that of a variable.
    int shadow_variable = 75;
    /// A shadowing name that is not a variable's is a function's, and not predefined.
    int shadow_function = 50;
};

struct FunctionChances {
    int call_through_variable = 50;
    /// A call goes to an existing function, though a new one could be made.
    int reuse_callee = 55;
    int recursive = 15;
    /// A function that is wanted as a value is a later one of those that fit.
    int later_match = 50;
    /// A function that is wanted as a value is an existing one.
    int reuse_as_value = 60;
    /// A parameter that holds a function is declared with parentheses.
    int parenthesised_parameter = 50;
    int starts_with_local = 50;
    int ends_with_escape = 60;
    /// A function with no result ends in `return;`.
    int ends_with_bare_return = 30;
    int main_may_return_early = 15;
    int main_has_parameters = 25;
    /// A call through a variable goes to the library.
    int indirect_library_call = 30;
    /// That library function is `putchar`, and not `atoi`.
    int indirect_putchar = 50;
    int leaf_in_long_argument_list = 60;
};

struct StatementChances {
    int has_else = 50;
    int else_if = 25;
    int call_result_is_output = 50;
    /// An empty statement is `;`, and not `{}`.
    int empty_is_semicolon = 60;
};

struct LoopChances {
    /// The bound is always the trip count, and never less.
    int exact_bound = 70;
    int literal_bound = 70;
    int counter_on_left = 70;
    int header_resets_counter = 70;
    int effect_in_step = 25;
    /// A `for` has no condition, and its body starts with a conditional `break`.
    int test_in_body = 15;
    int counts_down = 35;
    int while_written_as_for = 15;
};

struct SwitchChances {
    int dense_labels = 60;
    /// Each of the dense labels is left out.
    int gap_in_labels = 15;
    int shuffled_labels = 40;
    /// The subject is chosen without regard to the labels.
    int arbitrary_subject = 15;
    /// The subject equals a label in its low 32 bits only.
    int subject_off_by_high_bit = 10;
    int has_default = 60;
    int arm_outputs = 60;
    int arm_has_statement = 50;
};

struct JumpChances {
    int continue_over_break = 55;
    /// An early `return` has no value, where the result may be zero.
    int bare_return = 10;
    int throw_has_value = 90;
    /// A `break`, `continue` or `return` stands under a condition.
    int guarded_jump = 85;
    int guarded_exit = 50;
    int guarded_throw = 55;
};

struct HandlerChances {
    int binds_value = 75;
    /// A handler that binds no value is written with `_` as its variable.
    int binds_wildcard = 40;
    int ends_with_jump = 20;
    int catches_each_exception = 45;
    int catches_any = 25;
    int body_ends_with_escape = 60;
    int finally_after_handlers = 45;
    /// The small dialects always have a `finally` in this case.
    int finally_without_handlers = 90;
};

}  // namespace pmc::gen
