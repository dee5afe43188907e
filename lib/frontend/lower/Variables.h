#pragma once

#include "frontend/lower/Context.h"

// Where variables live, and how their lives begin.

namespace invgen::frontend {

/// Of a local or a parameter of the current activation.
Home homeOf(Context& context, const Declaration& local);
/// A new place for a value that has no variable.
Home newTemporary(Context& context, const CType& type);
/// An object of open bytes for a value that is not modelled. Gives its address.
Expr openValue(Context& context, const CType& type, InputId input);

/// Of a variable of static storage, or a function. The prologue brings them all to life.
ObjectId objectOf(Context& context, const Declaration& variable);
ObjectId objectOf(Context& context, const Function& function);
Expr addressOfStatic(Context& context, const Declaration& variable);
Expr addressOfFunction(Context& context, const Function& function);

/// Begins a life. `input` describes the bytes that nothing writes at once.
void create(Context& context, ObjectId object, const CType& type,
            std::optional<InputId> input = {});
/// Gives a variable that has come to life its initialiser.
void initialise(Context& context, const Home& home, const Declaration& variable);
/// Brings a local to life, with its initialiser or with arbitrary values.
Home declare(Context& context, const Declaration& local);
/// Brings a local to life with arbitrary values, whatever its declaration says.
void declareArbitrary(Context& context, const Declaration& local, Input::Kind kind,
                      InputOrigin origin);
/// Brings a local to life, with a value.
void bindLocal(Context& context, const Declaration& local, const Expr& value);
/// Makes the locals arbitrary whose declarations a jump from `site` to a label passes over.
void declareSkipped(Context& context, const Node& site, const Label& label);

/// A size in bytes, as a factor that may vary and a constant unit.
std::pair<Expr, std::int64_t> sizeOf(Context& context, const CType& type);
Expr bytesIn(Context& context, const CType& type);

} // namespace invgen::frontend
