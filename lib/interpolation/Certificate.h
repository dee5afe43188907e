#pragma once

#include "interpolation/Interpolant.h"
#include "smt/SmtLib.h"

namespace invgen::interpolation {

/// The JSON text that docs/interpolation.md describes.
std::string writeCertificate(const Interpolant& interpolant,
                             const smt::InterpolationProblem& problem);

/// The interpolant, not yet checked, or else what is wrong with the text.
std::variant<Interpolant, std::string> readCertificate(std::string_view text,
                                                       const smt::InterpolationProblem& problem);

} // namespace invgen::interpolation
