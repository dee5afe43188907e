#pragma once

#include "check/Checker.h"

#include <nlohmann/json_fwd.hpp>

namespace invgen::check {

/// What a proof consists of, before anyone has checked it.
struct Claim {
  Argument argument;
  std::vector<Discharge> discharges;
};

/// JSON that is well formed, but speaks of a variable, loop or property that the program lacks.
struct Mismatch : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The JSON of docs/certificates.md for the proofs of one program. It depends on no line or column.
/// The readers throw Mismatch, or another std::exception for JSON of the wrong shape.
class ProofJson {
public:
  explicit ProofJson(const CutGraph& graph);

  [[nodiscard]] nlohmann::json write(const Invariant& invariant) const;
  [[nodiscard]] nlohmann::json write(const Proof& proof) const;
  [[nodiscard]] Invariant readInvariant(const nlohmann::json& loops) const;
  [[nodiscard]] Claim readClaim(const nlohmann::json& proof) const;

private:
  [[nodiscard]] nlohmann::json write(const Formula& formula) const;
  [[nodiscard]] Formula readFormula(const nlohmann::json& formula, unsigned depth) const;
  [[nodiscard]] Polynomial readPolynomial(const nlohmann::json& terms) const;

  const CutGraph* graph_;
  /// Source names. The second variable that is called `x` is `x#2`.
  std::vector<std::string> names_;
  std::map<std::string, Var> unknowns_;
};

} // namespace invgen::check
