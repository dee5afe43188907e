#pragma once

// The bridge to FLINT. It brings in the macros `ulong` and `slong`, so include it last, and only
// from source files.

#include "algebra/Rational.h"

#include <flint/fmpq.h>

namespace invgen {

static_assert(sizeof(Rational) == sizeof(fmpq) && std::is_standard_layout_v<Rational>);

inline fmpq* asFlint(Rational& value) { return reinterpret_cast<fmpq*>(&value); }
inline const fmpq* asFlint(const Rational& value) { return reinterpret_cast<const fmpq*>(&value); }

inline Rational fromFlint(const fmpz* integer) {
  Rational result;
  fmpz_set(fmpq_numref(asFlint(result)), integer);
  return result;
}

} // namespace invgen
