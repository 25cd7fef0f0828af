// The identifiers of While's rules.
#pragma once

#include <cstdint>

namespace pmc::languages::while_procedures {

/// The values index `rules()`, so the two lists must have the same order.
enum class RuleId : std::uint8_t {
    AbortE,
    AbortS,
    Abort,
    Cst,
    VarCxt,
    Var,
    VarUndef,
    Stat,
    FunDecl,
    FunCall,
    FunCall1,
    FunCall1Undef,
    Add,
    Add1,
    Add2,
    Skip,
    Asn,
    Asn1Immutable,
    Asn1,
    Seq,
    Seq1,
    If,
    If1True,
    If1False,
    While,
    While1,
    While2True,
    While2False
};

}  // namespace pmc::languages::while_procedures
