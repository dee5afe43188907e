#include "check/Sparse.h"

#include <algorithm>

namespace invgen::check {

std::vector<Formula> sparsePart(std::vector<Formula> conjuncts) {
  constexpr std::size_t mostTermsInSum = 9;
  constexpr std::ptrdiff_t mostLongSums = 8;
  const auto isLong = [](const Formula& conjunct) {
    bool found = false;
    conjunct.forEachAtom([&](const Atom& atom) {
      found = found || (atom.polynomial.terms().size() > mostTermsInSum &&
                        !atom.polynomial.hasIntegerVariables());
    });
    return found;
  };
  if (std::ranges::count_if(conjuncts, isLong) > mostLongSums)
    std::erase_if(conjuncts, isLong);
  return conjuncts;
}

} // namespace invgen::check
