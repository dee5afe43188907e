#pragma once

#include <string_view>

// The C that a replay begins with. It includes no header, whose declarations might contradict
// those of an old program.

namespace invgen::frontend::replay {

/// Failing, ending, and queues of inputs.
extern const std::string_view basicRuntime;
/// Exact rationals, for the arithmetic of annotations.
extern const std::string_view numberRuntime;

} // namespace invgen::frontend::replay
