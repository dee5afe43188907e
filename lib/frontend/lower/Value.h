#pragma once

#include "frontend/lower/Builder.h"

// Each object has a zone of addresses to itself, so a pointer is an integer like any other, and a
// constant one tells its object. Zone 0 holds the null pointer and the addresses of devices.

namespace invgen::frontend {

using ObjectId = std::uint32_t;

/// Devices, and memory that is allocated in loops. Its contents are not modelled.
constexpr ObjectId looseMemory = 0;
/// How far a zone reaches to either side of its object's address.
constexpr std::int64_t zoneRadius = std::int64_t{1} << 39;

constexpr std::int64_t baseOf(ObjectId object) { return 2 * zoneRadius * object; }
Expr addressExpr(std::int64_t address);
Expr isInZone(const Expr& address, ObjectId object);

/// What a pointer may point to, besides null.
struct Targets {
  /// Nothing stands for any offset.
  using Offsets = std::optional<std::set<std::int64_t>>;
  std::map<ObjectId, Offsets> objects;
  /// It may also point to whatever code outside this file can know of.
  bool unknown = false;
  /// It went through a cast, and so may not have the type of what it points to.
  bool punned = false;

  void merge(const Targets& other);
  /// The same objects at any offset.
  [[nodiscard]] Targets blurred() const;
  bool operator==(const Targets&) const = default;
};

/// What is added to a pointer for one index that is not constant.
struct Subscript {
  Expr index;
  std::int64_t stride = 0;
  /// It indexes a declared array, and so stays inside it.
  bool isInArray = false;
};

/// The result of an expression.
struct Value {
  /// Null for void, for aggregates, and for what is not modelled.
  Expr scalar;
  /// A pointer is `scalar`, which points to the `targets`, plus the `offset` and `subscripts`.
  Targets targets;
  std::int64_t offset = 0;
  std::vector<Subscript> subscripts;
  /// The cells of an aggregate. None if it is not modelled.
  std::vector<Value> leaves;

  static Value pointerTo(ObjectId object);

  [[nodiscard]] Expr address() const;
  /// With the offset and subscripts moved into the scalar.
  [[nodiscard]] Value flattened() const;
  /// The targets of `scalar`, narrowed if that is a constant.
  [[nodiscard]] Targets baseTargets() const;
  [[nodiscard]] Value plus(std::int64_t bytes) const;
  [[nodiscard]] Value plus(const Subscript& subscript) const;
};

/// The present value, whatever is assigned later.
Value snapshot(Builder& builder, Value value);
/// Nothing is known of it, and it may point to whatever has escaped.
Value approximateValue(Builder& builder, const CType& type, const std::string& what);

/// One value for several paths that meet.
class Join {
public:
  Join(Builder& builder, const CType& type);

  /// Gives the value on the current path.
  void add(const Value& value);
  /// Once the paths have met.
  [[nodiscard]] Value result() const;

private:
  Builder* builder_;
  std::optional<VariableId> variable_;
  Targets targets_;
  std::vector<Join> leaves_;
};

} // namespace invgen::frontend
