#pragma once

#include "driver/Task.h"

#include <nlohmann/json_fwd.hpp>

namespace invgen::driver {

/// What the saved proofs of one entry point show.
struct Rechecked {
  std::vector<check::Proof> proofs;
  /// Why a saved proof of a property does not hold.
  std::map<PropertyId, std::string> rejections;
  /// Sums of squares were found again.
  bool hasNewSquares = false;
  /// Lemmas were renamed, weakened or dropped.
  bool hasNewLemmas = false;
};

/// For a certificate that this version wrote: there is no search, and any damage rejects a proof.
Rechecked recheckAsSaved(const CutGraph& graph, const nlohmann::json& entryPoint,
                         const Deadline& deadline);

/// For one from a version that translated the code in another way. It may search, with the saved
/// invariant as its start. The checker decides as always.
Rechecked recheckOlder(const CutGraph& graph, const nlohmann::json& entryPoint,
                       const Deadline& deadline);

} // namespace invgen::driver
