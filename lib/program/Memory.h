#pragma once

#include "program/Expr.h"
#include "program/Place.h"

// Memory is objects of bytes. Each object has a *zone* of addresses to itself, so a pointer is an
// integer that tells an object and an offset. Zone 0 holds null and the addresses of devices.
//
// An access is *invalid* unless it lies within one live object. Proofs assume that none is, and a
// run that meets one shows nothing. Where memory is checked, an Assert of Op::Valid comes first.

namespace invgen {

/// How far a zone reaches to either side of its object's address.
constexpr std::int64_t zoneRadius = std::int64_t{1} << 39;
/// More than any object has.
constexpr std::int64_t farBytes = zoneRadius / 2;

/// An address below this is taken for null plus an offset, unless the access is volatile.
constexpr std::int64_t nullPageBytes = 4096;

constexpr std::int64_t baseOf(ObjectId object) {
  return 2 * zoneRadius * (std::int64_t{object} + 1);
}

/// Addresses are integers of the model's own, not the target's.
inline Type addressType() { return Type::signedInt(64); }
inline Expr addressExpr(std::int64_t address) { return constantExpr(addressType(), address); }

/// The `id` of a Read that no pass is to replace, or of an Equatable or Ordered that only runs
/// need: proofs cover every address of its operands, and so take it as true.
constexpr std::uint32_t settledId = 1;

/// The `id` of a Valid.
enum class Use : std::uint8_t {
  Read,
  Write,
  /// These two may also go to a device.
  VolatileRead,
  VolatileWrite,
  /// The address must be the start of a live allocation.
  Free,
};
constexpr bool writes(Use use) { return use == Use::Write || use == Use::VolatileWrite; }
constexpr bool isVolatile(Use use) { return use == Use::VolatileRead || use == Use::VolatileWrite; }

struct Object {
  enum class Kind : std::uint8_t {
    Variable,
    /// A string or a constant literal, which may share its bytes with an equal one.
    Literal,
    /// All that one call of `malloc` gives. Each Create makes a new one, in a new zone.
    Allocations,
    /// What a call of `malloc` gives that runs only once.
    Allocation,
    Function,
    /// What a parameter of the entry point points to. It may be a part of any older object.
    Pointee,
  };
  Kind kind = Kind::Variable;
  std::string name;
  /// 0 if only a run knows it.
  std::int64_t size = 0;
  bool isReadOnly = false;
  /// Outside code knows its address from the start.
  bool isExternal = false;
  /// It comes from `malloc` or its like, and so may be freed.
  bool isOnHeap = false;
  /// Another file decides its size, and a run only makes one up.
  bool hasUnknownSize = false;
};

/// The most bytes that a run may give an object of no fixed size, as a replay must make it too.
inline std::int64_t largestOf(const Object& object) {
  return std::int64_t{1} << (object.kind == Object::Kind::Variable ? 22 : 30);
}

/// How a scalar lies in memory, and what C says of the lvalue that reads or writes it.
struct Access {
  /// For a bit-field, those that hold any of its bits.
  std::int64_t bytes = 0;
  unsigned bitOffset = 0;
  /// 0 unless it is a bit-field.
  unsigned bitWidth = 0;
  bool isPointer = false;
  /// Only such a write to a device is part of a counterexample.
  bool isVolatile = false;
  /// An annotation, a check or an input makes it, and the compiled program does not.
  bool isGhost = false;
  /// The members that lead to it, and its type: `/struct s.x/i4`. By C's rules on types, two
  /// accesses can meet only if one path ends with the other. Bytes have the empty path.
  std::string path;
  Place place;
  /// The lvalue, if an assertion reads it.
  std::string text;
  /// Unless it is 0, this reads memory as it was at the last Remember of that moment.
  std::uint32_t moment = 0;
};

/// A statement that acts on memory. Bytes that it leaves open are described by `input`.
struct Effect {
  enum class Kind : std::uint8_t {
    Create,   ///< `object` begins a life, with `size` open bytes.
    Destroy,  ///< `object` ends its life, if it has one.
    Free,     ///< The allocation at `address` ends its life, unless that is null.
    Write,    ///< `value` goes to `address`, as `access` says.
    Offer,    ///< A Write by outside code, which happens only if that knows the object.
    Set,      ///< `size` bytes at `address` become `value`, or without one are left open.
    Copy,     ///< `size` bytes go from the address `value` to `address`.
    Expose,   ///< Outside code learns the object at `address`.
    Reveal,   ///< `address` becomes a number, which may go anywhere, also to a device.
    Scatter,  ///< The `size` bytes at `address` go where they are not followed, with any pointer.
    Outside,  ///< Outside code runs. It knows what is external, and follows pointers.
    Library,  ///< The C library runs. It knows only what was exposed, and follows pointers.
    Forget,   ///< All bytes of `object` are left open.
    Require,  ///< Unless `value` holds, an access that a pass has removed here is invalid.
    Remember, ///< Annotations keep all memory as it is now, for the Reads of `moment`.
    Grant, ///< The caller vouches for `size` bytes at `address`, and if `value` holds for writes.
  };
  Kind kind = Kind::Write;
  Expr address;
  Expr value;
  Expr size;
  ObjectId object = 0;
  std::shared_ptr<const Access> access;
  std::optional<InputId> input;
  std::uint32_t moment = 0;
};

/// Whether it is a Write, an Offer, a Set or a Copy.
inline bool writesBytes(const Effect& effect) {
  return effect.kind >= Effect::Kind::Write && effect.kind <= Effect::Kind::Copy;
}

} // namespace invgen
