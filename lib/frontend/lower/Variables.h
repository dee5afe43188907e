#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

ObjectId idOf(Context& context, const Declaration& variable, FrameId frame);
/// The object of a variable in the current activation. A static one starts at its first use.
Object& objectOf(Context& context, const Declaration& variable);

/// Brings a local to life, with no value yet.
Object& beginLife(Context& context, const Declaration& local);
/// Brings a local to life, with its initialiser or with arbitrary values.
Object& declare(Context& context, const Declaration& local);
/// Brings a local to life, with a value.
void bind(Context& context, const Declaration& local, const Value& value);
/// Makes the locals arbitrary whose declarations a jump from `site` to a label passes over.
void declareSkipped(Context& context, const Node& site, const Label& label);
/// After a backward `goto`, a pointer may lead to a local whose declaration is still to come.
void createAddressedLocals(Context& context, const Node& body);
/// Ends the lives of the locals that a block declares.
void leaveBlock(Context& context, const Node& block);

/// A size in bytes, as a factor that may vary and a constant unit.
std::pair<Expr, std::int64_t> sizeOf(Context& context, const CType& type);
/// An array of elements that takes `bytes`, which need not be constant.
Object& createArray(Context& context, Object description, const CType& element, const Expr& bytes);

} // namespace invgen::frontend
