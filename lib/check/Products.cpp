#include "check/Products.h"

#include <algorithm>
#include <set>

namespace invgen::check {
namespace {

constexpr std::size_t mostLemmas = 300;
/// The bounds of the machine's types make for long numbers and few proofs.
constexpr std::size_t mostFactorBits = 30;

/// A polynomial that is nonnegative where `when` holds.
struct Factor {
  Polynomial polynomial;
  Formula when;
};

class Products {
public:
  explicit Products(const std::vector<Formula>& atoms) {
    for (const Formula& atom : atoms)
      if (atom.isAtom())
        collect(atom.atom());
    // Of the bounds on one sum, only the tightest is worth multiplying.
    const std::vector<Factor> all = factors_;
    std::erase_if(factors_, [&](const Factor& factor) {
      return factor.when.isTrue() && std::ranges::any_of(all, [&](const Factor& other) {
               const Polynomial gap = factor.polynomial - other.polynomial;
               return other.when.isTrue() && gap.isConstant() && gap.constantTerm().sign() > 0;
             });
    });
    std::ranges::stable_sort(factors_, {}, [](const Factor& factor) {
      return factor.polynomial.constantTerm().abs() > 2;
    });
  }

  Formula lemmas() {
    for (const Monomial& monomial : products_)
      addSquares(monomial);
    for (const Polynomial& equation : equations_)
      for (const Var var : factorsOfProducts_)
        if (const Polynomial multiple = equation * var; unseenProducts(multiple) == 0)
          lemmas_.push_back(equal(multiple, 0));
    // Products that bring in no new monomial go first.
    for (const int newMonomials : {0, 1, 2})
      for (std::size_t i = 0; i < factors_.size(); ++i)
        for (std::size_t j = i; j < factors_.size() && lemmas_.size() < mostLemmas; ++j)
          addProduct(factors_[i], factors_[j], newMonomials);
    return Formula::all(std::move(lemmas_));
  }

private:
  void collect(const Atom& atom) {
    const Polynomial& polynomial = atom.polynomial;
    for (const Term& term : polynomial.terms()) {
      if (term.monomial.degree() <= 1)
        continue;
      products_.insert(term.monomial);
      highestDegree_ = std::max(highestDegree_, term.monomial.degree());
      for (const Power& power : term.monomial.powers())
        factorsOfProducts_.insert(power.var);
    }
    if (polynomial.constantTerm().bitSize() > mostFactorBits)
      return;
    if (atom.relation == Relation::NonNegative || atom.relation == Relation::Positive) {
      factors_.push_back({polynomial, {}});
    } else if (atom.relation == Relation::Zero) {
      equations_.push_back(polynomial);
    } else if (atom.relation == Relation::NonZero && polynomial.degree() == 1) {
      for (const Formula& side : {less(polynomial, 0), greater(polynomial, 0)})
        factors_.push_back({side.atom().polynomial, side});
    }
  }

  /// How many nonlinear monomials are new; -1 if none is known.
  [[nodiscard]] int unseenProducts(const Polynomial& polynomial) const {
    int unseen = 0;
    bool seen = false;
    for (const Term& term : polynomial.terms()) {
      if (products_.contains(term.monomial))
        seen = true;
      else if (term.monomial.degree() > 1)
        ++unseen;
    }
    return seen ? unseen : -1;
  }

  void addSquares(const Monomial& monomial) {
    const std::vector<Power>& powers = monomial.powers();
    if (std::ranges::all_of(powers, [](const Power& power) { return power.exponent % 2 == 0; }))
      lemmas_.push_back(atLeast(Polynomial(monomial), 0));
    if (monomial.degree() != 2)
      return;
    const Polynomial x = powers.front().var;
    const Polynomial y = powers.back().var;
    if (powers.size() == 1 && x.hasIntegerVariables())
      lemmas_.push_back(divisible(x * x + x, 2));
    for (const int sign : {1, -1}) {
      if (powers.size() == 2)
        lemmas_.push_back(atLeast((x + y * sign).pow(2), 0));
      else if (x.hasIntegerVariables())
        lemmas_.push_back(atLeast(x * x, x * sign));
    }
  }

  void addProduct(const Factor& a, const Factor& b, int newMonomials) {
    const auto multiplies = [&](const Factor& factor) {
      return std::ranges::any_of(factor.polynomial.variables(),
                                 [&](Var var) { return factorsOfProducts_.contains(var); });
    };
    if (a.polynomial.degree() + b.polynomial.degree() > highestDegree_ || !multiplies(a) ||
        !multiplies(b))
      return;
    const Polynomial product = a.polynomial * b.polynomial;
    if (unseenProducts(product) == newMonomials)
      lemmas_.push_back(implies(a.when && b.when, atLeast(product, 0)));
  }

  std::set<Monomial> products_;
  std::set<Var> factorsOfProducts_;
  unsigned highestDegree_ = 0;
  std::vector<Factor> factors_;
  std::vector<Polynomial> equations_;
  std::vector<Formula> lemmas_;
};

} // namespace

Formula productLemmas(const std::vector<Formula>& atoms) { return Products(atoms).lemmas(); }

} // namespace invgen::check
