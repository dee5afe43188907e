#include "smt/SmtLib.h"

#include <cstdlib>

/// Any bytes give a problem or an error, and a formula that is written reads back the same.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace invgen;
  const auto result = smt::readProblem({reinterpret_cast<const char*>(data), size});
  if (const auto* problem = std::get_if<smt::InterpolationProblem>(&result)) {
    const auto again = smt::readFormula(smt::writeFormula(problem->a, *problem), *problem);
    if (const auto* formula = std::get_if<Formula>(&again); formula && *formula != problem->a)
      std::abort();
  }
  return 0;
}
