#include "program/symbolic/Facts.h"

#include "logic/BasicSet.h"

#include <algorithm>
#include <ranges>

namespace invgen::symbolic {
namespace {

constexpr std::size_t mostAtomsToRepeat = 24;

/// The length of the start that a list has in common across all branches.
template <class List>
std::size_t sharedLength(const std::vector<Facts>& branches, List list) {
  const std::vector<Formula>& first = list(branches.front());
  std::size_t length = first.size();
  for (const Facts& branch : branches) {
    const auto end =
        std::ranges::mismatch(first, list(branch), {}, &Formula::identity, &Formula::identity);
    length = std::min<std::size_t>(length, end.in1 - first.begin());
  }
  return length;
}

template <class Map>
void keepShared(Map& entries, const Map& others) {
  std::erase_if(entries, [&](const auto& entry) {
    const auto found = others.find(entry.first);
    return found == others.end() || found->second != entry.second;
  });
}

/// What not all branches have done, each may have. A read changes nothing, and so can go.
std::vector<ElementChange> joinedChanges(const std::vector<Facts>& branches) {
  std::vector<ElementChange> joined = branches.front().path().changes;
  for (const Facts& branch : branches)
    joined.erase(std::ranges::mismatch(joined, branch.path().changes).in1, joined.end());
  const std::size_t shared = joined.size();
  for (const Facts& branch : branches)
    for (ElementChange change : branch.path().changes | std::views::drop(shared)) {
      change.isCertain = false;
      if (!change.isRead && std::ranges::count(joined | std::views::drop(shared), change) == 0)
        joined.push_back(std::move(change));
    }
  return joined;
}

Formula tail(const std::vector<Formula>& list, std::size_t start) {
  return Formula::all({list.begin() + static_cast<std::ptrdiff_t>(start), list.end()});
}

/// A polynomial with no square is least and greatest at corners of the box. So `a + t * (b - a)`
/// lies between `a` and `b`. No bound if it has many unknowns.
Interval rangeAtCorners(const Polynomial& term, const Bounds& bounds) {
  constexpr std::size_t mostUnknowns = 4;
  if (term.isConstant())
    return Interval::point(term.constantTerm());
  const std::vector<Var> vars = term.variables();
  const Interval ends = bounds.range(vars.front());
  if (vars.size() > mostUnknowns || !ends.isBounded() || term.degreeIn(vars.front()) > 1)
    return {};
  return hull(rangeAtCorners(term.substitute({{vars.front(), *ends.low}}), bounds),
              rangeAtCorners(term.substitute({{vars.front(), *ends.high}}), bounds));
}

} // namespace

Formula Facts::simplify(const Formula& formula) const { return path_.bounds.simplify(formula); }

void Facts::assume(const Formula& formula) {
  for (Formula conjunct : simplify(formula).conjuncts()) {
    if (conjunct.isAtom() && conjunct.atom().relation == Relation::NonZero) {
      // An inequality serves every later step better than a disequation.
      const Polynomial polynomial = conjunct.atom().polynomial;
      const Interval range = path_.bounds.range(polynomial);
      if (range.isNonnegative() || range.isNonpositive())
        conjunct = range.isNonnegative() ? greater(polynomial, 0) : less(polynomial, 0);
    }
    path_.constraints.push_back(conjunct);
    assumeLemma(conjunct);
  }
}

void Facts::assumeLemma(const Formula& lemma) {
  feasible_ = feasible_ && path_.bounds.assume(lemma);
}

void Facts::propagateRelations() {
  for (int pass = 0; pass < 2; ++pass)
    for (const Formula& lemma : locals_->lemmas)
      if (lemma.isAtom() && lemma.degree() == 1 && lemma.atom().polynomial.hasIntegerVariables() &&
          lemma.variables().size() > 1)
        feasible_ = feasible_ && path_.bounds.assume(lemma.atom().polynomial,
                                                     path_.bounds.range(lemma.atom().polynomial));
}

void Facts::propagateQuotients() {
  for (const auto& [division, quotient] : quotients_) {
    const Interval known = path_.bounds.range(quotient);
    if (!known.isBounded() || *known.high - *known.low != 1)
      continue;
    const Interval dividend = path_.bounds.range(division.first);
    const Rational border = *known.high * division.second;
    if (dividend.low >= border || (dividend.high && *dividend.high < border))
      assume(equal(quotient, dividend.low >= border ? *known.high : *known.low));
  }
}

void Facts::restateRange(const Polynomial& term) {
  if (term.degree() == 1)
    std::ranges::copy(within(term, path_.bounds.range(term)).conjuncts(),
                      std::back_inserter(path_.constraints));
}

void Facts::assumeNoOverflow(const Polynomial& term, const Interval& range) {
  if (term.degree() <= 1)
    assume(within(term, range));
  else
    path_.noOverflow.push_back(simplify(within(term, range)));
}

bool Facts::affordsUnbounded() {
  constexpr unsigned most = 48;
  return ++unboundedOperations_ <= most;
}

Var Facts::fresh(Sort sort, const Interval& range) {
  const Var var{locals_->next++, sort};
  assume(within(var, range));
  return var;
}

Var Facts::freshFunction(Type type) {
  const Var function{locals_->next++, type.sort()};
  locals_->definitions->ranges[function] = type.range();
  return function;
}

void Facts::define(Var local, std::function<Formula()> formula) {
  locals_->definitions->formulas[local] = std::move(formula);
}

void Facts::setContents(Var element, Contents contents) {
  constexpr std::size_t deepest = 40;
  if (contents.depth() > deepest)
    contents = Contents(freshFunction(locals_->program->variables[element.index].type));
  path_.contents.insert_or_assign(element, std::move(contents));
}

/// Where they differ, a selector tells which branch a run has taken.
void Facts::joinContents(const std::vector<Facts>& branches, const std::vector<Formula>& options) {
  std::set<Var> differing;
  for (const Facts& branch : branches)
    for (const auto& [element, contents] : branch.path_.contents)
      if (std::ranges::any_of(branches, [&](const Facts& other) {
            const auto theirs = other.path_.contents.find(element);
            return theirs == other.path_.contents.end() || theirs->second != contents;
          }))
        differing.insert(element);
  if (differing.empty())
    return;
  const Var selector{locals_->next++, Sort::Integer};
  define(selector, [=] {
    std::vector<Formula> cases{!Formula::any(options)};
    for (std::size_t i = 0; i < options.size(); ++i)
      cases.push_back(equal(selector, i) && options[i]);
    return Formula::any(std::move(cases));
  });
  for (const Var element : differing) {
    std::vector<Contents> arms;
    std::size_t depth = 0;
    for (const Facts& branch : branches)
      depth = std::max(depth, arms.emplace_back(branch.path_.contentsOf(element)).depth());
    const auto chosen = [=](const Polynomial& index) {
      Polynomial value = arms.front().at(index);
      for (std::size_t i = 1; i < arms.size(); ++i)
        value = terms::choice(equal(selector, i), arms[i].at(index), value);
      return value;
    };
    setContents(element, Contents(chosen, depth + 1));
  }
}

Value Facts::arbitrary(Sort sort, const Interval& range) {
  return {.term = fresh(sort, range), .range = range};
}

Formula Facts::arbitraryTruth() { return atLeast(fresh(Sort::Integer, {0, 1}), 1); }

Formula Facts::abbreviate(const Formula& formula) {
  if (formula.size() <= mostAtomsToRepeat)
    return formula;
  Formula flag = arbitraryTruth();
  path_.constraints.push_back((formula && flag) || (!formula && !flag));
  return flag;
}

Value Facts::refresh(Value value) const {
  if (value.truth)
    return Value::of(simplify(*value.truth));
  value.nan = simplify(value.nan);
  if (value.isTight)
    return value;
  value.isTight = !value.error.isZero() && value.term.isLongRealSum();
  Interval known = path_.bounds.range(value.term);
  if (value.term.terms().size() > 1 && value.term.terms().size() <= 4 && value.term.degree() == 2 &&
      !value.term.hasIntegerVariables())
    known = intersect(known, rangeAtCorners(value.term, path_.bounds));
  if (!truncations_.empty() && value.term.terms().size() > 1)
    for (const auto& truncation : truncations_)
      if (value.term.degreeIn(truncation.first) == 1)
        known = intersect(known, path_.bounds.range(value.term.substitute({truncation})));
  const Interval narrowed =
      intersect(value.range, value.error.isZero() ? known : known + Interval::around(value.error));
  if (!narrowed.isEmpty())
    value.range = narrowed;
  if (value.wraps && value.wraps->range().contains(value.range))
    value.wraps.reset();
  if (value.range.isPoint() && value.nan.isFalse() && !value.wraps)
    return Value::constant(*value.range.low);
  return value;
}

Value Facts::settle(Value value) {
  value.isTight = false;
  if (value.wraps) {
    // Whole laps that an earlier conversion has added make no difference to this one.
    std::vector<Term> terms = value.term.terms();
    if (std::erase_if(terms, [modulus = Rational::powerOfTwo(value.wraps->bits)](const Term& term) {
          return term.monomial.degree() == 1 && term.coefficient.abs() == modulus &&
                 term.monomial.powers()[0].var.sort == Sort::Integer;
        }) > 0) {
      const Polynomial rest = Polynomial::sum(std::move(terms));
      value.range = value.range - path_.bounds.range(value.term - rest);
      value.term = rest;
    }
  }
  Value result = refresh(std::move(value));
  result.isTight = false;
  if (result.truth) {
    const Formula truth = *result.truth;
    result = arbitrary(Sort::Integer, {0, 1});
    assume((truth && equal(result.term, 1)) || (!truth && equal(result.term, 0)));
  } else if (result.wraps) {
    const Interval range = result.wraps->range();
    const Rational modulus = Rational::powerOfTwo(result.wraps->bits);
    const Value offset{result.term - *range.low, result.range - Interval::point(*range.low)};
    const Value laps = floorDivide(offset, modulus);
    // Z3 takes two cases much more easily than an unknown with so large a coefficient.
    if (result.term.degree() == 1 && laps.range.isBounded() &&
        *laps.range.high - *laps.range.low == 1)
      assume(equal(laps.term, *laps.range.low) || equal(laps.term, *laps.range.high));
    result = refresh({result.term - laps.term * modulus, range});
  } else if (!result.error.isZero()) {
    const Var error = fresh(Sort::Real, Interval::around(result.error));
    locals_->roundingErrors[error] = Interval::around(result.error);
    result.term += error;
    result.error = 0;
    assume(within(result.term, result.range));
  }
  return result;
}

Value Facts::name(const Value& value) {
  Value result = value;
  const bool integral = value.term.hasIntegerVariables() && value.term.content().isInteger();
  result.term = fresh(integral ? Sort::Integer : Sort::Real, value.range);
  path_.constraints.push_back(equal(result.term, value.term));
  return result;
}

Value Facts::floorDivide(const Value& dividend, const Rational& divisor) {
  Interval range = Interval::point(1 / divisor) * dividend.range;
  range = {range.low ? std::optional(range.low->floor()) : std::nullopt, range.integers().high};
  if (range.isPoint())
    return Value::constant(*range.low);
  const Rational constant = dividend.term.constantTerm();
  if (const Polynomial exact = (dividend.term - constant) * (1 / divisor);
      exact.content().isInteger())
    return {exact + (constant / divisor).floor(), range};
  const auto [entry, isNew] = quotients_.try_emplace({dividend.term, divisor});
  if (isNew) {
    entry->second = fresh(Sort::Integer, range);
    assume(within(dividend.term - entry->second * divisor, {0, divisor - 1}));
  }
  return {entry->second, range};
}

Var Facts::quotient(const Polynomial& a, const Polynomial& b) {
  const auto [entry, isNew] = truncatedQuotients_.try_emplace({a, b});
  if (isNew)
    entry->second = fresh(Sort::Integer);
  return entry->second;
}

void Facts::noteTruncation(Var whole, const Value& real) {
  const Var fraction{locals_->next++, Sort::Real};
  assumeLemma(
      within(fraction, {real.range.isNonnegative() ? 0 : -1, real.range.isNonpositive() ? 0 : 1}));
  truncations_[whole] = real.term - fraction;
}

bool Facts::isFraction(const Value& value) const {
  return value.term.terms().size() > 1 && Interval::around(2).contains(value.range) &&
         std::ranges::any_of(truncations_, [&](const auto& truncation) {
           return value.term.degreeIn(truncation.first) == 1;
         });
}

Value Facts::apply(const std::string& function, const std::vector<Polynomial>& arguments,
                   Type type) {
  for (const Application& earlier : applications_)
    if (earlier.function == function && earlier.arguments == arguments)
      return {earlier.result, type.range()};
  const Var result = fresh(type.sort(), type.range());
  for (const Application& earlier : applications_) {
    if (earlier.function != function || earlier.arguments.size() != arguments.size())
      continue;
    Formula same;
    for (std::size_t i = 0; i < arguments.size(); ++i)
      same = same && equal(arguments[i], earlier.arguments[i]);
    assume(implies(same, equal(result, earlier.result)));
  }
  applications_.push_back({function, arguments, result});
  return {result, type.range()};
}

Facts Facts::join(const std::vector<Facts>& branches) {
  const std::size_t shared =
      sharedLength(branches, [](const Facts& f) -> auto& { return f.path_.constraints; });
  const std::size_t sharedNoOverflow =
      sharedLength(branches, [](const Facts& f) -> auto& { return f.path_.noOverflow; });
  Facts joined = branches.front();
  joined.path_.constraints.resize(shared);
  joined.path_.noOverflow.resize(sharedNoOverflow);
  joined.path_.changes = joinedChanges(branches);
  std::vector<Formula> options;
  std::vector<Formula> optionsWithoutOverflow;
  bool mayOverflow = false;
  for (const Facts& branch : branches) {
    options.push_back(tail(branch.path_.constraints, shared));
    const Formula noOverflow = tail(branch.path_.noOverflow, sharedNoOverflow);
    mayOverflow = mayOverflow || !noOverflow.isTrue();
    optionsWithoutOverflow.push_back(options.back() && noOverflow);
    joined.unboundedOperations_ =
        std::max(joined.unboundedOperations_, branch.unboundedOperations_);
    joined.path_.bounds.join(branch.path_.bounds);
    joined.path_.inputs.insert(branch.path_.inputs.begin(), branch.path_.inputs.end());
    keepShared(joined.quotients_, branch.quotients_);
    keepShared(joined.truncatedQuotients_, branch.truncatedQuotients_);
    keepShared(joined.truncations_, branch.truncations_);
    keepShared(joined.results_, branch.results_);
    std::erase_if(joined.applications_, [&](const Application& application) {
      return std::ranges::find(branch.applications_, application) == branch.applications_.end();
    });
  }
  joined.joinContents(branches, options);
  if (const Formula choice = Formula::any(std::move(options)); !choice.isTrue())
    joined.path_.constraints.push_back(choice);
  if (mayOverflow)
    joined.path_.noOverflow.push_back(Formula::any(std::move(optionsWithoutOverflow)));
  return joined;
}

Formula Facts::gainedBy(const Facts& copy) const {
  return copy.feasible_ ? tail(copy.path_.constraints, path_.constraints.size())
                        : Formula::constant(false);
}

void Facts::adopt(const Facts& copy, const Formula& guard) {
  applications_ = copy.applications_;
  if (copy.path_.noOverflow.size() > path_.noOverflow.size())
    path_.noOverflow.push_back(
        implies(guard, tail(copy.path_.noOverflow, path_.noOverflow.size())));
}

} // namespace invgen::symbolic
