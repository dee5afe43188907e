#pragma once

#include "frontend/passes/PointsTo.h"

namespace invgen::frontend {

/// Bytes that may be accessed for as long as a condition holds. All three follow the run.
struct Region {
  Expr begin;
  /// An Integer, or a number that fits an address.
  Expr bytes;
  Expr isLive;
  bool isWritable = false;
};

/// Tells where the objects and the grants of a program lie, and adds the variables that this takes.
/// Of all that one call of `malloc` gives, it knows only the newest.
class Regions {
public:
  Regions(Program& program, const PointsTo& pointsTo);

  /// Nothing for a Pointee, and where the size is not known.
  std::optional<Region> ofObject(ObjectId object);
  /// The grants that a pointer with some targets may lie in.
  std::vector<Region> grantedTo(const Targets& targets);
  /// Adds the statements that keep all up to date that were asked for. The program must still have
  /// the statements that it had, but their conditions may have changed.
  void follow();

private:
  using Position = std::pair<BlockId, std::size_t>;
  /// A Create or a Grant, as PointsTo saw it.
  struct Beginning {
    Position position;
    Effect effect;
    Targets targets;
  };

  void forEachAfter(const Position& position,
                    const std::function<void(const Statement&)>& visit) const;
  [[nodiscard]] Expr lasting(const Expr& value, const Position& position) const;
  Expr keep(const Expr& value, const Position& position, std::string name);
  Expr newFlag(const std::string& name);
  void followEnd(const Effect& effect, const Position& position, std::vector<Statement>& out) const;
  [[nodiscard]] bool mayFree(const Targets& targets, ObjectId object) const;
  [[nodiscard]] bool mayFreeGrants(const Targets& targets) const;

  Program* program_;
  const PointsTo* pointsTo_;
  std::multimap<ObjectId, Beginning> creations_;
  std::vector<Beginning> grants_;
  /// What each Free may free, and the objects whose lives may end.
  std::map<Position, Targets> frees_;
  Objects mortal_;
  std::set<Position> freesOfGrants_;
  std::map<ObjectId, Region> objects_;
  /// By their index in `grants_`.
  std::map<std::size_t, Region> granted_;
  std::vector<Statement> atStart_;
  std::map<Position, std::vector<Statement>> after_;
};

} // namespace invgen::frontend
