#pragma once

#include "frontend/lower/Objects.h"

namespace invgen::frontend {

/// Where an access falls, given that its pointer points into one object.
struct Access {
  struct Cell {
    std::size_t part = 0;
    Expr condition;
    /// Into the part: a constant unless that is an Array.
    Expr index;
  };
  /// What the access touches if it falls on none of the cells.
  enum class Miss : std::uint8_t {
    Invalid, ///< Nothing: it is out of bounds.
    Opaque,  ///< Nothing that is modelled.
    Object,  ///< Any part of the object, as it has another type.
    Outside, ///< Whatever lies beyond the modelled part of a pointee.
  };

  Object* object = nullptr;
  /// That the pointer does point into it.
  Expr chosen;
  std::vector<Cell> cells;
  Miss miss = Miss::Invalid;
  /// That a run may go on.
  Expr valid;
};

/// One Access for each way in which a pointer may point to a live object.
std::vector<Access> resolve(Objects& objects, Facts& facts, const Value& pointer, const CType& type,
                            Effect::Kind direction);

} // namespace invgen::frontend
