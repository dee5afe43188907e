#include "logic/Bounds.h"

#include <cmath>

namespace invgen {
namespace {

/// Propagation through a longer polynomial costs more than it finds.
constexpr std::size_t mostTermsToNarrow = 12;

/// polynomial = scale * key + offset
struct Normalised {
  Polynomial key;
  Rational scale;
  Rational offset;

  explicit Normalised(const Polynomial& polynomial)
      : scale(polynomial.terms().front().coefficient), offset(polynomial.constantTerm()) {
    if (polynomial.isLongRealSum())
      scale = scale.sign();
    key = (polynomial - offset) * (1 / scale);
  }
};

/// A number that is at least the square root, and equal to it where a double can be.
std::optional<Rational> rootAbove(const Rational& value) {
  const double estimate = std::sqrt(value.toDouble());
  if (!std::isfinite(estimate))
    return std::nullopt;
  Rational root = Rational::fromDouble(estimate);
  if (root * root >= value)
    return root;
  const Rational above = Rational::fromDouble(estimate * (1 + 1e-9) + 1e-150);
  return above * above >= value ? std::optional(above) : std::nullopt;
}

/// The range of one unknown where a positive definite quadratic is at most 0. Completing the square
/// for each other unknown leaves the least value that it can give.
Interval shadowOf(Polynomial quadratic, Var kept) {
  for (const Var var : quadratic.variables()) {
    const Rational leading = quadratic.coefficient(Monomial(var, 2));
    if (leading.sign() <= 0)
      return {};
    if (var != kept)
      quadratic -= quadratic.derivative(var).pow(2) * (1 / (leading * 4));
  }
  const Rational leading = quadratic.coefficient(Monomial(kept, 2));
  if (leading.sign() <= 0)
    return {};
  const Rational centre = -quadratic.coefficient(Monomial(kept)) / (leading * 2);
  const auto radius =
      rootAbove(std::max(centre * centre - quadratic.constantTerm() / leading, Rational()));
  return radius ? Interval::point(centre) + Interval::around(*radius) : Interval();
}

/// Rounds long ends outward. Through products, their length would multiply with every pass.
Interval shortened(Interval range) {
  constexpr int mostBits = 128;
  const auto shorten = [](std::optional<Rational>& end, Rational (Rational::*round)() const) {
    if (!end || end->bitSize() <= 2 * mostBits)
      return;
    const Rational unit =
        Rational::powerOfTwo(std::max<std::int64_t>(end->floorLog2() - mostBits, -1200));
    end = ((*end / unit).*round)() * unit;
  };
  shorten(range.low, &Rational::floor);
  shorten(range.high, &Rational::ceil);
  return range;
}

std::optional<bool> decide(const Atom& atom, const Interval& range) {
  if (range.isPoint())
    return atom.holdsFor(*range.low);
  const bool positive = range.low && range.low->sign() > 0;
  const bool negative = range.high && range.high->sign() < 0;
  if (atom.relation == Relation::NonNegative && (range.isNonnegative() || negative))
    return !negative;
  if (atom.relation == Relation::Positive && (positive || range.isNonpositive()))
    return positive;
  if ((atom.relation == Relation::Zero || atom.relation == Relation::NonZero) &&
      (positive || negative))
    return atom.relation == Relation::NonZero;
  return std::nullopt;
}

template <class Key>
void joinRanges(std::map<Key, Interval>& ranges, const std::map<Key, Interval>& others) {
  for (auto entry = ranges.begin(); entry != ranges.end();) {
    const auto other = others.find(entry->first);
    if (other == others.end()) {
      entry = ranges.erase(entry);
    } else {
      entry->second = hull(entry->second, other->second);
      ++entry;
    }
  }
}

} // namespace

bool Bounds::narrow(Var var, const Interval& range) {
  Interval& known = box_[var];
  known = intersect(known, var.sort == Sort::Integer ? range.integers() : range);
  return !known.isEmpty();
}

/// Each term lies in `range` less the others, which bounds a term that is x or x^2.
bool Bounds::narrowTerms(const Polynomial& polynomial, const Interval& range) {
  const std::vector<Term>& terms = polynomial.terms();
  std::vector<Interval> ranges;
  ranges.reserve(terms.size());
  for (const Term& term : terms)
    ranges.push_back(rangeOf(term, box_));
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const auto& [coefficient, monomial] = terms[i];
    if (monomial.powers().size() != 1 || monomial.degree() > 2)
      continue;
    Interval rest = range;
    for (std::size_t j = 0; j < terms.size(); ++j)
      if (j != i)
        rest = rest - ranges[j];
    rest = Interval::point(1 / coefficient) * rest;
    if (monomial.degree() == 2) {
      const auto root = rest.high && rest.high->sign() >= 0 ? rootAbove(*rest.high) : std::nullopt;
      rest = root ? Interval::around(*root) : Interval();
    }
    if (!narrow(monomial.powers().front().var, shortened(rest)))
      return false;
  }
  return true;
}

