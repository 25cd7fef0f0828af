// Productions for the statements that choose, repeat or jump. Every loop has a counter that
// nothing else may change, so every program ends.
#pragma once

#include "gen/random/builder.hpp"

namespace pmc::gen {

MaybeStmt if_statement(Builder& builder);
MaybeStmt for_loop(Builder& builder);
MaybeStmt while_loop(Builder& builder);
MaybeStmt do_loop(Builder& builder);
MaybeStmt switch_statement(Builder& builder);
MaybeStmt loop_jump(Builder& builder);
MaybeStmt early_return(Builder& builder);
MaybeStmt try_statement(Builder& builder);

}  // namespace pmc::gen
