#pragma once

#include "check/Emptiness.h"

// A certificate names unknowns and constraints by number, and the numbers depend on the order in
// which the executor met them. Nothing here is trusted: `provesEmpty` has the last word.

namespace invgen::check {

/// Adds the constraints of the set that the certificate uses.
EmptinessCertificate withConstraints(EmptinessCertificate certificate, const BasicSet& set);

/// A certificate that proves the set empty, made from this one by renaming unknowns so that its
/// constraints become those of the set, but for their order, a factor and small differences.
std::optional<EmptinessCertificate> refit(const EmptinessCertificate& certificate,
                                          const BasicSet& set);

} // namespace invgen::check
