#pragma once

#include "logic/Formula.h"
#include "smt/SmtLibSyntax.h"

#include <variant>

namespace invgen::smt {

/// Two formulas over the reals, to be separated by one that `a` implies and `b`
/// contradicts.
struct InterpolationProblem {
  Formula a;
  Formula b;
  /// The symbol of each unknown, by its index, which is its place among the
  /// declarations.
  std::vector<std::string> names;
  /// The I of cvc5's `(get-interpolant I C)`, for which `b` is the negation of
  /// C. Nothing for `(get-interpolants A B)`.
  std::optional<std::string> definition;
};

std::variant<InterpolationProblem, InputError> readProblem(std::string_view script);

/// One Boolean term over the problem's unknowns.
std::variant<Formula, InputError> readFormula(std::string_view term,
                                              const InterpolationProblem& problem);

/// The inverse of `readFormula`.
std::string writeFormula(const Formula& formula, const InterpolationProblem& problem);

} // namespace invgen::smt
