#pragma once

#include "engines/Search.h"

namespace invgen::engines {

/// Looks for each certificate with an SDP, and remembers the answers, since a condition that a
/// search has decided comes back when the checker gets the argument.
check::Certifier sumOfSquaresCertifier(const Settings& settings);

} // namespace invgen::engines
