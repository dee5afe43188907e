#pragma once

#include "frontend/Frontend.h"

namespace invgen::frontend {

/// The value that one execution of a Havoc gave.
struct ReplayInput {
  InputId input = 0;
  /// Nothing for NaN; plus or minus infinityAsReal() for an infinity.
  std::optional<Rational> value;
  bool isNegativeZero = false;
};

/// A C program that, compiled alone with `cc FILE -lm`, runs the code of `path` on the inputs and
/// fails at the property. `program` must come from `loadFile(path, options)`, and `inputs` be in
/// the order in which the run consumed them.
std::variant<std::string, Diagnostic> writeReplay(const std::string& path, const Options& options,
                                                  const Program& program, PropertyId property,
                                                  const std::vector<ReplayInput>& inputs);

} // namespace invgen::frontend
