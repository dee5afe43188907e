#pragma once

#include "frontend/lower/Lvalues.h"

// The properties that --check-memory adds. Each comes before the access that it is about, so that
// whatever takes an access to be valid rests on an earlier property. Without the option, the
// functions that add one do nothing.

namespace invgen::frontend {

Use useOf(const CType& type, bool isWrite);
/// That some bytes allow a use, and that the address keeps to the arrays that it indexes.
Expr allows(Context& context, Use use, const Expr& address, const Expr& bytes);
/// The same for a count of bytes of type Integer. Any address allows a use of none.
Expr allowsAll(Context& context, Use use, const Expr& address, const Expr& bytes);
/// Adds a condition to the memory property of an lvalue or a call.
void checkMemory(Context& context, const Node& site, const Expr& condition, std::string failure);

/// `use` is Read or Write.
void checkAccess(Context& context, const Lvalue& place, Use use);
/// Only the indices in the address of an lvalue.
void checkIndices(Context& context, const Node& lvalue, const Expr& address);
/// Of a call through a pointer, once that has been compared with all functions of the program.
void checkUnlistedCallee(Context& context, const Node& call, const Expr& pointer,
                         bool mayBeOutside);
/// Notes what proofs take for granted of a function without a body.
void trustOutsideCode(Context& context);

/// A condition that proofs cover both ways, and that is false in a counterexample.
Expr choiceOfProofs(Context& context, std::string name, Input::Kind kind = Input::Kind::Call);

/// Whether it is a `\valid` or a `\valid_read`: an Operation on a pointer and a count of bytes.
bool isValidity(const Node& node);
Expr evaluateValidity(Context& context, const Node& node);
/// Makes the memory valid that a precondition of the entry point says is.
void grantAll(Context& context, const Node& precondition);
/// Makes a count of bytes of type Integer valid.
void grant(Context& context, Use use, const Expr& address, const Expr& bytes);

} // namespace invgen::frontend
