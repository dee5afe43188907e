#include "engines/inductive/System.h"

#include "logic/Remainders.h"

#include <algorithm>
#include <utility>

namespace invgen::engines {
namespace {

constexpr std::size_t mostCases = 64;

bool isAmong(Var var, const std::vector<Var>& vars) { return std::ranges::count(vars, var) > 0; }

std::vector<Formula> atomsOf(BasicSet set) {
  set.box.clear();
  return set.toFormula().conjuncts();
}

/// Solves an equation for its latest unknown outside the state, if that occurs only on its own.
std::optional<Substitution> definitionIn(const std::vector<Formula>& atoms,
                                         const std::vector<Var>& state) {
  for (const Formula& atom : atoms) {
    if (!atom.isAtom() || atom.atom().relation != Relation::Zero)
      continue;
    const Polynomial& equation = atom.atom().polynomial;
    const Var var = equation.variables().back();
    if (const Polynomial slope = equation.derivative(var);
        slope.isConstant() && !isAmong(var, state))
      return Substitution{{var, var - equation * (1 / slope.constantTerm())}};
  }
  return std::nullopt;
}

void substitute(std::vector<Formula>& atoms, Substitution& next, const Substitution& values) {
  for (Formula& atom : atoms)
    atom = atom.substitute(values);
  for (auto& [var, value] : next)
    value = value.substitute(values);
}

/// Nothing if the atoms plainly contradict each other.
std::optional<Move> moveOf(const std::vector<Formula>& atoms, Substitution next) {
  auto sets = disjunctiveNormalForm(Formula::all(atoms), 1).value();
  if (sets.empty())
    return std::nullopt;
  return Move{std::move(sets.front()), std::move(next)};
}

/// A bounded input that occurs in a product, and in no power.
std::optional<Var> gainIn(const std::vector<Polynomial>& polynomials, const Box& box,
                          const std::vector<Var>& state) {
  for (const Polynomial& polynomial : polynomials)
    for (const Term& term : polynomial.terms())
      for (const auto& [var, exponent] : term.monomial.powers())
        if (term.monomial.degree() > 1 && !isAmong(var, state) && box.contains(var) &&
            box.at(var).isBounded() && polynomial.degreeIn(var) == 1)
          return var;
  return std::nullopt;
}

/// For a bad set, which has no `next`, its constraints decide.
void addCorners(const Move& move, const std::vector<Var>& state, std::size_t room,
                std::vector<Move>& corners) {
  std::vector<Polynomial> polynomials;
  for (const auto& [var, value] : move.next)
    polynomials.push_back(value);
  if (move.next.empty())
    for (const auto* group : {&move.set.nonnegative, &move.set.positive})
      polynomials.insert(polynomials.end(), group->begin(), group->end());
  const std::optional<Var> gain = gainIn(polynomials, move.set.box, state);
  if (!gain || room < 2) {
    corners.push_back(move);
    return;
  }
  const Interval& range = move.set.box.at(*gain);
  for (const Rational& end : {*range.low, *range.high}) {
    BasicSet closure = move.set;
    std::ranges::move(std::exchange(closure.positive, {}), std::back_inserter(closure.nonnegative));
    std::vector<Formula> atoms = atomsOf(std::move(closure));
    Substitution next = move.next;
    substitute(atoms, next, {{*gain, end}});
    if (const auto corner = moveOf(atoms, std::move(next)))
      addCorners(*corner, state, room / 2, corners);
  }
}

std::optional<BasicSet> restricted(const BasicSet& set, const Formula& condition) {
  std::vector<Formula> atoms = atomsOf(set);
  atoms.push_back(condition);
  auto move = moveOf(atoms, {});
  return move ? std::optional(std::move(move->set)) : std::nullopt;
}

} // namespace

unsigned System::degree() const {
  unsigned highest = 0;
  for (const Move& move : moves)
    for (const auto& [var, value] : move.next)
      highest = std::max(highest, value.degree());
  return highest;
}

std::optional<std::vector<Move>> casesOf(const Formula& guard, const Substitution& next,
                                         const std::vector<Var>& state) {
  const auto sets = disjunctiveNormalForm(guard, mostCases);
  if (!sets)
    return std::nullopt;
  const std::uint32_t firstInput = state.empty() ? 0 : state.back().index + 1;
  std::vector<Move> cases;
  for (const BasicSet& set : *sets) {
    std::vector<Formula> atoms = atomsOf(set);
    Substitution values = next;
    while (const auto definition = definitionIn(atoms, state))
      substitute(atoms, values, *definition);
    while (const auto change = quotientByRemainder(atoms, firstInput))
      substitute(atoms, values, *change);
    if (auto move = moveOf(atoms, std::move(values)))
      cases.push_back(std::move(*move));
  }
  return cases;
}

System atCorners(System system) {
  constexpr std::size_t mostCorners = 16;
  for (const Move& move : std::exchange(system.moves, {}))
    addCorners(move, system.state, mostCorners, system.moves);
  std::vector<Move> corners;
  for (BasicSet& set : std::exchange(system.bad, {}))
    addCorners({std::move(set)}, system.state, mostCorners, corners);
  for (Move& corner : corners)
    system.bad.push_back(std::move(corner.set));
  return system;
}

System confine(System system, const Box& region, const Box& known) {
  const Formula inside = BasicSet{.box = region}.toFormula();
  const auto addBad = [&](const BasicSet& set, const Formula& condition) {
    if (auto part = restricted(set, condition))
      system.bad.push_back(std::move(*part));
  };
  for (const BasicSet& set : std::exchange(system.bad, {}))
    addBad(set, inside);
  for (Move& move : std::exchange(system.moves, {})) {
    auto set = restricted(move.set, inside);
    if (!set)
      continue;
    for (const auto& [var, range] : region) {
      const Interval limit = known.contains(var) ? known.at(var) : Interval();
      if (range.low != limit.low)
        addBad(*set, less(move.next.at(var), *range.low));
      if (range.high != limit.high)
        addBad(*set, greater(move.next.at(var), *range.high));
    }
    system.moves.push_back({std::move(*set), std::move(move.next)});
  }
  return system;
}

} // namespace invgen::engines
