#pragma once

#include "frontend/syntax/Tree.h"

namespace invgen::frontend {

/// A scalar in a variable, or in what a parameter of the entry point points to.
struct CellName {
  const Declaration* root = nullptr;
  /// What follows the root's name in C: `.z[1]`, or for a pointee `[0].z[1]`.
  std::string path;
  const CType* type = nullptr;
  auto operator<=>(const CellName&) const = default;
};

/// Where the real program gets the value of an Input.
struct InputOrigin {
  enum class Kind : std::uint8_t {
    None,        ///< An Approximation
    Entry,       ///< `cell`, before the entry point runs
    Alias,       ///< Whether the parameter `cell.root` is the address that `cell.path` spells
    Declaration, ///< `cell`, where it is declared
    Jump,        ///< `cell`, whose declaration `site` jumps past to `label`
    Result,      ///< The value of the call or volatile lvalue `site`, or its part `cell.path`
    Write,       ///< `cell`, which the call `site` writes
    Choice,      ///< Whether the call `site` takes place
  };
  Kind kind = Kind::None;
  const Node* site = nullptr;
  const Label* label = nullptr;
  CellName cell;
  /// Tells the inlined copies of a call apart.
  std::size_t copy = 0;
};

/// What the source says of a Property.
struct PropertyOrigin {
  /// The call, annotation, operation or loop. Null for the contract of the entry point.
  const Node* site = nullptr;
  const Clause* clause = nullptr;
  const AssignsClause* assigns = nullptr;
  /// Further sites with the same place, as a macro makes them.
  std::set<const Node*> otherSites;
  /// The scalars that may be written although `assigns` might not list them.
  std::set<CellName> unlisted;
};

/// What a loop may write, over all its copies.
struct LoopWrites {
  /// ACSL locations.
  std::set<std::string> locations;
  /// Otherwise it also writes what has no name at the loop.
  bool isComplete = true;
};

/// A program, and how it relates to the source.
struct Lowered {
  Program program;
  std::vector<InputOrigin> inputs;
  std::vector<PropertyOrigin> properties;
  /// Expressions whose operands share a source of inputs, and so must be evaluated in our order.
  std::set<const Node*> ordered;
  /// Volatile lvalues at fixed addresses, which only the real device has.
  std::set<const Node*> deviceWrites;
  /// How many elements are modelled behind each pointer parameter of the entry point.
  std::map<const Declaration*, std::uint64_t> pointees;
  /// Only if asked for.
  std::map<const Node*, LoopWrites> loopWrites;
  std::vector<Diagnostic> warnings;
};

enum class Writes : std::uint8_t { Ignore, Record };

/// Throws InputError past a limit. The same arguments give the same program.
Lowered lower(const TranslationUnit& unit, const Function& entry, const Options& options,
              Writes writes = Writes::Ignore);

/// In source order.
std::vector<const Function*> entryPoints(const TranslationUnit& unit, const Options& options);

} // namespace invgen::frontend
