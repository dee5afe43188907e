#pragma once

#include "frontend/lower/Access.h"

namespace invgen::frontend {

/// Reads and writes through pointers. An invalid access is never part of a counterexample, reads
/// an arbitrary value, and is assumed to change nothing.
class Memory {
public:
  Memory(Builder& builder, Objects& objects, Facts& facts)
      : builder_(&builder), objects_(&objects), facts_(&facts) {}

  /// It has no side effect, and so may stand under a guard.
  Value read(const Value& pointer, const CType& type);
  void write(const Value& pointer, const CType& type, const Value& value);
  /// Approximates all that a write of `size` bytes, which may be null, could change.
  void smash(const Value& pointer, const Expr& size, const std::string& what);

private:
  Value readScalar(const Value& pointer, const CType& type);
  Value readIn(const Access& access, const CType& type);
  Value readCell(const Access& access, const Access::Cell& cell, const CType& type);
  void writeScalar(Value pointer, const CType& type, Value value);
  void writeIn(const Access& access, const Expr& chosen, const Value& pointer, const CType& type,
               const Value& value);
  /// Keeps the runs on which the access is not valid from being counterexamples.
  void requireValid(const std::vector<Access>& accesses, const Value& pointer, const CType& type);

  Builder* builder_;
  Objects* objects_;
  Facts* facts_;
};

} // namespace invgen::frontend
