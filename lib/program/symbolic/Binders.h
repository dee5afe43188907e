#pragma once

#include "program/symbolic/Evaluator.h"

namespace invgen::symbolic {

/// An Exists, a Sum or a Recursion: a local unknown, and its term among the Definitions.
Value binderValue(Facts& facts, const Store& store, const Expr& binder);

} // namespace invgen::symbolic
