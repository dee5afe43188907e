#pragma once

#include "logic/Formula.h"
#include "smt/SmtLibSyntax.h"

#include <variant>

namespace invgen::smt {

/// A formula, with its measures as a tree: `let` can make those exponential in
/// the text.
struct Boolean {
  Formula formula;
  std::size_t size = 1;
  std::size_t depth = 0;
};

/// A real term with its `ite`s lifted out: the conditions exclude each other,
/// and one holds.
struct Case {
  Boolean condition;
  Polynomial value;
};
using Real = std::vector<Case>;

using Value = std::variant<Boolean, Real>;

struct Argument {
  Value value;
  Position position;

  /// These throw an InputError on the other sort.
  [[nodiscard]] const Boolean& boolean() const;
  [[nodiscard]] const Real& real() const;
};

/// The functions of SMT-LIB's Core and Reals theories. It counts its work
/// against the limits.
class Theory {
public:
  [[nodiscard]] static bool defines(std::string_view name);
  /// Throws an InputError.
  Value apply(std::string_view name, const std::vector<Argument>& arguments, Position position);
  void spend(std::size_t work, Position position);

private:
  using Arguments = std::span<const Argument>;

  Boolean connect(std::string_view name, Arguments arguments);
  Boolean compare(std::string_view name, Arguments arguments);
  Boolean relate(std::string_view name, const Argument& left, const Argument& right);
  Value choose(const Boolean& condition, const Argument& ifTrue, const Argument& ifFalse);
  Real calculate(std::string_view name, Arguments arguments);
  Real combine(char operation, const Real& left, const Real& right);
  Polynomial combine(char operation, const Polynomial& left, const Polynomial& right);
  Real power(const Real& base, const Argument& exponent);

  Boolean join(Formula::Kind kind, const std::vector<Boolean>& operands);
  Boolean both(const Boolean& a, const Boolean& b) { return join(Formula::Kind::And, {a, b}); }
  Boolean either(const Boolean& a, const Boolean& b) { return join(Formula::Kind::Or, {a, b}); }
  Boolean negate(const Boolean& operand);

  std::size_t work_ = 0;
  /// Of the application at hand.
  Position position_;
};

} // namespace invgen::smt
