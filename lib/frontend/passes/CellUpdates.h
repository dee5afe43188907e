#pragma once

#include "frontend/passes/Passes.h"

namespace invgen::frontend {

/// Makes the variables of new cells follow memory. After each effect that may touch a cell, its
/// variable gets the new value where that is plain, and is otherwise read from memory again, which
/// a run does exactly and a proof takes as arbitrary.
class CellUpdates {
public:
  /// `older` are the cells that have their updates already.
  CellUpdates(Lowered& lowered, const PointsTo& pointsTo, const Cells& cells, const Cells& older);

  /// `before` is the block as PointsTo saw it. Blocks must come in order.
  void addTo(BlockId block, const Block& before);

private:
  /// How the bytes of an effect may lie against a cell.
  struct Contact {
    const Cell* cell = nullptr;
    /// Where it may start in the cell's object. Nothing if the address may be any.
    std::optional<Offsets> starts;
    /// It goes to that object, and to one offset.
    bool isCertain = false;
    /// C's rules on types let it meet the cell only whole.
    bool isTyped = false;
  };

  void follow(Effect effect, const Effect& before, std::vector<Statement>& out);
  [[nodiscard]] std::vector<Contact> contactsOf(const Effect& effect, const Targets& places,
                                                std::int64_t bytes) const;
  [[nodiscard]] bool mayMeet(const Effect& effect, ObjectId object, const Span& span,
                             const Cell& cell) const;
  [[nodiscard]] std::vector<const Cell*> cellsIn(ObjectId object, const Span& span) const;
  [[nodiscard]] Expr afterWrite(const Effect& effect, const Contact& contact) const;
  /// `out` takes what must be computed before the effect.
  Expr afterBulk(const Effect& effect, const Contact& contact, std::vector<Statement>& out);
  void open(const Cell& cell, const std::string& what, const Place& place,
            std::vector<Statement>& out);

  Lowered* lowered_;
  Program* program_;
  const PointsTo* pointsTo_;
  const Cells* cells_;
  std::set<VariableId> variables_;
  /// The places that the code has written for certain: in the first block, and in this one.
  std::set<std::pair<ObjectId, std::int64_t>> writtenFirst_;
  std::set<std::pair<ObjectId, std::int64_t>> writtenHere_;
};

} // namespace invgen::frontend
