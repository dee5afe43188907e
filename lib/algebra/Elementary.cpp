#include "algebra/Elementary.h"

#include <cmath>
#include <functional>
#include <limits>
#include <map>
#include <mpfr.h>
#include <numbers>

namespace invgen {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();

/// An MPFR number that holds any double.
class Precise {
public:
  explicit Precise(double value = 0) {
    mpfr_init2(&number_, std::numeric_limits<double>::digits);
    mpfr_set_d(&number_, value, MPFR_RNDN);
  }
  ~Precise() { mpfr_clear(&number_); }
  Precise(const Precise&) = delete;
  Precise& operator=(const Precise&) = delete;
  mpfr_ptr get() { return &number_; }

private:
  __mpfr_struct number_{};
};

/// The doubles next to the ends of an interval, on the outside.
std::array<double, 2> endsOf(const Interval& range) {
  const auto outward = [](const std::optional<Rational>& end, double away) {
    const double near = end ? end->toDouble() : away;
    if (near == away || (std::isfinite(near) && Rational::fromDouble(near) == *end))
      return near;
    return std::nextafter(near, away);
  };
  return {outward(range.low, -endless), outward(range.high, endless)};
}

/// Encloses what `compute` puts in its first argument, when it rounds as the second says.
Interval enclosureOf(const std::function<void(mpfr_ptr, mpfr_rnd_t)>& compute) {
  const auto end = [&](mpfr_rnd_t rounding, double away) -> std::optional<Rational> {
    Precise result;
    compute(result.get(), rounding);
    const double value = mpfr_get_d(result.get(), rounding);
    if (std::isnan(value) || value == away)
      return std::nullopt;
    return Rational::fromDouble(std::isinf(value) ? std::nextafter(value, away) : value);
  };
  return {end(MPFR_RNDD, -endless), end(MPFR_RNDU, endless)};
}

/// Whether an interval may hold (quarter + period * n) * pi / 2, for an integer n.
bool mayHoldAngle(const Interval& range, int quarter, int period) {
  static const Interval rightAngle = Interval::point(Rational::fromDouble(std::numbers::pi / 2)) +
                                     Interval::around(Rational::powerOfTwo(-52));
  const Interval quarters = range * rightAngle.reciprocal() - Interval::point(quarter);
  return !(quarters * Interval::point(Rational(1, period))).integers().isEmpty();
}

struct Definition {
  Elementary function;
  int (*compute)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
};

const std::map<std::string_view, Definition>& definitions() {
  static const auto all = [] {
    const Interval unit = Interval::around(1);
    const Interval positive{0, std::nullopt};
    const Interval fromMinusOne{Rational(-1), std::nullopt};
    const Rational halfTurn(31416, 10000);
    std::map<std::string_view, Definition> byName;
    for (const Definition& each : std::initializer_list<Definition>{
             {{"sin", {}, unit}, mpfr_sin},
             {{"cos", {}, unit}, mpfr_cos},
             {{"tan"}, mpfr_tan},
             {{"asin", unit, Interval::around(halfTurn / 2)}, mpfr_asin},
             {{"acos", unit, {0, halfTurn}}, mpfr_acos},
             {{"atan", {}, Interval::around(halfTurn / 2)}, mpfr_atan},
             {{"sinh"}, mpfr_sinh},
             {{"cosh", {}, positive}, mpfr_cosh},
             {{"tanh", {}, unit}, mpfr_tanh},
             {{"exp", {}, positive}, mpfr_exp},
             {{"exp2", {}, positive}, mpfr_exp2},
             {{"expm1", {}, fromMinusOne}, mpfr_expm1},
             {{"log", positive}, mpfr_log},
             {{"log2", positive}, mpfr_log2},
             {{"log10", positive}, mpfr_log10},
             {{"log1p", fromMinusOne}, mpfr_log1p},
             {{"cbrt"}, mpfr_cbrt}})
      byName.emplace(each.function.name, each);
    return byName;
  }();
  return all;
}

} // namespace

const Elementary* Elementary::named(std::string_view name) {
  const auto found = definitions().find(name);
  return found != definitions().end() ? &found->second.function : nullptr;
}

/// Each is monotone but for the turning points and poles that are looked for here.
Interval Elementary::enclose(const Interval& arguments) const {
  const Interval range = intersect(name == "cosh" ? arguments.abs() : arguments, domain);
  const bool isWave = name == "sin" || name == "cos";
  if (range.isEmpty() || (isWave && !range.isBounded()) ||
      (name == "tan" && mayHoldAngle(range, 1, 2)))
    return image;
  const auto at = [&](double argument) {
    return enclosureOf([&](mpfr_ptr result, mpfr_rnd_t rounding) {
      definitions().at(name).compute(result, Precise(argument).get(), rounding);
    });
  };
  const auto [low, high] = endsOf(range);
  if (name == "tan" && mayHoldAngle({Rational::fromDouble(low), Rational::fromDouble(high)}, 1, 2))
    return image;
  Interval values = hull(at(low), at(high));
  const int peak = name == "sin" ? 1 : 0;
  for (const int sign : {1, -1})
    if (isWave &&
        (!std::isfinite(high - low) ||
         mayHoldAngle({Rational::fromDouble(low), Rational::fromDouble(high)}, peak + 1 - sign, 4)))
      values = hull(values, Interval::point(sign));
  return intersect(values, image);
}

/// It is monotone in each argument, so the corners decide.
Interval enclosePower(const Interval& base, const Interval& exponent) {
  std::optional<Interval> values;
  for (const double x : endsOf(base))
    for (const double y : endsOf(exponent)) {
      const Interval corner = enclosureOf([&](mpfr_ptr result, mpfr_rnd_t rounding) {
        mpfr_pow(result, Precise(std::max(0.0, x)).get(), Precise(y).get(), rounding);
      });
      values = hull(values.value_or(corner), corner);
    }
  return *values;
}

} // namespace invgen
