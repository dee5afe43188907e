#pragma once

#include "sos/Program.h"

namespace invgen::sos {

/// Turns a numerical decomposition into an exact certificate that `provesEmpty` has accepted.
///
/// It is the decomposition of a `requirePositive(p, ...)`. If p was zero, `set` is the set of that
/// constraint. Otherwise `set` has one more nonnegative polynomial, its last, which is close to
/// -p / weight: so the certificate shows that a rounded p is still positive.
std::optional<EmptinessCertificate> roundToCertificate(const Decomposition& decomposition,
                                                       const BasicSet& set,
                                                       const Rational& weight = 0);

} // namespace invgen::sos
