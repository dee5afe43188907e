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

/// A C program that, compiled alone with `cc FILE -lm`, runs the project's code on the inputs and
/// fails at the property. The project must keep its tokens, `program` come from
/// `project.translate(file)`, and `inputs` be in the order in which the run consumed them.
/// Uninitialised locals in memory get `fill` in each byte.
std::variant<std::string, Diagnostic> writeReplay(const Project& project, std::size_t file,
                                                  const Program& program, PropertyId property,
                                                  const std::vector<ReplayInput>& inputs,
                                                  std::optional<std::uint8_t> fill = {});

} // namespace invgen::frontend
