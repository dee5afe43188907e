#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace invgen::differential {

/// What a program has besides scalars, calls and control flow.
enum class Feature : std::uint8_t {
  Pointers,
  Unions,
  Bytes, ///< `memcpy`, `memmove` and `memset`.
  Heap,
  Callbacks,
  Recursion,
  Files,
  Arrays,        ///< Whose length is an input.
  DeepRecursion, ///< To a depth that is not constant, and may be more than a run can follow.
  InvalidReads,  ///< On purpose. No other program makes an invalid access.
};
inline constexpr std::array<std::string_view, 10> featureNames{
    "pointers",  "unions", "bytes",  "heap",           "callbacks",
    "recursion", "files",  "arrays", "deep-recursion", "invalid-reads"};

/// A place where a value is watched. Each reader of a program writes its own code for it.
struct Probe {
  int id = 0;
  std::string expression;
  bool isFloat = false;

  /// Holds every value of the expression, but for the largest unsigned ones, which wrap.
  [[nodiscard]] std::string type() const { return isFloat ? "double" : "long long"; }
};
/// Gives a statement on one line.
using ProbeWriter = std::function<std::string(const Probe&)>;

/// An assertion that fails on a few inputs, which depend on the value. So two programs that compute
/// different values end differently on some inputs.
std::string gamble(const Probe& probe);

struct Source {
  std::string name;
  std::string text;
};

/// A random C program that ends, and whose only unspecified behaviour is what ASan and UBSan
/// detect. It reads no byte that it has not written.
struct RandomProgram {
  struct Line {
    /// A `$` stands before each global name. For a probe, the indentation.
    std::string text;
    /// An index into `probes`, or -1.
    int probe = -1;
  };
  std::uint64_t seed = 0;
  std::set<Feature> features;
  /// The first has `main`.
  std::vector<std::vector<Line>> files;
  std::vector<Probe> probes;

  /// The files, ready for the front end.
  [[nodiscard]] std::vector<Source> sources(const ProbeWriter& writer = gamble) const;
  /// The probe on a line of one of the sources, or -1.
  [[nodiscard]] int probeAt(const std::string& path, unsigned line) const;
  /// A file without `declarations()`, with `prefix` before the global names. It has
  /// `HINT(low, high)` before an input that it then assumes to be in that range.
  [[nodiscard]] std::string text(std::size_t file, const std::string& prefix,
                                 const ProbeWriter& writer) const;
};

/// Declares the library functions and `__VERIFIER_` functions that random programs call.
std::string declarations();

RandomProgram generate(std::uint64_t seed);

} // namespace invgen::differential
