#pragma once

#include "check/ProofJson.h"

namespace invgen::driver {

/// An invariant that another version of invgen saved. Its front end may have kept a variable that
/// is a constant now, counted the variables of one name in another order, or unrolled other loops.
/// Nothing here is trusted.
class OlderLemmas {
public:
  OlderLemmas(const CutGraph& graph, const check::LooseClaim& claim);

  /// Whether there are as many loops, and each has a variable for each name in its lemmas.
  [[nodiscard]] bool namesFit() const { return namesFit_; }
  /// Whether a name may mean several variables of a loop, where the names fit.
  [[nodiscard]] bool isAmbiguous() const { return isAmbiguous_; }
  /// The most likely reading, lemma for lemma. The names must fit.
  [[nodiscard]] Invariant asNamed() const;
  /// The inductive part of all readings. Nothing if the names fit and a lemma holds in none.
  [[nodiscard]] std::optional<Invariant> adapted(const check::Certifier& certifier,
                                                 const Deadline& deadline) const;

private:
  /// The variables in a loop's state that a saved unknown may be, the most likely first.
  [[nodiscard]] std::vector<Var> meanings(Var saved, CutId cut) const;
  /// What may stand for a variable that is gone, by the lemmas around it or else by the code.
  [[nodiscard]] std::vector<Polynomial> standIns(Var gone, const std::vector<Formula>& loop) const;
  [[nodiscard]] std::vector<Formula> readings(const Formula& lemma,
                                              const std::vector<Formula>& loop, CutId cut) const;

  const CutGraph* graph_;
  const check::LooseClaim* claim_;
  check::ProofJson names_;
  bool namesFit_;
  bool isAmbiguous_ = false;
};

} // namespace invgen::driver
