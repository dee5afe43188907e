#include "sos/Relaxation.h"

#include <algorithm>
#include <set>

namespace invgen::sos {
namespace {

constexpr std::size_t maxBasis = 400;
constexpr std::size_t maxSummands = 3000;

using Variables = std::set<Var>;

/// Flipping the signs of some unknowns is a symmetry if it changes no monomial of the problem.
/// Averaging a solution over all symmetries cancels each product of two basis monomials that some
/// symmetry tells apart, so the Gram matrices split (Gatermann and Parrilo).
class SignSymmetry {
public:
  void preserve(const Polynomial& polynomial) {
    for (const Term& term : polynomial.terms())
      if (Variables odd = classOf(term.monomial); !odd.empty())
        span_.emplace(*odd.begin(), odd);
  }

  /// The odd unknowns, reduced over GF(2) by those of the preserved monomials.
  [[nodiscard]] Variables classOf(const Monomial& monomial) const {
    Variables odd;
    for (const Power& power : monomial.powers())
      if (power.exponent % 2 == 1)
        odd.insert(power.var);
    for (const auto& [pivot, row] : span_)
      if (odd.contains(pivot))
        for (const Var var : row)
          if (odd.erase(var) == 0)
            odd.insert(var);
    return odd;
  }

private:
  /// In echelon form: each row by its least unknown.
  std::map<Var, Variables> span_;
};

/// The cliques of a chordal graph in which each group is a clique (Waki et al.).
std::vector<std::vector<Var>> cliquesOf(const std::vector<std::vector<Var>>& groups) {
  std::map<Var, Variables> neighbours;
  for (const std::vector<Var>& group : groups)
    for (const Var var : group)
      neighbours[var].insert(group.begin(), group.end());

  std::vector<std::vector<Var>> cliques;
  while (!neighbours.empty()) {
    const auto [var, clique] = *std::ranges::min_element(
        neighbours, {}, [](const auto& entry) { return entry.second.size(); });
    for (const Var other : clique) {
      neighbours[other].insert(clique.begin(), clique.end());
      neighbours[other].erase(var);
    }
    neighbours.erase(var);
    const std::vector<Var> members(clique.begin(), clique.end());
    if (std::ranges::none_of(cliques, [&](auto& c) { return std::ranges::includes(c, members); }))
      cliques.push_back(members);
  }
  if (cliques.empty())
    cliques.emplace_back();
  return cliques;
}

Summand summandOf(std::vector<std::size_t> factors, const Polynomial& product) {
  const Rational unit = unitOf(product);
  return {std::move(factors), product * unit, unit};
}

/// Of the linear inequalities in one direction, only the tightest counts.
std::map<Polynomial, std::size_t> tightestHalfSpaces(const std::vector<Polynomial>& inequalities) {
  const auto length = [&](std::size_t i) { return inequalities[i].terms()[0].coefficient.abs(); };
  const auto offset = [&](std::size_t i) { return inequalities[i].constantTerm() / length(i); };
  std::map<Polynomial, std::size_t> tightest;
  for (std::size_t i = 0; i < inequalities.size(); ++i) {
    // One that lies this far from the scaled set has no effect but on the size of the problem.
    if (inequalities[i].degree() != 1 ||
        offset(i) * unitOf(inequalities[i] * (1 / length(i)) - offset(i)) > 1'000'000)
      continue;
    const Polynomial direction = inequalities[i] * (1 / length(i)) - offset(i);
    const auto [entry, isNew] = tightest.emplace(direction, i);
    if (offset(i) < offset(entry->second))
      entry->second = i;
  }
  return tightest;
}

/// The product of two opposite bounds implies both at degree 2, and unlike them keeps symmetries.
std::vector<Summand> generatorsOf(const std::vector<Polynomial>& all, bool products) {
  std::vector<Summand> singles;
  std::vector<Summand> result{summandOf({}, 1)};
  const std::map<Polynomial, std::size_t> halfSpaces = tightestHalfSpaces(all);
  for (const auto& [direction, i] : halfSpaces) {
    const auto opposite = halfSpaces.find(-direction);
    if (products || opposite == halfSpaces.end())
      singles.push_back(summandOf({i}, all[i]));
    else if (const std::size_t j = opposite->second; i < j)
      result.push_back(summandOf({i, j}, all[i] * all[j]));
  }
  for (std::size_t i = 0; i < all.size(); ++i)
    if (all[i].degree() > 1 || (all[i].isConstant() && all[i].constantTerm().sign() < 0))
      singles.push_back(summandOf({i}, all[i]));
  result.insert(result.end(), singles.begin(), singles.end());
  return result;
}

void addProducts(std::vector<Summand>& generators, unsigned degree) {
  const std::size_t count = generators.size();
  for (std::size_t i = 1; i < count; ++i)
    for (std::size_t j = 1; j < i && generators.size() <= maxSummands; ++j) {
      const Summand a = generators[i];
      const Summand b = generators[j];
      if (a.generator.degree() + b.generator.degree() > degree)
        continue;
      generators.push_back(summandOf({a.factors[0], b.factors[0]}, a.generator * b.generator));
      generators.back().unit *= a.unit * b.unit;
    }
}

/// Chooses the bases of a module's summands and multiples.
class Bases {
public:
  Bases(const QuadraticModule& module, const Polynomial& support, bool sparse) {
    std::vector<std::vector<Var>> groups;
    const auto add = [&](const Polynomial& polynomial) {
      symmetry_.preserve(polynomial);
      groups.push_back(polynomial.variables());
    };
    for (const Term& term : support.terms())
      add(Polynomial(term.monomial));
    for (const Summand& summand : module.summands)
      add(summand.generator);
    for (const Multiple& multiple : module.multiples) {
      add(multiple.generator);
      reducible_.push_back(multiple.generator.terms().front().monomial);
    }
    if (!sparse) {
      Variables all;
      for (const std::vector<Var>& group : groups)
        all.insert(group.begin(), group.end());
      groups = {{all.begin(), all.end()}};
    }
    cliques_ = cliquesOf(groups);
  }

