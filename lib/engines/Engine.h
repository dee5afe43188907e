#pragma once

#include "engines/Search.h"

namespace invgen::engines {

/// An engine is one function. It is not trusted: it only hands candidates to its Search.
struct Engine {
  /// As in `--engine=NAME`.
  std::string_view name;
  void (*run)(Search& search);
};

std::span<const Engine> allEngines();
const Engine* findEngine(std::string_view name);

} // namespace invgen::engines
