#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

/// A place that can be read and written: a Variable, or else bytes at an address.
struct Lvalue {
  const CType* type = nullptr;
  std::optional<VariableId> variable;
  Expr address;
  /// As for Access::path, without the type.
  std::string members;
  /// The lvalue in the source, if that makes the access.
  const Node* node = nullptr;
};

/// A part of a variable that the program itself names, and no pointer.
Lvalue lvalueOf(const Home& home, const CType& type, std::uint64_t offset = 0);
/// `address` is what `evaluate` gave for the node.
Lvalue lvalueOf(Context& context, const Node& node, const Expr& address);

/// Its address, for an access that must stay inside each declared array. Null for a Variable.
Expr locate(Context& context, const Node& lvalue);
/// The same for `&`, which may also go one past the end.
Expr takeAddress(Context& context, const Node& lvalue);

/// The same address, where C lets it leave the arrays that it indexes.
Expr withoutIndexChecks(const Expr& address);
/// How many elements of an array may be accessed, or `farBytes` if only its object limits that.
std::uint64_t validElements(const Node& array);

/// A value that stays in memory is its address, so it must be used before that changes.
Expr load(Context& context, const Lvalue& place);
/// The same for the lvalue `node`, which may be volatile.
Expr load(Context& context, const Node& node, const Lvalue& place);
void store(Context& context, const Lvalue& place, const Expr& value);
/// The present value, whatever is assigned or written later.
Expr snapshot(Context& context, const Expr& value, const CType& type);

} // namespace invgen::frontend
