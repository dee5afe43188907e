#pragma once

#include "logic/Formula.h"

#include <set>

// Terms that are no polynomials: elements of arrays, choices, quantifiers and sums. Each distinct
// one is numbered as an unknown of its own, so a Formula can hold it, and whatever takes it for a
// plain unknown concludes nothing false. Only substitution must look inside: see `rewrite`.
//
// A bound variable that a lemma leaves free stands for every integer.

namespace invgen::terms {

struct Application {
  enum class Kind : std::uint8_t {
    Element,  ///< The array or unspecified `function`, at the arguments.
    Choice,   ///< `condition` ? arguments[0] : arguments[1]
    Quotient, ///< arguments[0] / arguments[1], truncated. It is unspecified if that is 0.
    Some,     ///< 1 if some `binders` satisfy `condition`, and otherwise 0.
    /// T(arguments[0]), where T(0) = 0 and T(k + 1) = T(k) + `body`, for the binder k.
    Total,
    /// The function of the `binders` that `body` defines, at the arguments. A Recur is unspecified
    /// unless it lessens a `measure` that is not negative.
    Recursion,
    Recur, ///< The nearest Recursion around it, at the arguments.
  };
  Kind kind = Kind::Element;
  std::vector<Polynomial> arguments;
  Var function;
  /// Their scope is the three fields that follow.
  std::vector<Var> binders;
  Formula condition;
  Polynomial body;
  Polynomial measure;
  /// How the source spells a Recursion, with `{}` for each argument.
  std::string name;

  auto operator<=>(const Application&) const = default;
};

/// The unknown for an application, unless something simpler equals it. Throws
/// std::invalid_argument if it is malformed, or has a real where an integer belongs.
Polynomial make(Application application);
/// Null for other unknowns.
const Application* applicationOf(Var var);

Var bound(std::uint32_t number);
bool isBound(Var var);
std::uint32_t numberOf(Var bound);
/// Unknowns that no program and no path has.
Var auxiliary(std::uint32_t number, Sort sort = Sort::Integer);

Polynomial element(Var array, const Polynomial& index);
Polynomial choice(const Formula& condition, const Polynomial& ifTrue, const Polynomial& ifFalse);
Polynomial quotient(const Polynomial& dividend, const Polynomial& divisor);
Formula some(std::vector<Var> binders, const Formula& condition);
Polynomial total(Var binder, const Polynomial& body, const Polynomial& end);

[[nodiscard]] bool isIntegral(const Polynomial& polynomial);
/// Whether it has neither an application nor a bound variable.
[[nodiscard]] bool isPlain(const Formula& formula);
[[nodiscard]] std::vector<Formula> plainAmong(std::vector<Formula> formulas);

/// What occurs free, at any depth.
struct Symbols {
  std::set<Var> variables;
  std::set<Var> functions;
  /// A Recur with no Recursion around it.
  bool hasRecur = false;

  [[nodiscard]] std::vector<Var> boundVariables() const;
  /// Whether it means the same wherever it stands.
  [[nodiscard]] bool isGround() const { return !hasRecur && boundVariables().empty(); }
};
Symbols symbolsOf(const Polynomial& polynomial);
Symbols symbolsOf(const Formula& formula);

/// Visits each application once, also those inside others, and inner ones first.
void forEachApplication(const Formula& formula,
                        const std::function<void(Var, const Application&)>& visit);
void forEachApplication(const Polynomial& polynomial,
                        const std::function<void(Var, const Application&)>& visit);

/// Offered each application, with its parts rewritten, but for a Recur inside a Recursion. What it
/// returns may have no free bound variable that the application lacks.
using Replacement = std::function<std::optional<Polynomial>(const Application&)>;
/// Substitutes at any depth, all at once and with no capture.
Polynomial rewrite(const Polynomial& polynomial, const Substitution& values,
                   const Replacement& replace = {});
Formula rewrite(const Formula& formula, const Substitution& values,
                const Replacement& replace = {});

} // namespace invgen::terms
