#pragma once

#include "invgen/Options.h"
#include "invgen/Report.h"

/// The invgen library. These functions report bad input in their result, and never print or exit.
/// They do their work in forked child processes, none of which outlives the call: so call them
/// while no other thread is inside Clang, Z3 or BLAS. Callbacks run in the calling thread.
namespace invgen {

/// Gives a verdict on each property of some C files, which form one program. With a compilation
/// database and no file, it takes all the C files of the database; with files, the others are
/// linked.
Report verify(const std::vector<std::string>& files, const VerifyOptions& options = {});

/// Rechecks the proofs in an Artifact::Certificate against a C file, or an interpolant against
/// its SMT-LIB problem, with no search. What the certificate does not prove is Unknown.
Report checkCertificate(const std::string& file, const std::string& certificateFile,
                        const CheckOptions& options = {});

/// Finds a Craig interpolant of the two formulas of an SMT-LIB file.
InterpolationReport interpolate(const std::string& file, const InterpolateOptions& options = {});

/// For VerifyOptions::engine.
std::vector<std::string> engineNames();

/// Such as `1.0.0`.
std::string version();

} // namespace invgen
