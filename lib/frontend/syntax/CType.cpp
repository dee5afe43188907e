#include "frontend/syntax/CType.h"

#include <algorithm>

namespace invgen::frontend {

const CType& CType::none() {
  static const CType type{.spelling = "void"};
  return type;
}

const CType& CType::boolean() {
  static const CType type{.kind = Kind::Number, .scalar = Type::boolean(), .spelling = "_Bool"};
  return type;
}

const CType& CType::integer() {
  static const CType type{.kind = Kind::Number, .scalar = Type::integer(), .spelling = "integer"};
  return type;
}

const CType& CType::real() {
  static const CType type{.kind = Kind::Number, .scalar = Type::real(), .spelling = "real"};
  return type;
}

bool compatible(const CType& a, const CType& b) {
  if (a.kind != b.kind || a.size != b.size)
    return false;
  if (a.isNumber())
    return a.isFloating == b.isFloating && a.bitWidth == b.bitWidth && a.bitOffset == b.bitOffset &&
           (a.scalar == Type::boolean()) == (b.scalar == Type::boolean());
  if (a.isArray())
    return compatible(*a.element, *b.element);
  return a.isPointer() || a.spelling == b.spelling;
}

bool holdsPointers(const CType& type) {
  const CType& inner = type.innermost();
  return inner.isPointer() || std::ranges::any_of(inner.fields, [](const Field& field) {
           return holdsPointers(*field.type);
         });
}

bool holdsVolatile(const CType& type) {
  const CType& inner = type.innermost();
  return type.isVolatile || inner.isVolatile ||
         std::ranges::any_of(inner.fields,
                             [](const Field& field) { return holdsVolatile(*field.type); });
}

} // namespace invgen::frontend
