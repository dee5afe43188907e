#include "logic/Formula.h"

#include <algorithm>
#include <set>

namespace invgen {

struct Formula::Node {
  Kind kind = Kind::And;
  Atom atom;
  std::vector<Formula> operands;
  std::size_t size = 0;
};

namespace {

bool isCongruence(const Atom& atom) {
  return atom.relation == Relation::Divisible || atom.relation == Relation::Indivisible;
}

/// Takes each coefficient to its smallest residue, and cancels what it shares with the modulus.
Atom reduceCongruence(const Atom& atom) {
  const Rational unit = gcd(atom.polynomial.content(), atom.modulus);
  const Rational modulus = atom.modulus / unit;
  std::vector<Term> terms = atom.polynomial.terms();
  for (Term& term : terms) {
    term.coefficient = (term.coefficient / unit).mod(modulus);
    if (term.coefficient * 2 > modulus)
      term.coefficient -= modulus;
  }
  const Polynomial reduced = Polynomial::sum(std::move(terms));
  const bool negative = !reduced.isZero() && reduced.terms().front().coefficient.sign() < 0;
  return {negative ? -reduced : reduced, atom.relation, modulus};
}

/// The same atom over integer unknowns, with coprime integer coefficients and never strict.
Atom tighten(const Atom& atom) {
  if (isCongruence(atom))
    return reduceCongruence(atom);
  const bool isEquation = atom.relation == Relation::Zero || atom.relation == Relation::NonZero;
  const Rational constant = atom.polynomial.constantTerm();
  const Polynomial variablePart = atom.polynomial - constant;
  Rational unit = variablePart.content();
  if (isEquation && variablePart.terms().front().coefficient.sign() < 0)
    unit = -unit;
  const Polynomial primitive = variablePart * (1 / unit);
  const Rational offset = constant / unit;
  if (isEquation)
    return {offset.isInteger() ? primitive + offset : Polynomial(1), atom.relation};
  const bool strict = atom.relation == Relation::Positive;
  return {primitive + (strict ? offset.ceil() - 1 : offset.floor()), Relation::NonNegative};
}

Atom negate(const Atom& atom) {
  switch (atom.relation) {
  case Relation::NonNegative:
    return {-atom.polynomial, Relation::Positive};
  case Relation::Positive:
    return {-atom.polynomial, Relation::NonNegative};
  case Relation::Zero:
    return {atom.polynomial, Relation::NonZero};
  case Relation::NonZero:
    return {atom.polynomial, Relation::Zero};
  case Relation::Divisible:
    return {atom.polynomial, Relation::Indivisible, atom.modulus};
  case Relation::Indivisible:
    break;
  }
  return {atom.polynomial, Relation::Divisible, atom.modulus};
}

} // namespace

bool Atom::holdsFor(const Rational& value) const {
  switch (relation) {
  case Relation::NonNegative:
    return value.sign() >= 0;
  case Relation::Positive:
    return value.sign() > 0;
  case Relation::Zero:
    return value.isZero();
  case Relation::NonZero:
    return !value.isZero();
  case Relation::Divisible:
  case Relation::Indivisible:
    break;
  }
  return (value / modulus).isInteger() == (relation == Relation::Divisible);
}

Formula::Formula(const Atom& atom) {
  const bool integral = !atom.polynomial.isConstant() && atom.polynomial.hasIntegerVariables();
  Atom normal = integral ? tighten(atom) : atom;
  if (normal.polynomial.isConstant())
    *this = constant(normal.holdsFor(normal.polynomial.constantTerm()));
  else
    node_ = std::make_shared<const Node>(Node{Kind::Atom, std::move(normal), {}, 1});
}

Formula Formula::constant(bool value) {
  static const auto falseNode = std::make_shared<const Node>(Node{Kind::Or});
  Formula result;
  if (!value)
    result.node_ = falseNode;
  return result;
}

Formula Formula::combine(Kind kind, std::vector<Formula> operands) {
  Node node{kind};
  std::set<Formula> atoms;
  const auto append = [&](const Formula& operand) {
    if (operand.isAtom() && !atoms.insert(operand).second)
      return;
    node.size += operand.size();
    node.operands.push_back(operand);
  };
  for (Formula& operand : operands) {
    if (operand.kind() == kind)
      std::ranges::for_each(operand.operands(), append);
    else if (operand.size() == 0)
      return std::move(operand);
    else
      append(operand);
  }
  if (node.operands.size() <= 1)
    return node.operands.empty() ? constant(kind == Kind::And) : node.operands.front();
  Formula result;
  result.node_ = std::make_shared<const Node>(std::move(node));
  return result;
}

Formula Formula::all(std::vector<Formula> operands) {
  return combine(Kind::And, std::move(operands));
}

Formula Formula::any(std::vector<Formula> operands) {
  return combine(Kind::Or, std::move(operands));
}

Formula::Kind Formula::kind() const { return node_ ? node_->kind : Kind::And; }
const Atom& Formula::atom() const { return node_->atom; }
std::size_t Formula::size() const { return node_ ? node_->size : 0; }

const std::vector<Formula>& Formula::operands() const {
  static const std::vector<Formula> none;
  return node_ ? node_->operands : none;
}

std::vector<Formula> Formula::conjuncts() const {
  return kind() == Kind::And ? operands() : std::vector{*this};
}

void Formula::forEachAtom(const std::function<void(const Atom&)>& visit) const {
  if (isAtom())
    visit(atom());
  for (const Formula& operand : operands())
    operand.forEachAtom(visit);
}

Formula Formula::mapAtoms(const std::function<Formula(const Atom&)>& replace) const {
  if (isAtom())
    return replace(atom());
  std::vector<Formula> mapped;
  mapped.reserve(operands().size());
  for (const Formula& operand : operands())
    mapped.push_back(operand.mapAtoms(replace));
  return combine(kind(), std::move(mapped));
}

std::vector<Var> Formula::variables() const {
  std::set<Var> vars;
  forEachAtom([&](const Atom& atom) {
    for (const Term& term : atom.polynomial.terms())
      for (const Power& power : term.monomial.powers())
        vars.insert(power.var);
  });
  return {vars.begin(), vars.end()};
}

unsigned Formula::degree() const {
  unsigned result = 0;
  forEachAtom([&](const Atom& atom) { result = std::max(result, atom.polynomial.degree()); });
  return result;
}

Formula Formula::substitute(const Substitution& values) const {
  return mapAtoms([&](const Atom& atom) -> Formula {
    return Atom{atom.polynomial.substitute(values), atom.relation, atom.modulus};
  });
}

bool Formula::holdsAt(const Point& point) const {
  if (isAtom())
    return atom().holdsFor(atom().polynomial.evaluate(point));
  const auto holds = [&](const Formula& operand) { return operand.holdsAt(point); };
  return kind() == Kind::And ? std::ranges::all_of(operands(), holds)
                             : std::ranges::any_of(operands(), holds);
}

std::strong_ordering operator<=>(const Formula& a, const Formula& b) {
  if (a.node_ == b.node_)
    return std::strong_ordering::equal;
  if (a.kind() != b.kind())
    return a.kind() <=> b.kind();
  return a.isAtom() ? a.atom() <=> b.atom() : a.operands() <=> b.operands();
}

Formula operator!(const Formula& formula) {
  if (formula.isAtom())
    return negate(formula.atom());
  std::vector<Formula> negated;
  negated.reserve(formula.operands().size());
  for (const Formula& operand : formula.operands())
    negated.push_back(!operand);
  return formula.kind() == Formula::Kind::And ? Formula::any(std::move(negated))
                                              : Formula::all(std::move(negated));
}

Formula operator&&(const Formula& a, const Formula& b) { return Formula::all({a, b}); }
Formula operator||(const Formula& a, const Formula& b) { return Formula::any({a, b}); }

Formula implies(const Formula& premise, const Formula& conclusion) {
  return !premise || conclusion;
}

Formula atLeast(const Polynomial& a, const Polynomial& b) {
  return Atom{a - b, Relation::NonNegative};
}

Formula greater(const Polynomial& a, const Polynomial& b) {
  return Atom{a - b, Relation::Positive};
}

Formula atMost(const Polynomial& a, const Polynomial& b) { return atLeast(b, a); }
Formula less(const Polynomial& a, const Polynomial& b) { return greater(b, a); }
Formula equal(const Polynomial& a, const Polynomial& b) { return Atom{a - b, Relation::Zero}; }

Formula divisible(const Polynomial& polynomial, const Rational& modulus) {
  return Atom{polynomial, Relation::Divisible, modulus};
}

} // namespace invgen
