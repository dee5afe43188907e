#pragma once

#include "frontend/Frontend.h"
#include "program/CutGraph.h"

#include <stdexcept>

namespace invgen::test {

/// The first entry point of some C text, cut at its loops.
struct Loaded {
  explicit Loaded(const std::string& source, const frontend::Options& options = {})
      : program(frontend::loadSource(source, options).programs.at(0)), graph(program) {}
  Loaded(const Loaded&) = delete;
  Loaded& operator=(const Loaded&) = delete;
  ~Loaded() = default;

  /// The unknown of a variable in the state of the first loop.
  Var operator[](const std::string& name) const {
    for (const Var var : graph.cuts().at(1).state)
      if (program.variables[var.index].name == name)
        return var;
    throw std::invalid_argument("the loop's state has no " + name);
  }

  Program program;
  CutGraph graph;
};

} // namespace invgen::test
