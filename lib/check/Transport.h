#pragma once

#include "check/Counterexample.h"
#include "check/ProofJson.h"

namespace invgen::check {

/// Carries findings from a worker to the process that forked it. Unpacking checks nothing again,
/// so its bytes must come from `pack` in that worker, and never from a file.
class Transport {
public:
  explicit Transport(const CutGraph& graph) : json_(graph) {}

  [[nodiscard]] std::string pack(const Invariant& lemmas) const;
  [[nodiscard]] std::string pack(const Filter& filter) const;
  [[nodiscard]] std::string pack(const Proof& proof) const;
  [[nodiscard]] static std::string pack(const Counterexample& counterexample);

  [[nodiscard]] Invariant unpackLemmas(std::string_view bytes) const;
  [[nodiscard]] Filter unpackFilter(std::string_view bytes) const;
  [[nodiscard]] Proof unpackProof(std::string_view bytes) const;
  [[nodiscard]] static Counterexample unpackCounterexample(std::string_view bytes);

private:
  ProofJson json_;
};

} // namespace invgen::check
