#pragma once

#include "frontend/build/Words.h"

namespace invgen::frontend {

/// The command that the likes of `env`, `ccache` and `sh -c` run, with the flags that its
/// environment stands for. `directory` follows `env -C`.
Words withoutLaunchers(const Words& command, std::string& directory);

} // namespace invgen::frontend
