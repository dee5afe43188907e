#include "algebra/Monomial.h"

#include <algorithm>
#include <functional>

namespace invgen {

Monomial::Monomial(Var var, unsigned exponent) : degree_(exponent) {
  if (exponent > 0)
    powers_.push_back({var, exponent});
}

unsigned Monomial::degreeIn(Var var) const {
  const auto found = std::ranges::find(powers_, var, &Power::var);
  return found == powers_.end() ? 0 : found->exponent;
}

template <class Combine>
Monomial Monomial::merge(const Monomial& a, const Monomial& b, Combine combine) {
  Monomial result;
  result.powers_.reserve(a.powers_.size() + b.powers_.size());
  auto left = a.powers_.begin();
  auto right = b.powers_.begin();
  while (left != a.powers_.end() || right != b.powers_.end()) {
    const bool inLeft =
        left != a.powers_.end() && (right == b.powers_.end() || left->var <= right->var);
    const Var var = inLeft ? left->var : right->var;
    const bool inRight = right != b.powers_.end() && right->var == var;
    const unsigned exponent =
        combine(inLeft ? (left++)->exponent : 0, inRight ? (right++)->exponent : 0);
    if (exponent > 0)
      result.powers_.push_back({var, exponent});
    result.degree_ += exponent;
  }
  return result;
}

std::optional<Monomial> Monomial::dividedBy(const Monomial& divisor) const {
  for (const auto& [var, exponent] : divisor.powers_)
    if (degreeIn(var) < exponent)
      return std::nullopt;
  return merge(*this, divisor, std::minus<unsigned>());
}

Monomial operator*(const Monomial& a, const Monomial& b) {
  return Monomial::merge(a, b, std::plus<unsigned>());
}

Monomial lcm(const Monomial& a, const Monomial& b) {
  return Monomial::merge(a, b, [](unsigned x, unsigned y) { return std::max(x, y); });
}

std::strong_ordering operator<=>(const Monomial& a, const Monomial& b) {
  if (a.degree_ != b.degree_)
    return a.degree_ <=> b.degree_;
  auto right = b.powers_.rbegin();
  for (auto left = a.powers_.rbegin(); left != a.powers_.rend(); ++left, ++right) {
    if (left->var != right->var)
      return left->var <=> right->var;
    if (left->exponent != right->exponent)
      return left->exponent <=> right->exponent;
  }
  return std::strong_ordering::equal;
}

std::vector<Monomial> monomialsUpTo(std::span<const Var> vars, unsigned degree) {
  std::vector<Monomial> result(1);
  for (const Var var : vars)
    for (std::size_t i = 0, known = result.size(); i < known; ++i)
      for (unsigned exponent = 1; result[i].degree() + exponent <= degree; ++exponent)
        result.push_back(result[i] * Monomial(var, exponent));
  std::sort(result.begin(), result.end());
  return result;
}

} // namespace invgen
