#pragma once

#include "invgen/Report.h"

namespace invgen::driver {

/// Rechecks the text of an interpolant's certificate against an SMT-LIB file. The interpolant is
/// the report's one property.
Report recheckInterpolant(const std::string& file, const std::string& certificate,
                          const Limits& limits);

} // namespace invgen::driver
