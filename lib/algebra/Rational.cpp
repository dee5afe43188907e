#include "algebra/Rational.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

#include "algebra/Flint.h"

namespace invgen {
namespace {

/// Keeps a literal such as 1e999999999 from exhausting memory.
constexpr int largestDecimalExponent = 20000;

const fmpz* top(const Rational& value) { return fmpq_numref(asFlint(value)); }
const fmpz* bottom(const Rational& value) { return fmpq_denref(asFlint(value)); }
fmpz* top(Rational& value) { return fmpq_numref(asFlint(value)); }

bool isDyadic(const Rational& value) {
  return fmpz_val2(bottom(value)) + 1 == fmpz_bits(bottom(value));
}

std::optional<Rational> parseDigits(const std::string& digits) {
  const auto isDigit = [](char c) { return c >= '0' && c <= '9'; };
  if (digits.empty() || !std::ranges::all_of(digits, isDigit))
    return std::nullopt;
  Rational result;
  fmpz_set_str(top(result), digits.c_str(), 10);
  return result;
}

std::optional<Rational> parseDecimal(std::string_view text) {
  int exponent = 0;
  if (const auto mark = text.find_first_of("eE"); mark != std::string_view::npos) {
    std::string_view tail = text.substr(mark + 1);
    if (tail.starts_with('+'))
      tail.remove_prefix(1);
    const auto [end, error] = std::from_chars(tail.begin(), tail.end(), exponent);
    if (error != std::errc() || end != tail.end() || exponent > largestDecimalExponent ||
        exponent < -largestDecimalExponent)
      return std::nullopt;
    text = text.substr(0, mark);
  }
  std::string digits(text);
  std::int64_t scale = exponent;
  if (const auto point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    scale -= static_cast<std::int64_t>(digits.size() - point);
  }
  const auto mantissa = parseDigits(digits);
  return mantissa ? std::optional(*mantissa * Rational(10).pow(scale)) : std::nullopt;
}

Rational roundHalfToEven(const Rational& value) {
  Rational below;
  Rational rest;
  fmpz_fdiv_qr(top(below), top(rest), top(value), bottom(value));
  fmpz_mul_2exp(top(rest), top(rest), 1);
  const int order = fmpz_cmp(top(rest), bottom(value));
  return order < 0 || (order == 0 && fmpz_is_even(top(below)) != 0) ? below : below + 1;
}

} // namespace

void Rational::assign(std::int64_t value) { fmpz_set_si(top(*this), value); }
void Rational::assign(std::uint64_t value) { fmpz_set_ui(top(*this), value); }

Rational::Rational(std::int64_t numerator, std::int64_t denominator)
    : Rational(Rational(numerator) / Rational(denominator)) {}

Rational::Rational(const Rational& other) { fmpq_set(asFlint(*this), asFlint(other)); }

Rational::Rational(Rational&& other) noexcept
    : numerator_(std::exchange(other.numerator_, 0)),
      denominator_(std::exchange(other.denominator_, 1)) {}

Rational& Rational::operator=(Rational other) noexcept {
  std::swap(numerator_, other.numerator_);
  std::swap(denominator_, other.denominator_);
  return *this;
}

Rational::~Rational() { fmpq_clear(asFlint(*this)); }

Rational Rational::fromDouble(double value) {
  if (!std::isfinite(value))
    throw std::domain_error("a number is not finite");
  constexpr int digits = std::numeric_limits<double>::digits;
  int exponent = 0;
  const double fraction = std::frexp(value, &exponent);
  return Rational(static_cast<std::int64_t>(std::ldexp(fraction, digits)))
      .timesPowerOfTwo(exponent - digits);
}

std::optional<Rational> Rational::parse(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+'))
    text.remove_prefix(1);
  const auto slash = text.find('/');
  auto result = parseDecimal(text.substr(0, slash));
  if (result && slash != std::string_view::npos) {
    const auto divisor = parseDigits(std::string(text.substr(slash + 1)));
    if (!divisor || divisor->isZero())
      return std::nullopt;
    *result /= *divisor;
  }
  return result && negative ? -*result : result;
}

Rational Rational::powerOfTwo(std::int64_t exponent) {
  return Rational(1).timesPowerOfTwo(exponent);
}

Rational Rational::timesPowerOfTwo(std::int64_t exponent) const {
  Rational result;
  if (exponent >= 0)
    fmpq_mul_2exp(asFlint(result), asFlint(*this), exponent);
  else
    fmpq_div_2exp(asFlint(result), asFlint(*this), -exponent);
  return result;
}

int Rational::sign() const { return fmpq_sgn(asFlint(*this)); }
Rational Rational::numerator() const { return fromFlint(top(*this)); }
Rational Rational::denominator() const { return fromFlint(bottom(*this)); }
Rational Rational::abs() const { return sign() < 0 ? -*this : *this; }

Rational Rational::floor() const {
  Rational result;
  fmpz_fdiv_q(top(result), top(*this), bottom(*this));
  return result;
}

Rational Rational::ceil() const {
  Rational result;
  fmpz_cdiv_q(top(result), top(*this), bottom(*this));
  return result;
}

Rational Rational::truncate() const { return sign() < 0 ? ceil() : floor(); }

Rational Rational::pow(std::int64_t exponent) const {
  if (exponent < 0 && isZero())
    throw std::domain_error("division by zero");
  Rational result;
  fmpq_pow_si(asFlint(result), asFlint(*this), exponent);
  return result;
}

Rational Rational::mod(const Rational& modulus) const {
  return *this - (*this / modulus).floor() * modulus;
}

std::int64_t Rational::floorLog2() const {
  const auto guess = static_cast<std::int64_t>(fmpz_bits(top(*this))) -
                     static_cast<std::int64_t>(fmpz_bits(bottom(*this)));
  return isDyadic(*this) || powerOfTwo(guess) <= abs() ? guess : guess - 1;
}

std::size_t Rational::bitSize() const {
  return std::max(fmpz_bits(top(*this)), fmpz_bits(bottom(*this)));
}

double Rational::toDouble(unsigned bits) const {
  const bool single = bits == 32;
  const std::int64_t precision = single ? 24 : 53;
  if (isZero() || (!single && bitSize() <= 53))
    return fmpz_get_d(top(*this)) / fmpz_get_d(bottom(*this));
  const std::int64_t maxExponent = single ? 127 : 1023;
  const double infinity = sign() * std::numeric_limits<double>::infinity();
  const std::int64_t exponent = std::max(floorLog2(), 1 - maxExponent);
  if (exponent > maxExponent)
    return infinity;
  const std::int64_t lastPlace = exponent - precision + 1;
  const Rational significand = roundHalfToEven(timesPowerOfTwo(-lastPlace));
  const double result = std::ldexp(fmpz_get_d(top(significand)), static_cast<int>(lastPlace));
  return single && std::abs(result) > std::numeric_limits<float>::max() ? infinity : result;
}

double Rational::estimate() const {
  slong above = 0;
  slong below = 0;
  const double ratio = fmpz_get_d_2exp(&above, top(*this)) / fmpz_get_d_2exp(&below, bottom(*this));
  return std::ldexp(ratio, static_cast<int>(std::clamp<slong>(above - below, -5000, 5000)));
}

std::optional<std::int64_t> Rational::toInt64() const {
  if (!isInteger() || fmpz_fits_si(top(*this)) == 0)
    return std::nullopt;
  return fmpz_get_si(top(*this));
}

std::uint64_t Rational::toBits() const {
  Rational low;
  fmpz_fdiv_r_2exp(top(low), top(*this), 64);
  return fmpz_get_ui(top(low));
}

Rational Rational::toDigits(int digits, Rounding rounding) const {
  if (isZero())
    return *this;
  auto decade = static_cast<std::int64_t>(std::floor(double(floorLog2()) * std::log10(2.0)));
  if (Rational(10).pow(decade + 1) <= abs())
    ++decade;
  const Rational unit = Rational(10).pow(decade + 1 - digits);
  const Rational scaled = *this / unit;
  if (rounding == Rounding::Nearest)
    return roundHalfToEven(scaled) * unit;
  return (rounding == Rounding::Down ? scaled.floor() : scaled.ceil()) * unit;
}

std::string Rational::toString() const {
  char* text = fmpq_get_str(nullptr, 10, asFlint(*this));
  std::string result = text;
  flint_free(text);
  return result;
}

std::optional<std::string> Rational::toDecimal() const {
  if (isInteger())
    return toString();
  Rational rest = denominator();
  const slong twos = fmpz_remove(top(rest), top(rest), top(Rational(2)));
  const slong fives = fmpz_remove(top(rest), top(rest), top(Rational(5)));
  if (rest != 1)
    return std::nullopt;
  const auto places = static_cast<std::size_t>(std::max(twos, fives));
  std::string digits = (abs() * Rational(10).pow(static_cast<std::int64_t>(places))).toString();
  if (places >= digits.size() + 5) {
    const std::string exponent = "e-" + std::to_string(places - digits.size() + 1);
    digits = (digits.size() > 1 ? digits.insert(1, ".") : digits) + exponent;
  } else {
    if (digits.size() <= places)
      digits.insert(0, places + 1 - digits.size(), '0');
    digits.insert(digits.size() - places, ".");
  }
  return sign() < 0 ? "-" + digits : digits;
}

Rational& Rational::operator+=(const Rational& other) {
  fmpq_add(asFlint(*this), asFlint(*this), asFlint(other));
  return *this;
}

Rational& Rational::operator-=(const Rational& other) {
  fmpq_sub(asFlint(*this), asFlint(*this), asFlint(other));
  return *this;
}

Rational& Rational::operator*=(const Rational& other) {
  fmpq_mul(asFlint(*this), asFlint(*this), asFlint(other));
  return *this;
}

Rational& Rational::operator/=(const Rational& other) {
  if (other.isZero())
    throw std::domain_error("division by zero");
  fmpq_div(asFlint(*this), asFlint(*this), asFlint(other));
  return *this;
}

Rational Rational::operator-() const {
  Rational result;
  fmpq_neg(asFlint(result), asFlint(*this));
  return result;
}

bool operator==(const Rational& a, const Rational& b) {
  return fmpq_equal(asFlint(a), asFlint(b)) != 0;
}

std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
  if (a.isInteger() && b.isInteger())
    return fmpz_cmp(top(a), top(b)) <=> 0;
  return fmpq_cmp(asFlint(a), asFlint(b)) <=> 0;
}

Rational gcd(const Rational& a, const Rational& b) {
  Rational result;
  fmpq_gcd(asFlint(result), asFlint(a), asFlint(b));
  return result;
}

Rational simplestBetween(const Rational& low, const Rational& high) {
  if (low.sign() * high.sign() <= 0)
    return 0;
  if (low.sign() < 0)
    return -simplestBetween(-high, -low);
  Rational result;
  fmpq_simplest_between(asFlint(result), asFlint(low), asFlint(high));
  return result;
}

} // namespace invgen
