#pragma once

#include "frontend/build/Build.h"

namespace clang {
class CompilerInvocation;
} // namespace clang

namespace invgen::frontend {

/// Sets Clang up for a build. A tentative flag that it refuses becomes one of the build's doubts.
/// Null if it refuses any other, or the target, and then the build has an error.
std::shared_ptr<clang::CompilerInvocation> invocationFor(const std::string& file, Build& build,
                                                         DataModel dataModel);

} // namespace invgen::frontend
