#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace invgen {

enum class Sort : std::uint8_t { Real, Integer };

/// An unknown. Names are kept by whoever numbers the unknowns.
struct Var {
  std::uint32_t index = 0;
  Sort sort = Sort::Real;
  auto operator<=>(const Var&) const = default;
};

struct Power {
  Var var;
  unsigned exponent = 1;
  bool operator==(const Power&) const = default;
};

/// A product of unknowns. The order is by degree, then lexicographic with later unknowns larger.
class Monomial {
public:
  Monomial() = default;
  explicit Monomial(Var var, unsigned exponent = 1);

  /// By rising unknown, with no zero exponent.
  [[nodiscard]] const std::vector<Power>& powers() const { return powers_; }
  [[nodiscard]] unsigned degree() const { return degree_; }
  [[nodiscard]] unsigned degreeIn(Var var) const;
  [[nodiscard]] std::optional<Monomial> dividedBy(const Monomial& divisor) const;

  friend Monomial operator*(const Monomial& a, const Monomial& b);
  friend Monomial lcm(const Monomial& a, const Monomial& b);
  bool operator==(const Monomial&) const = default;
  friend std::strong_ordering operator<=>(const Monomial& a, const Monomial& b);

private:
  template <class Combine>
  static Monomial merge(const Monomial& a, const Monomial& b, Combine combine);

  std::vector<Power> powers_;
  unsigned degree_ = 0;
};

/// All monomials in `vars` of degree at most `degree`, rising from 1.
std::vector<Monomial> monomialsUpTo(std::span<const Var> vars, unsigned degree);

} // namespace invgen
