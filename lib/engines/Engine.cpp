#include "engines/Engine.h"

#include "engines/Engines.h"

#include <algorithm>
#include <array>

namespace invgen::engines {

std::span<const Engine> allEngines() {
  static constexpr std::array engines{
      Engine{"arrays", findArrayInvariants},
      Engine{"cases", findIntervalsByCases},
      Engine{"equations", findEquations},
      Engine{"explore", explore},
      Engine{"falsify", falsify},
      Engine{"filters", boundFilters},
      Engine{"horn", askSpacer},
      Engine{"intervals", findIntervals},
      Engine{"k-induction", proveByKInduction},
      Engine{"obstacles", findObstacles},
      Engine{"templates", fitTemplates},
      Engine{"unrolling", unroll},
      Engine{"forward", squeezeForward},
      Engine{"backward", squeezeBackward},
      Engine{"inductive", findInductiveInterpolants},
  };
  return engines;
}

const Engine* findEngine(std::string_view name) {
  const auto found = std::ranges::find(allEngines(), name, &Engine::name);
  return found == allEngines().end() ? nullptr : &*found;
}

} // namespace invgen::engines
