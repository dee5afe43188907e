#include "engines/Vocabulary.h"

#include <unordered_map>

namespace invgen::engines {
namespace {

constexpr std::size_t mostTerms = 60;
constexpr std::size_t mostAtoms = 24;

/// Reads expressions as polynomials and formulas, where they are.
class Reader {
public:
  std::optional<Polynomial> polynomial(const ExprNode& node) {
    if (const auto known = polynomials_.find(&node); known != polynomials_.end())
      return known->second;
    auto result = readPolynomial(node);
    if (result && (result->terms().size() > mostTerms || result->degree() > 8))
      result.reset();
    return polynomials_[&node] = result;
  }

  std::optional<Formula> formula(const ExprNode& node) {
    if (const auto known = formulas_.find(&node); known != formulas_.end())
      return known->second;
    auto result = readFormula(node);
    if (result && result->size() > mostAtoms)
      result.reset();
    return formulas_[&node] = result;
  }

private:
  std::optional<Polynomial> readPolynomial(const ExprNode& node) {
    if (node.op == Op::Constant)
      return node.value;
    if (node.op == Op::Variable)
      return Var{node.id, node.type.sort()};
    if (node.operands.empty() || node.type == Type::boolean())
      return std::nullopt;
    auto a = polynomial(*node.operands.front());
    const auto b = polynomial(*node.operands.back());
    if (!a || !b)
      return std::nullopt;
    switch (node.op) {
    case Op::Convert:
    case Op::Unrounded:
      return a;
    case Op::Negate:
      return -*a;
    case Op::Add:
      return *a + *b;
    case Op::Subtract:
      return *a - *b;
    case Op::Multiply:
      return *a * *b;
    case Op::Divide:
      return b->isConstant() && !b->isZero() ? std::optional(*a * (1 / b->constantTerm()))
                                             : std::nullopt;
    default:
      return std::nullopt;
    }
  }

  /// `a == b`, where `a` may be a remainder by a constant.
  std::optional<Formula> equation(const ExprNode& a, const Polynomial& b) {
    if (a.op == Op::Convert)
      return equation(*a.operands[0], b);
    if (a.type == Type::boolean() && a.op != Op::Variable && b.isZero()) {
      const auto holds = formula(a);
      return holds ? std::optional(!*holds) : std::nullopt;
    }
    const bool isRemainder = a.op == Op::Remainder && a.operands[1]->op == Op::Constant &&
                             a.operands[1]->value.sign() > 0;
    const auto left = polynomial(isRemainder ? *a.operands[0] : a);
    if (!left)
      return std::nullopt;
    return isRemainder ? divisible(*left - b, a.operands[1]->value) : equal(*left, b);
  }

  std::optional<Formula> comparison(const ExprNode& node) {
    const auto right = polynomial(*node.operands[1]);
    if (!right)
      return std::nullopt;
    if (node.op == Op::Equal || node.op == Op::NotEqual) {
      const auto holds = equation(*node.operands[0], *right);
      return holds && node.op == Op::NotEqual ? !*holds : holds;
    }
    const bool isAbs = node.operands[0]->op == Op::Abs;
    const auto left = polynomial(isAbs ? *node.operands[0]->operands[0] : *node.operands[0]);
    if (!left)
      return std::nullopt;
    const auto below = node.op == Op::Less ? less : atMost;
    return below(*left, *right) && (isAbs ? below(-*left, *right) : Formula());
  }

  std::optional<Formula> readFormula(const ExprNode& node) {
    switch (node.op) {
    case Op::Less:
    case Op::LessEqual:
    case Op::Equal:
    case Op::NotEqual:
      return comparison(node);
    case Op::Convert:
      return formula(*node.operands[0]);
    case Op::Not:
    case Op::And:
    case Op::Or: {
      const auto a = formula(*node.operands.front());
      const auto b = formula(*node.operands.back());
      if (!a || !b)
        return std::nullopt;
      if (node.op == Op::Not)
        return !*a;
      return node.op == Op::And ? *a && *b : *a || *b;
    }
    default:
      if (node.type == Type::boolean() && node.op != Op::Variable)
        return std::nullopt;
      const auto zero = equation(node, 0);
      return zero ? std::optional(!*zero) : std::nullopt;
    }
  }

  std::unordered_map<const ExprNode*, std::optional<Polynomial>> polynomials_;
  std::unordered_map<const ExprNode*, std::optional<Formula>> formulas_;
};

std::optional<Rational> modulusOf(const ExprNode& node) {
  if (!node.type.isIntegral() || node.operands.size() != 2 || node.operands[1]->op != Op::Constant)
    return std::nullopt;
  const Rational& constant = node.operands[1]->value;
  if (node.op == Op::Remainder || node.op == Op::Divide)
    return constant.abs();
  if (node.op == Op::BitAnd)
    return constant + 1;
  if (node.op == Op::ShiftRight && Interval{0, 63}.contains(constant))
    return Rational::powerOfTwo(*constant.toInt64());
  return std::nullopt;
}

} // namespace

std::optional<Polynomial> polynomialOf(const ExprNode& node) { return Reader().polynomial(node); }

Vocabulary::Vocabulary(const Program& program) {
  Reader reader;
  const auto read = [&](const Expr& expr, bool branching) {
    forEachNode(expr, [&](const ExprNode& node) {
      if (node.op == Op::Constant)
        constants.insert(node.value);
      if (const auto modulus = modulusOf(node); modulus && *modulus > 1)
        moduli.insert(*modulus);
      const auto formula = node.type == Type::boolean() ? reader.formula(node) : std::nullopt;
      if (formula)
        formula->forEachAtom([&](const Atom& atom) {
          comparisons.insert(atom);
          if (branching)
            branches.insert(atom);
        });
    });
  };
  for (const Block& block : program.blocks) {
    for (const Statement& statement : block.statements) {
      for (const Expr& expr : expressionsOf(statement))
        read(expr, std::holds_alternative<Assign>(statement));
      if (const auto* check = std::get_if<Assert>(&statement))
        for (const Formula& part :
             reader.formula(*check->condition).value_or(Formula()).conjuncts())
          assertions.insert(part);
    }
    for (const Expr& expr : expressionsOf(block.terminator))
      read(expr, true);
  }
}

} // namespace invgen::engines
