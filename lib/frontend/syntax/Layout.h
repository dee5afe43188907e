#pragma once

#include "frontend/syntax/CType.h"

namespace invgen::frontend {

/// A scalar, or something opaque, inside an object.
struct Leaf {
  std::int64_t offset = 0;
  const CType* type = nullptr;
  /// What follows the object's name in C: `.z[1]`.
  std::string spelling;
  /// As for Access::path, without the type of the leaf.
  std::string members;
};

/// The leaves that have a byte in [from, to), with those of all members of a union. Nothing if
/// there are more than `limit`.
std::optional<std::vector<Leaf>> leavesOf(const CType& type, std::int64_t from, std::int64_t to,
                                          std::size_t limit);
/// The same in an array of elements that goes on in both directions.
std::optional<std::vector<Leaf>> leavesAround(const CType& element, std::int64_t from,
                                              std::int64_t to, std::size_t limit);

/// The bytes that a value of the type takes up. For a bit-field, those that hold any of its bits.
std::int64_t bytesOf(const CType& type);
/// The first step of Access::path for a declared variable.
constexpr std::string_view wholeVariable = "/variable";
/// A step that lets an access meet any other.
constexpr std::string_view anyMembers = "?";
/// The steps to an element of an array that `members` lead to.
std::string stepInto(const CType& array, const std::string& members);
/// One step of Access::path. Structs are told apart by their layout, which all files agree on.
std::string stepInto(const CType& record, std::uint64_t offset);
/// To a scalar that `members` lead to.
Access accessTo(const CType& type, const std::string& members);

} // namespace invgen::frontend
