// Elements that one statement has last written tend to obey one formula. Where they do not, as
// inside nested loops, those on one side of each counter do.

#include "engines/arrays/Guesses.h"
#include "engines/arrays/Table.h"
#include "engines/simulation/Dice.h"

#include <algorithm>

namespace invgen::engines::arrays {
namespace {

using Places = std::vector<Table::Place>;

constexpr std::size_t mostPlaces = 110;
constexpr std::size_t mostColumns = 90;

Places someOf(Places places) {
  Dice dice(places.size());
  for (std::size_t i = 0; i < std::min(places.size(), mostPlaces); ++i)
    std::swap(places[i], places[i + dice.below(places.size() - i)]);
  places.resize(std::min(places.size(), mostPlaces));
  return places;
}

/// That a cell is a polynomial in some terms, of the lowest degree that will do.
std::optional<Formula> fit(const Places& places, const Polynomial& cell,
                           const std::vector<Var>& columns, unsigned degree) {
  Table table(someOf(places));
  table.add(1);
  std::vector<Var> independent;
  for (const Var var : columns) {
    if (const auto zero = independent.empty() ? table.explain(cell) : std::nullopt)
      return equal(*zero, 0);
    table.add(var);
    if (table.hasGrown())
      independent.push_back(var);
  }
  for (unsigned reached = 1; reached <= degree; ++reached) {
    const std::vector<Monomial> monomials = monomialsUpTo(independent, reached);
    if (monomials.size() > mostColumns)
      break;
    for (const Monomial& monomial : monomials)
      if (reached > 1 && monomial.degree() == reached)
        table.add(Polynomial(monomial));
    if (const std::optional<Polynomial> zero = table.explain(cell))
      return equal(*zero, 0);
  }
  return std::nullopt;
}

class Fitter {
public:
  Fitter(const Site& site, Var array, std::set<Formula>& claims)
      : site_(&site), array_(array), cell_(terms::element(array, terms::bound(0))),
        scalars_(site.integers()), claims_(&claims) {
    scalars_.push_back(terms::bound(0));
    withOthers_ = scalars_;
    for (const Var other : site.sketch().arrays)
      if (other != array && other.sort == Sort::Integer)
        withOthers_.push_back(terms::element(other, terms::bound(0)).asVariable().value());
  }

  void run() {
    std::map<std::uint32_t, Places> byWriter;
    std::set<Rational> values;
    for (const World& state : site_->states)
      for (int index = 0; index < state.end; ++index) {
        const Cells::Cell cell = state.arrays.at(array_)->at(index);
        byWriter[cell.writer].emplace_back(&state, index);
        if (cell.writer != 0)
          values.insert(Rational::fromDouble(cell.value));
      }
    for (const auto& [writer, places] : byWriter)
      if (writer == 0)
        add(fit(places, cell_, withOthers_, 1));
      else if (!fitGroup(places))
        std::ranges::for_each(bySides(places), [&](const auto& group) { fitGroup(group.second); });
    if (values.size() < 2)
      return;
    const std::set<Rational>& constants = site_->sketch().constants;
    if (values.size() < 6 || constants.contains(*values.begin()))
      claims_->insert(atLeast(cell_, *values.begin()));
    if (values.size() < 6 || constants.contains(*values.rbegin()))
      claims_->insert(atMost(cell_, *values.rbegin()));
  }

private:
  bool add(const std::optional<Formula>& claim) {
    if (claim)
      claims_->insert(*claim);
    return claim.has_value();
  }

  bool fitGroup(const Places& places) {
    return add(fit(places, cell_, scalars_, 3)) ||
           (withOthers_.size() > scalars_.size() && add(fit(places, cell_, withOthers_, 2)));
  }

  [[nodiscard]] std::map<std::vector<int>, Places> bySides(const Places& places) const {
    std::vector<Var> counters = site_->outline->countersAt(site_->cut);
    std::erase_if(counters, [&](Var var) {
      return site_->outline->counterAt(site_->cut, var)->limit.isTrue();
    });
    std::map<std::vector<int>, Places> groups;
    for (const auto& [state, index] : counters.empty() ? Places() : places) {
      std::vector<int> sides;
      for (const Var counter : counters)
        sides.push_back(int(index > state->values[counter.index]) -
                        int(index < state->values[counter.index]));
      groups[sides].emplace_back(state, index);
    }
    return groups;
  }

  const Site* site_;
  Var array_;
  Polynomial cell_;
  std::vector<Var> scalars_;
  std::vector<Var> withOthers_;
  std::set<Formula>* claims_;
};

} // namespace

std::set<Formula> fittedClaims(const Site& site) {
  std::set<Formula> claims;
  for (const Var array : site.sketch().arrays)
    if (array.sort == Sort::Integer)
      Fitter(site, array, claims).run();
  return claims;
}

} // namespace invgen::engines::arrays
