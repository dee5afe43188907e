#pragma once

#include <compare>
#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace invgen {

/// An exact rational number: FLINT's fmpq, without its headers and their macros.
class Rational {
public:
  Rational() = default;
  template <std::integral T>
  Rational(T value) {
    if constexpr (std::signed_integral<T>)
      assign(static_cast<std::int64_t>(value));
    else
      assign(static_cast<std::uint64_t>(value));
  }
  Rational(std::int64_t numerator, std::int64_t denominator);
  Rational(const Rational& other);
  Rational(Rational&& other) noexcept;
  Rational& operator=(Rational other) noexcept;
  ~Rational();

  /// The exact value of a finite double.
  static Rational fromDouble(double value);
  /// Reads `-12`, `3/4`, `0.25` or `1e-3`.
  static std::optional<Rational> parse(std::string_view text);
  static Rational powerOfTwo(std::int64_t exponent);

  [[nodiscard]] int sign() const;
  [[nodiscard]] bool isZero() const { return numerator_ == 0; }
  [[nodiscard]] bool isInteger() const { return denominator_ == 1; }
  [[nodiscard]] Rational numerator() const;
  [[nodiscard]] Rational denominator() const;
  [[nodiscard]] Rational abs() const;
  [[nodiscard]] Rational floor() const;
  [[nodiscard]] Rational ceil() const;
  /// Rounds toward zero.
  [[nodiscard]] Rational truncate() const;
  [[nodiscard]] Rational pow(std::int64_t exponent) const;
  [[nodiscard]] Rational timesPowerOfTwo(std::int64_t exponent) const;
  /// The representative in [0, modulus).
  [[nodiscard]] Rational mod(const Rational& modulus) const;
  /// The largest e with 2^e <= |this|. The number must not be zero.
  [[nodiscard]] std::int64_t floorLog2() const;
  /// The bits of the larger of numerator and denominator.
  [[nodiscard]] std::size_t bitSize() const;

  /// Rounds to nearest, ties to even, in the IEEE-754 binary format of 32 or 64 bits.
  /// Overflow gives an infinity.
  [[nodiscard]] double toDouble(unsigned bits = 64) const;
  /// Much faster, and within 2^-50 of the number if the result is normal.
  [[nodiscard]] double estimate() const;
  [[nodiscard]] std::optional<std::int64_t> toInt64() const;
  /// The low 64 bits of an integer, in two's complement.
  [[nodiscard]] std::uint64_t toBits() const;

  enum class Rounding : std::uint8_t { Down, Nearest, Up };
  /// Keeps `digits` significant decimal digits.
  [[nodiscard]] Rational toDigits(int digits, Rounding rounding = Rounding::Nearest) const;

  /// `3` or `3/4`.
  [[nodiscard]] std::string toString() const;
  /// `0.75` or `1.5e-9`, where the decimal expansion ends.
  [[nodiscard]] std::optional<std::string> toDecimal() const;

  Rational& operator+=(const Rational& other);
  Rational& operator-=(const Rational& other);
  Rational& operator*=(const Rational& other);
  /// Throws std::domain_error on a division by zero.
  Rational& operator/=(const Rational& other);
  Rational operator-() const;
  friend Rational operator+(Rational a, const Rational& b) { return std::move(a += b); }
  friend Rational operator-(Rational a, const Rational& b) { return std::move(a -= b); }
  friend Rational operator*(Rational a, const Rational& b) { return std::move(a *= b); }
  friend Rational operator/(Rational a, const Rational& b) { return std::move(a /= b); }
  friend bool operator==(const Rational& a, const Rational& b);
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b);

private:
  void assign(std::int64_t value);
  void assign(std::uint64_t value);

  // The layout of fmpq: see algebra/Flint.h.
  std::int64_t numerator_ = 0;
  std::int64_t denominator_ = 1;
};

/// The largest rational of which both are integer multiples.
Rational gcd(const Rational& a, const Rational& b);
/// The fraction with the smallest denominator in [low, high].
Rational simplestBetween(const Rational& low, const Rational& high);

} // namespace invgen
