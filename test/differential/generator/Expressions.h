#pragma once

#include "engines/simulation/Dice.h"

#include <string>
#include <vector>

namespace invgen::differential {

struct CType {
  std::string name;
  /// As in `__VERIFIER_nondet_uint`.
  std::string suffix;
  unsigned bytes = 4;
  bool isFloat = false;
  bool isSigned = true;

  /// Whether any bytes make a value, and C fixes the bytes of every value.
  [[nodiscard]] bool isPlainBytes() const { return !isFloat && name != "_Bool"; }
};

/// Something that can be read, and perhaps assigned: `x`, `*p`, `s->gain`.
struct Object {
  std::string text;
  CType type;
  bool writable = true;
  /// For an array, its length, a power of two. `text` then lacks the index.
  unsigned length = 0;
  /// Whether a pointer to `type` may point at it. Not so for a bit-field or a member of a union.
  bool addressable = true;
  /// For `*p`, the pointer, if that may be assigned.
  std::string pointer;
};

/// What a program is made of. Plain programs are those that the provers can say most about.
struct Style {
  bool floats = false;
  bool allTypes = false;
  bool allOperators = false;
};

/// Writes random C expressions with no side effect.
class Expressions {
public:
  Expressions(engines::Dice& dice, const Style& style) : dice_(&dice), style_(style) {}

  std::vector<Object> scope;

  CType type();
  CType integerType();
  std::string constant(bool isFloat);
  std::string value(bool isFloat, int depth);
  std::string condition(int depth);
  /// An object with its index filled in.
  Object element(const Object& object);
  /// One that can be assigned. The scope must have one.
  Object target();

private:
  std::string leaf(bool isFloat);
  std::string integer(int depth);
  std::string bitOperation(int depth);
  std::string floating(int depth);

  engines::Dice* dice_;
  Style style_;
};

} // namespace invgen::differential
