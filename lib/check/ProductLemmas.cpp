#include "check/ProductLemmas.h"

#include <algorithm>

namespace invgen::check {
namespace {

constexpr std::size_t mostProducts = 250;
constexpr std::size_t mostLemmasAtOnce = 120;

std::vector<Var> factorsOf(const Monomial& monomial) {
  std::vector<Var> factors;
  for (const auto& [var, exponent] : monomial.powers())
    factors.insert(factors.end(), exponent, var);
  return factors;
}

class Refiner {
public:
  explicit Refiner(const smt::Solver& solver) : solver_(&solver), point_(solver.model()) {}

  std::vector<Formula> lemmas;

  [[nodiscard]] bool isRight(const Monomial& product) const {
    return solver_->modelSatisfies(equal(Polynomial(product), valueOf(Polynomial(product))));
  }

  /// x * rest, by where x lies among the smallest numbers.
  void bySize(const Monomial& product) {
    for (const Power& power : product.powers()) {
      const Rational value = valueOf(power.var);
      const Polynomial rest(product.dividedBy(Monomial(power.var)).value_or(Monomial()));
      if (value.abs() <= 2)
        bySubstitution(product, {{power.var, value}});
      if (!value.isZero())
        bySigns(power.var - Polynomial(value.sign()), rest);
    }
  }

  /// Two products whose factors are equal or neighbours, or that differ in one factor.
  void byComparison(const Monomial& one, const Monomial& other) {
    const std::vector<Var> left = factorsOf(one);
    const std::vector<Var> right = factorsOf(other);
    std::vector<Var> mine;
    std::vector<Var> theirs;
    std::ranges::set_difference(left, right, std::back_inserter(mine));
    std::ranges::set_difference(right, left, std::back_inserter(theirs));
    for (std::vector<Var>* factors : {&mine, &theirs})
      std::ranges::stable_sort(*factors, {}, [&](Var var) { return valueOf(var); });
    Formula premise;
    Polynomial same(one);
    bool isNear = true;
    for (std::size_t i = 0; i < mine.size() && isNear; ++i) {
      const Rational gap = valueOf(mine[i]) - valueOf(theirs[i]);
      isNear = gap.abs() <= 2;
      premise = premise && equal(mine[i], theirs[i] + Polynomial(gap));
      const std::array factor{Polynomial(mine[i])};
      const Division parts = divide(same, factor);
      same = parts.quotients[0] * (theirs[i] + Polynomial(gap)) + parts.remainder;
    }
    if (isNear && offer(implies(premise, equal(Polynomial(one), same))))
      return;
    if (mine.size() != 1 || one.degree() != 2)
      return;
    const Polynomial shared(one.dividedBy(Monomial(mine[0])).value_or(Monomial()));
    const Polynomial gap = Polynomial(mine[0]) - theirs[0];
    bySigns(gap - valueOf(gap).sign(), shared);
  }

  /// A linear polynomial times a factor, if that brings in no new product.
  void byAtom(const Polynomial& linear, const Monomial& product, const std::set<Monomial>& all) {
    const std::vector<Var> vars = linear.variables();
    const bool isZero = valueOf(linear).isZero();
    for (const Var var : vars) {
      const std::optional<Monomial> rest = product.dividedBy(Monomial(var));
      if (!rest || std::ranges::any_of(
                       vars, [&](Var other) { return !all.contains(*rest * Monomial(other)); }))
        continue;
      if (isZero)
        offer(implies(equal(linear, 0), equal(linear * Polynomial(*rest), 0)));
      if (rest->degree() == 1)
        bySigns(linear, Polynomial(*rest));
    }
  }

  [[nodiscard]] Rational valueOf(const Polynomial& polynomial) const {
    return polynomial.evaluate(point_);
  }

private:
  void bySubstitution(const Monomial& product, const Substitution& values) {
    Formula premise;
    for (const auto& [var, value] : values)
      premise = premise && equal(var, value);
    offer(implies(premise, equal(Polynomial(product), Polynomial(product).substitute(values))));
  }

  void bySigns(const Polynomial& a, const Polynomial& b) {
    for (const int one : {1, -1})
      for (const int other : {1, -1})
        if (valueOf(a).sign() * one >= 0 && valueOf(b).sign() * other >= 0)
          offer(implies(atLeast(a * one, 0) && atLeast(b * other, 0),
                        atLeast(a * b * (one * other), 0)));
  }

  bool offer(const Formula& lemma) {
    if (solver_->modelSatisfies(lemma))
      return false;
    lemmas.push_back(lemma);
    return true;
  }

  const smt::Solver* solver_;
  Point point_;
};

} // namespace

ProductLemmas::ProductLemmas(const std::vector<Formula>& formulas) {
  for (const Formula& formula : formulas)
    formula.forEachAtom([&](const Atom& atom) {
      if (!atom.polynomial.hasIntegerVariables())
        return;
      for (const Term& term : atom.polynomial.terms())
        if (term.monomial.degree() > 1 && products_.size() < mostProducts)
          products_.insert(term.monomial);
      if (atom.modulus.isZero() && atom.polynomial.degree() == 1 &&
          atom.polynomial.variables().size() > 1)
        linear_.insert(atom.polynomial);
    });
  std::set<Var> factors;
  for (const Monomial& product : products_)
    for (const Power& power : product.powers())
      factors.insert(power.var);
  std::erase_if(linear_, [&](const Polynomial& linear) {
    return !std::ranges::includes(factors, linear.variables());
  });
}

std::vector<Formula> ProductLemmas::brokenBy(const smt::Solver& solver) const {
  if (products_.empty())
    return {};
  Refiner refiner(solver);
  std::set<Monomial> done;
  for (const Monomial& product : products_) {
    if (refiner.lemmas.size() > mostLemmasAtOnce)
      break;
    if (refiner.isRight(product))
      continue;
    done.insert(product);
    refiner.bySize(product);
    for (const Monomial& other : products_)
      if (other.degree() == product.degree() && !done.contains(other))
        refiner.byComparison(product, other);
    for (const Polynomial& linear : linear_)
      refiner.byAtom(linear, product, products_);
  }
  return std::move(refiner.lemmas);
}

} // namespace invgen::check
