#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace invgen::differential {

/// A place where a value is watched. Each reader of a program writes its own code for it.
struct Probe {
  int id = 0;
  std::string expression;
  bool isFloat = false;

  /// Holds every value of the expression, but for the largest unsigned ones, which wrap.
  [[nodiscard]] std::string type() const { return isFloat ? "double" : "long long"; }
};

/// A random C program that ends, and whose only unspecified behaviour is what UBSan detects.
struct RandomProgram {
  struct Line {
    /// A `$` stands before each global name. For a probe, the indentation.
    std::string text;
    /// An index into `probes`, or -1.
    int probe = -1;
  };
  std::uint64_t seed = 0;
  std::vector<Line> lines;
  std::vector<Probe> probes;

  /// One line of C for each line, with `prefix` before the global names.
  [[nodiscard]] std::string text(const std::string& prefix,
                                 const std::function<std::string(const Probe&)>& probe) const;
};

/// Programs use the `__VERIFIER_` functions, and `HINT(low, high)` before an input that they then
/// assume to be in that range. `KEPT` marks the variables that outlive a run.
RandomProgram generateProgram(std::uint64_t seed);

} // namespace invgen::differential
