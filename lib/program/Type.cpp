#include "program/Type.h"

namespace invgen {

Interval Type::range() const {
  if (kind == Kind::Signed)
    return {-Rational::powerOfTwo(bits - 1), Rational::powerOfTwo(bits - 1) - 1};
  if (kind == Kind::Unsigned)
    return {0, Rational::powerOfTwo(bits) - 1};
  return kind == Kind::Bool ? Interval{0, 1} : Interval();
}

const Rational& infinityAsReal() {
  static const Rational value = Rational::powerOfTwo(1024);
  return value;
}

} // namespace invgen