  [[nodiscard]] bool areSmall(unsigned degree) const {
    return std::ranges::all_of(cliques_, [&](const std::vector<Var>& clique) {
      double size = 1;
      for (unsigned k = 1; k <= degree / 2; ++k)
        size = size * static_cast<double>(clique.size() + k) / k;
      return size <= maxBasis;
    });
  }

  /// A monomial that an equation rewrites adds nothing to a square.
  [[nodiscard]] std::vector<std::vector<Monomial>> forSquares(const Polynomial& generator,
                                                              unsigned degree) const {
    std::vector<std::vector<Monomial>> blocks;
    for (const std::vector<Var>& clique : cliquesAround(generator)) {
      std::map<Variables, std::vector<Monomial>> classes;
      for (const Monomial& monomial : monomialsUpTo(clique, (degree - generator.degree()) / 2))
        if (std::ranges::none_of(reducible_,
                                 [&](auto& m) { return monomial.dividedBy(m).has_value(); }))
          classes[symmetry_.classOf(monomial)].push_back(monomial);
      for (auto& [odd, block] : classes)
        blocks.push_back(std::move(block));
    }
    return blocks;
  }

  [[nodiscard]] std::vector<Monomial> forMultiplier(const Polynomial& generator,
                                                    unsigned degree) const {
    std::set<Monomial> basis;
    for (const std::vector<Var>& clique : cliquesAround(generator))
      for (const Monomial& monomial : monomialsUpTo(clique, degree - generator.degree()))
        if (symmetry_.classOf(monomial).empty())
          basis.insert(monomial);
    return {basis.begin(), basis.end()};
  }

private:
  [[nodiscard]] std::vector<std::vector<Var>> cliquesAround(const Polynomial& generator) const {
    std::vector<std::vector<Var>> result = cliques_;
    const std::vector<Var> own = generator.variables();
    std::erase_if(result, [&](const auto& clique) { return !std::ranges::includes(clique, own); });
    return result;
  }

  SignSymmetry symmetry_;
  std::vector<Monomial> reducible_;
  std::vector<std::vector<Var>> cliques_;
};

} // namespace

Rational unitOf(const Polynomial& polynomial) {
  Rational largest;
  for (const Term& term : polynomial.terms())
    largest = std::max(largest, term.coefficient.abs());
  return largest.isZero() ? 1 : Rational::powerOfTwo(-largest.floorLog2());
}

std::optional<QuadraticModule> truncate(const Constraints& constraints, const Polynomial& support,
                                        const Relaxation& relaxation) {
  const unsigned degree = (std::max({relaxation.degree, support.degree(), 1U}) + 1) / 2 * 2;
  QuadraticModule whole{generatorsOf(constraints.inequalities, relaxation.products)};
  if (relaxation.products)
    addProducts(whole.summands, degree);
  std::erase_if(whole.summands, [&](const Summand& s) { return s.generator.degree() > degree; });
  for (std::size_t i = 0; i < constraints.equations.size(); ++i)
    if (const Polynomial& e = constraints.equations[i]; !e.isZero() && e.degree() <= degree)
      whole.multiples.push_back({i, e * unitOf(e), unitOf(e)});

  const Bases bases(whole, support, relaxation.sparse);
  if (!bases.areSmall(degree) || whole.summands.size() > maxSummands)
    return std::nullopt;
  QuadraticModule result{.multiples = std::move(whole.multiples)};
  for (Multiple& multiple : result.multiples)
    multiple.basis = bases.forMultiplier(multiple.generator, degree);
  for (const Summand& summand : whole.summands)
    for (std::vector<Monomial>& block : bases.forSquares(summand.generator, degree)) {
      result.summands.push_back(summand);
      result.summands.back().basis = std::move(block);
    }
  return result;
}

} // namespace invgen::sos