bool Bounds::assume(const Polynomial& polynomial, const Interval& range) {
  if (polynomial.isConstant())
    return range.contains(polynomial.constantTerm());
  const Normalised normal(polynomial);
  Interval keyRange = Interval::point(1 / normal.scale) * (range - Interval::point(normal.offset));
  if (const auto var = normal.key.asVariable())
    return narrow(*var, keyRange);
  Interval& known = polynomials_[normal.key];
  known = intersect(known, keyRange);
  if (intersect(known, rangeOf(normal.key, box_)).isEmpty())
    return false;
  if (normal.key.terms().size() > mostTermsToNarrow)
    return true;
  if (normal.key.degree() == 2 && known.high)
    for (const Var var : normal.key.variables())
      if (var.sort == Sort::Real && !this->range(var).isBounded() &&
          !narrow(var, shortened(shadowOf(normal.key - *known.high, var))))
        return false;
  return narrowTerms(normal.key, known);
}

bool Bounds::assume(const Atom& atom) {
  const Interval known = range(atom.polynomial);
  if (known.isEmpty())
    return false;
  if (const auto decided = decide(atom, known))
    return *decided;
  if (atom.relation == Relation::NonNegative || atom.relation == Relation::Positive)
    return assume(atom.polynomial, {0, std::nullopt});
  if (atom.relation == Relation::Zero)
    return assume(atom.polynomial, Interval::point(0));
  if (atom.relation == Relation::NonZero && atom.polynomial.hasIntegerVariables()) {
    if (known.isNonnegative())
      return assume(atom.polynomial, {1, std::nullopt});
    if (known.isNonpositive())
      return assume(atom.polynomial, {std::nullopt, -1});
  }
  return true;
}

bool Bounds::assume(const Formula& formula) {
  if (formula.isAtom())
    return assume(formula.atom());
  if (formula.kind() == Formula::Kind::And) {
    for (const Formula& operand : formula.operands())
      if (!assume(operand))
        return false;
    return true;
  }
  std::optional<Bounds> joined;
  for (const Formula& operand : formula.operands()) {
    Bounds branch = *this;
    if (!branch.assume(operand))
      continue;
    if (joined)
      joined->join(branch);
    else
      joined = std::move(branch);
  }
  if (joined)
    *this = std::move(*joined);
  return joined.has_value();
}

Interval Bounds::range(const Polynomial& polynomial) const {
  Interval result = rangeOf(polynomial, box_);
  const bool isSimple = polynomial.degree() <= 1 && polynomial.terms().size() <= 1;
  if (polynomials_.empty() || isSimple)
    return result;
  const Normalised normal(polynomial);
  const auto found = polynomials_.find(normal.key);
  if (found == polynomials_.end())
    return result;
  return intersect(result,
                   Interval::point(normal.scale) * found->second + Interval::point(normal.offset));
}

Formula Bounds::simplify(const Formula& formula) const {
  if (formula.isAtom()) {
    const auto decided = decide(formula.atom(), range(formula.atom().polynomial));
    return decided ? Formula::constant(*decided) : formula;
  }
  std::vector<Formula> operands;
  bool changed = false;
  for (const Formula& operand : formula.operands()) {
    operands.push_back(simplify(operand));
    changed = changed || operands.back().identity() != operand.identity();
  }
  if (!changed)
    return formula;
  return formula.kind() == Formula::Kind::And ? Formula::all(std::move(operands))
                                              : Formula::any(std::move(operands));
}

void Bounds::join(const Bounds& other) {
  joinRanges(box_, other.box_);
  joinRanges(polynomials_, other.polynomials_);
}

} // namespace invgen
