#pragma once

#include "logic/Terms.h"
#include "program/Expr.h"

namespace invgen {

/// Reads an expression as one term, with no side constraint, as the body of a binder must be read.
/// What it has no term for is an unspecified function of the bound variables around it.
class TermReader {
public:
  struct Number {
    Polynomial term;
    Formula nan = Formula::constant(false);
  };
  /// What the leaves stand for.
  struct Leaves {
    std::function<Number(const ExprNode& variable)> variable;
    std::function<Polynomial(BufferId buffer, const Polynomial& index)> element;
    /// A function that nothing else has used.
    std::function<Var(Type type)> function;
    /// Only for guesses, which may change a constant. With it nothing wraps, rounds or is NaN.
    std::function<Polynomial(const ExprNode& constant)> guess;
  };

  explicit TermReader(Leaves leaves) : leaves_(std::move(leaves)) {}

  Number number(const Expr& expr);
  /// That the value is not 0.
  Formula truth(const Expr& expr);

private:
  /// What the binders around an expression have declared.
  struct Scope {
    std::map<std::uint32_t, Var> bound;
    /// The nearest Recursion.
    std::optional<std::uint32_t> function;
    bool isIndex = false;
    std::map<const ExprNode*, Number> known;
  };

  Number compute(const ExprNode& node);
  std::optional<Formula> predicate(const ExprNode& node);
  std::optional<Number> arithmetic(const ExprNode& node);
  std::optional<Polynomial> integerOperation(const ExprNode& node, const Polynomial& a,
                                             const Polynomial& b);
  std::optional<Number> convert(const ExprNode& node);
  Number element(const ExprNode& node);
  Formula exists(const ExprNode& node);
  Polynomial sum(const ExprNode& node);
  Polynomial recursion(const ExprNode& node);
  Number unspecified(Type type);
  [[nodiscard]] Polynomial wrapped(const Polynomial& value, Type type) const;
  /// Opens a scope with `count` more bound variables, from `id` on. The caller closes it.
  std::vector<Var> bind(std::uint32_t id, std::size_t count);

  Leaves leaves_;
  std::vector<Scope> scopes_{1};
  std::uint32_t nextBound_ = 0;
};

} // namespace invgen
