#pragma once

#include "Loaded.h"

#include <algorithm>
#include <numeric>

namespace invgen::test {

/// C code that may call a few functions without declaring them.
struct Snippet : Loaded {
  explicit Snippet(const std::string& code, const frontend::Options& options = {})
      : Loaded("int unknown(void); double __VERIFIER_nondet_double(void), sin(double);"
               "float __VERIFIER_nondet_float(void);\n" +
                   code,
               options) {}

  [[nodiscard]] std::vector<PropertyId> properties() const {
    std::vector<PropertyId> all(program.properties.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }

  /// Where a variable of the first loop stands in the state of a cut point.
  [[nodiscard]] std::size_t position(CutId cut, const std::string& name) const {
    const std::vector<Var>& state = graph.cuts().at(cut).state;
    return static_cast<std::size_t>(std::ranges::find(state, (*this)[name]) - state.begin());
  }
};

} // namespace invgen::test
