#pragma once

#include "frontend/build/Build.h"

namespace invgen::frontend {

/// The flags of the build's compiler as GCC would spell them. The build gets those that GCC lacks.
Words inGccSpelling(Build& build, const Words& flags, const std::string& directory);

} // namespace invgen::frontend
