#pragma once

#include "algebra/Polynomial.h"

namespace invgen {

/// How an atom's polynomial p stands: p >= 0, p > 0, p = 0, p != 0, m | p, or not m | p.
enum class Relation : std::uint8_t { NonNegative, Positive, Zero, NonZero, Divisible, Indivisible };

struct Atom {
  Polynomial polynomial;
  Relation relation = Relation::NonNegative;
  /// For Divisible and Indivisible, whose polynomials take integer values.
  Rational modulus;

  [[nodiscard]] bool holdsFor(const Rational& value) const;
  auto operator<=>(const Atom&) const = default;
};

/// An immutable quantifier-free formula in negation normal form, cheap to copy. Building one folds
/// constants, flattens, and tightens atoms over the integers (2x > 1 becomes x - 1 >= 0).
class Formula {
public:
  /// True is the empty And, and false the empty Or.
  enum class Kind : std::uint8_t { Atom, And, Or };

  /// True.
  Formula() = default;
  Formula(const Atom& atom);
  static Formula constant(bool value);
  static Formula all(std::vector<Formula> operands);
  static Formula any(std::vector<Formula> operands);

  [[nodiscard]] Kind kind() const;
  [[nodiscard]] bool isAtom() const { return kind() == Kind::Atom; }
  [[nodiscard]] bool isTrue() const { return kind() == Kind::And && operands().empty(); }
  [[nodiscard]] bool isFalse() const { return kind() == Kind::Or && operands().empty(); }
  [[nodiscard]] const Atom& atom() const;
  [[nodiscard]] const std::vector<Formula>& operands() const;
  /// The operands of an And, or else the formula alone.
  [[nodiscard]] std::vector<Formula> conjuncts() const;

  void forEachAtom(const std::function<void(const Atom&)>& visit) const;
  [[nodiscard]] Formula mapAtoms(const std::function<Formula(const Atom&)>& replace) const;
  /// Sorted.
  [[nodiscard]] std::vector<Var> variables() const;
  [[nodiscard]] unsigned degree() const;
  /// The number of atoms, with repeats.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Formula substitute(const Substitution& values) const;
  [[nodiscard]] bool holdsAt(const Point& point) const;

  /// Equal for copies of one formula, for caches that also keep the formula alive.
  [[nodiscard]] const void* identity() const { return node_.get(); }
  friend bool operator==(const Formula& a, const Formula& b) { return (a <=> b) == 0; }
  friend std::strong_ordering operator<=>(const Formula& a, const Formula& b);

private:
  struct Node;
  static Formula combine(Kind kind, std::vector<Formula> operands);
  std::shared_ptr<const Node> node_;
};

Formula operator!(const Formula& formula);
Formula operator&&(const Formula& a, const Formula& b);
Formula operator||(const Formula& a, const Formula& b);
Formula implies(const Formula& premise, const Formula& conclusion);

Formula atLeast(const Polynomial& a, const Polynomial& b);
Formula atMost(const Polynomial& a, const Polynomial& b);
Formula greater(const Polynomial& a, const Polynomial& b);
Formula less(const Polynomial& a, const Polynomial& b);
Formula equal(const Polynomial& a, const Polynomial& b);
Formula divisible(const Polynomial& polynomial, const Rational& modulus);

} // namespace invgen
