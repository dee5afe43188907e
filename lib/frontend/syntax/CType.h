#pragma once

#include "program/Memory.h"

namespace invgen::frontend {

struct CType;
struct Declaration;

struct Field {
  /// Empty for an anonymous struct or union.
  std::string name;
  std::uint64_t offset = 0;
  const CType* type = nullptr;
};

/// A C type, laid out for the target. Sizes and offsets are in bytes.
struct CType {
  enum class Kind : std::uint8_t {
    Void,
    Number,
    Pointer,
    Array,
    Struct, ///< Or a union.
    Opaque, ///< Its bytes can only be copied: `long double`, a vector, a function.
  };
  Kind kind = Kind::Void;
  /// What holds a Number, or the address in a Pointer.
  Type scalar;
  /// 0 where it is unknown or variable.
  std::uint64_t size = 0;
  /// Of a Pointer or an Array.
  const CType* element = nullptr;
  std::uint64_t count = 0;
  /// The hidden local that holds the length of a variable-length Array.
  const Declaration* length = nullptr;
  std::vector<Field> fields;
  /// For a bit-field: its width, and where it starts in its first byte.
  unsigned bitWidth = 0;
  unsigned bitOffset = 0;
  /// Also for a Real that stands for a floating type, and for one that is Opaque.
  bool isFloating = false;
  bool isUnion = false;
  /// It is one of several structs in some union.
  bool isOverlaid = false;
  bool isConst = false;
  bool isVolatile = false;
  bool isRestrict = false;
  bool isAtomic = false;
  /// C's name for the type, without qualifiers.
  std::string spelling;

  [[nodiscard]] bool isNumber() const { return kind == Kind::Number; }
  [[nodiscard]] bool isPointer() const { return kind == Kind::Pointer; }
  [[nodiscard]] bool isArray() const { return kind == Kind::Array; }
  [[nodiscard]] bool isScalar() const { return isNumber() || isPointer(); }
  [[nodiscard]] bool isVoid() const { return kind == Kind::Void; }
  /// Its values stay in memory, and an expression gives their address.
  [[nodiscard]] bool isInMemory() const { return !isScalar() && !isVoid(); }
  /// What remains under all array dimensions.
  [[nodiscard]] const CType& innermost() const { return isArray() ? element->innermost() : *this; }

  // The types of conditions and annotations, and of statements.
  static const CType& none();
  static const CType& boolean();
  static const CType& integer();
  static const CType& real();
};

/// Whether an lvalue of one type may access an object of the other, up to signedness.
bool compatible(const CType& a, const CType& b);
/// Whether an address can be stored anywhere in the type.
bool holdsPointers(const CType& type);
bool holdsVolatile(const CType& type);

} // namespace invgen::frontend
