#pragma once

#include "logic/Formula.h"

namespace invgen {

using Naming = std::function<std::string(Var)>;

/// `v0`, `v1` and so on, for logs and tests.
std::string defaultName(Var var);

/// Infix text that reads as ACSL, such as `x*x - 0.5*y <= 3`. It is exact.
std::string toText(const Polynomial& polynomial, const Naming& name = defaultName);
std::string toText(const Formula& formula, const Naming& name = defaultName);

/// An SMT-LIB term. Integers meet reals through `to_real`.
std::string toSmtLib(const Formula& formula, const Naming& name = defaultName);

} // namespace invgen
