#pragma once

#include "Arguments.h"

/// The files that a command writes. Each function returns its errors.
namespace invgen::cli {

/// Refuses an output that is an input or another output, or that cannot be written.
std::vector<Message> checkOutputs(const Arguments& arguments, std::vector<std::string> moreInputs);

/// Writes those that were made. The file of one that was not stays as it is.
std::vector<Message> writeArtifacts(const Arguments& arguments,
                                    const std::map<Artifact, std::string>& artifacts);

/// To `--output`, or else to standard output.
std::vector<Message> writeOutput(const Arguments& arguments, const std::string& text);

} // namespace invgen::cli
