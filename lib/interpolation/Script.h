#pragma once

#include "invgen/Report.h"
#include "support/Deadline.h"

#include <string_view>

namespace invgen::interpolation {

// These run Z3, and the first also CSDP: call them in a worker. `file` only labels the messages.

/// Answers an SMT-LIB interpolation problem, with the Certificate and Plot artifacts if they are
/// asked for. The deadline stands for the options' limits.
InterpolationReport answerScript(std::string_view text, const std::string& file,
                                 const InterpolateOptions& options, const Deadline& deadline);

/// Whether a certificate file says that it is one of an interpolant.
bool isInterpolationCertificate(std::string_view certificate);

/// Rechecks a saved interpolant with no search. The outcome is Proved, Unknown if the certificate
/// is damaged or does not fit, or Error if the problem does not parse.
InterpolationReport recheckScript(std::string_view text, const std::string& file,
                                  std::string_view certificate, const Deadline& deadline);

} // namespace invgen::interpolation
