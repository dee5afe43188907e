#pragma once

#include <string>

namespace invgen::frontend {

/// What the compiler and its flags make of C, beyond the text that the parser sees.
struct Target {
  /// How freely floating operations are compiled. Each allows all that those before it do.
  enum class Floats : unsigned char {
    Rounded, ///< Each operation is rounded on its own.
    Fused,   ///< A product may go into a sum unrounded.
    Loose,   ///< Fast-math, or excess precision.
  };

  std::string triple;
  unsigned longBits = 0;
  unsigned pointerBits = 0;
  bool charIsSigned = true;
  bool isBigEndian = false;
  /// `-fwrapv`
  bool signedOverflowWraps = false;
  /// Off under `-fno-strict-aliasing`.
  bool hasStrictAliasing = true;
  Floats floats = Floats::Rounded;
  /// The flag or processor that makes them Loose.
  std::string looseFloatsCause;
};

} // namespace invgen::frontend
