#pragma once

#include "check/Checker.h"

#include <nlohmann/json_fwd.hpp>

namespace invgen::check {

/// What a proof consists of, before anyone has checked it.
struct Claim {
  Argument argument;
  std::vector<Discharge> discharges;
};

/// A claim in its own terms, whatever the program has: unknown N is the variable `names[N]`.
struct LooseClaim : Claim {
  std::vector<std::string> names;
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
  [[nodiscard]] nlohmann::json write(const Filter& filter) const;
  [[nodiscard]] Invariant readInvariant(const nlohmann::json& loops) const;
  [[nodiscard]] Filter readFilter(const nlohmann::json& filter) const;
  [[nodiscard]] Claim readClaim(const nlohmann::json& proof) const;
  /// Never throws Mismatch. All unknowns are taken as reals, which changes no atom.
  static LooseClaim readLooseClaim(const nlohmann::json& proof);
  /// Such as `x#2`.
  [[nodiscard]] const std::string& nameOf(Var var) const { return names_.at(var.index); }

private:
  using LookUp = std::function<Var(const std::string&)>;

  [[nodiscard]] Var unknownOf(const std::string& name) const;
  [[nodiscard]] nlohmann::json write(const Formula& formula) const;
  [[nodiscard]] nlohmann::json write(const Polynomial& polynomial) const;
  [[nodiscard]] nlohmann::json writeFactor(Var var) const;
  static Polynomial readFactor(const nlohmann::json& factor, const LookUp& lookUp, unsigned depth);
  static Claim readClaim(const nlohmann::json& proof, const LookUp& lookUp);
  static Invariant readInvariant(const nlohmann::json& loops, const LookUp& lookUp);
  static Formula readFormula(const nlohmann::json& formula, const LookUp& lookUp, unsigned depth);
  static Polynomial readPolynomial(const nlohmann::json& terms, const LookUp& lookUp,
                                   unsigned depth);

  const CutGraph* graph_;
  /// Source names. The second variable that is called `x` is `x#2`.
  std::vector<std::string> names_;
  std::map<std::string, Var> unknowns_;
};

} // namespace invgen::check
