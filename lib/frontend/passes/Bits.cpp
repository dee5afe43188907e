#include "frontend/passes/Bits.h"

#include "frontend/syntax/Fold.h"

#include <algorithm>

namespace invgen::frontend {
namespace {

bool hasPlainBits(Type type, const Access& access) {
  return !access.isPointer && access.bytes <= 8 &&
         (type.isFloat() || type.kind == Type::Kind::Signed || type.kind == Type::Kind::Unsigned);
}

std::int64_t widthOf(const Access& access) {
  return access.bitWidth > 0 ? access.bitWidth : 8 * access.bytes;
}

/// The bits of a value from `first` up to `end`, moved to start at `place` of a 64-bit word.
Expr movedBits(const Expr& value, std::int64_t first, std::int64_t end, std::int64_t place) {
  const Type word = Type::unsignedInt(64);
  if (first >= end)
    return constantExpr(word, 0);
  const Type own = Type::unsignedInt(value->type.bits);
  Expr bits = convert(word, value->type.isFloat() ? makeExpr(Op::Reinterpret, own, {value})
                                                  : convert(own, value));
  if (first > 0)
    bits = arithmetic(Op::Divide, bits, Rational::powerOfTwo(first));
  if (end < own.bits)
    bits = arithmetic(Op::Remainder, bits, Rational::powerOfTwo(end - first));
  return arithmetic(Op::Multiply, bits, Rational::powerOfTwo(place));
}

} // namespace

Expr filledWith(Type type, const Access& access, const Expr& byte) {
  if (isFalse(byte))
    return constantExpr(type, 0);
  if (type.isFloat() || !hasPlainBits(type, access) || access.bitWidth > 0)
    return nullptr;
  const Type word = Type::unsignedInt(type.bits);
  return convert(type, arithmetic(Op::Multiply, convert(word, byte), *word.range().high / 255));
}

Expr overlaid(const Expr& old, const Access& access, const Expr& value, const Access& write,
              std::int64_t gap, bool isBigEndian) {
  const Type type = old->type;
  if (!hasPlainBits(type, access) || !hasPlainBits(value->type, write) ||
      (isBigEndian && access.bitWidth + write.bitWidth > 0))
    return nullptr;
  // Bits count from the least significant one of `old`.
  const std::int64_t start = isBigEndian ? 8 * (access.bytes - gap - write.bytes)
                                         : (8 * gap) + write.bitOffset - access.bitOffset;
  const std::int64_t first = std::max<std::int64_t>(start, 0);
  const std::int64_t end = std::min(start + widthOf(write), widthOf(access));
  const Expr bits = arithmetic(
      Op::Add,
      arithmetic(Op::Add, movedBits(old, 0, first, 0), movedBits(old, end, widthOf(access), end)),
      movedBits(value, first - start, end - start, first));
  return type.isFloat()
             ? makeExpr(Op::Reinterpret, type, {convert(Type::unsignedInt(type.bits), bits)})
             : narrowed(convert(type, bits), access.bitWidth);
}

} // namespace invgen::frontend
