// The part of the Elaborator that reads sets of memory locations.

#include "frontend/acsl/Elaborator.h"
#include "frontend/syntax/Fold.h"
#include "program/Memory.h"

namespace invgen::frontend::acsl {

namespace {

constexpr std::size_t mostLocations = 4096;

bool isRange(const Term& term) { return term.kind == Term::Kind::Range; }

/// The base and the index of `base[index]` or `*(base + index)`.
const Term* subscript(const Term& term) {
  if (term.kind == Term::Kind::Index)
    return &term;
  const bool isSum =
      term.kind == Term::Kind::Unary && term.text == "*" && term.operand(0).isBinary("+");
  return isSum && isRange(term.operand(0).operand(1)) ? &term.operand(0) : nullptr;
}

/// Whether it is far too small for an address to wrap around.
bool isModest(const Node& index) {
  if (index.kind == Node::Kind::Operation && index.op == Op::Max)
    return false;
  if (const std::optional<Rational> value = constantValue(index))
    return value->abs() <= farBytes;
  const bool adds =
      index.kind == Node::Kind::Operation && index.op >= Op::Negate && index.op <= Op::Subtract;
  if (index.type->scalar == Type::integer() && (adds || index.kind == Node::Kind::Cast))
    return std::ranges::all_of(index.children, [](const Node* part) { return isModest(*part); });
  return index.type->isNumber() && index.type->scalar.isIntegral() && index.type->size > 0 &&
         index.type->size <= 4;
}

/// Of an end of a range, as it was before Elaborator::span kept it within reach.
const Node* indexOf(const Node* end) {
  const Node& index = (end->kind == Node::Kind::Element ? *end : end->child(0)).child(1);
  return index.kind == Node::Kind::Operation && index.op == Op::Max ? &index.child(0).child(0)
                                                                    : &index;
}

bool hasOpenRange(const Term& term) {
  return term.kind == Term::Kind::Missing ||
         std::ranges::any_of(term.operands,
                             [](const TermPointer& part) { return hasOpenRange(*part); });
}

} // namespace

AssignsClause::Range Elaborator::span(const Node* base, const Term& range) {
  const std::uint64_t count = base->type->isArray() ? base->type->count : 0;
  const CType* each = base->type->element;
  const Rational farIndex =
      Rational(farBytes, each != nullptr ? std::max<std::int64_t>(each->size, 1) : 1).floor();
  const Extent& extent = range.extent;
  const auto end = [&](const Term& term, const Rational& fallback) {
    const Node* index = term.kind == Term::Kind::Missing ? integer(fallback, extent) : number(term);
    requireIntegral(*index);
    if (!isModest(*index)) {
      const auto limited = [&](Op op, const Node* value, const Rational& limit) {
        return setting_.unit->add({.kind = Node::Kind::Operation,
                                   .type = &CType::integer(),
                                   .children = {value, integer(limit, extent)},
                                   .op = op,
                                   .extent = extent});
      };
      index =
          limited(Op::Max, limited(Op::Min, setting_.unit->cast(CType::integer(), index), farIndex),
                  -farIndex);
    }
    return element(base, index, extent);
  };
  return {end(range.operand(0), count > 0 ? 0 : -farIndex),
          end(range.operand(1), count > 0 ? count - 1 : farIndex)};
}

/// The lvalues of a term whose ranges are constant.
std::vector<const Node*> Elaborator::enumerate(const Term& term) {
  const Term* indexed = subscript(term);
  std::vector<const Node*> result;
  if (term.kind == Term::Kind::Member) {
    for (const Node* base : enumerate(term.operand(0)))
      result.push_back(member(base, term));
    return result;
  }
  if (indexed == nullptr)
    return {node(term)};
  for (const Node* base : enumerate(indexed->operand(0))) {
    const Term& index = indexed->operand(1);
    if (!isRange(index)) {
      result.push_back(element(base, number(index), term.extent));
      continue;
    }
    const AssignsClause::Range range = span(base, index);
    const std::optional<Rational> low = constantValue(*indexOf(range.first));
    const std::optional<Rational> high = constantValue(*indexOf(range.last));
    if (!low || !high || *high - *low + result.size() >= mostLocations)
      throw InputError("an inner range must be constant, and name at most " +
                           std::to_string(mostLocations) + " locations",
                       index.extent);
    for (Rational i = *low; i <= *high; i += 1)
      result.push_back(element(base, integer(i, term.extent), term.extent));
  }
  return result;
}

std::vector<AssignsClause::Range> Elaborator::locations(const Term& term) {
  std::vector<AssignsClause::Range> ranges;
  if (term.kind == Term::Kind::Name && (term.text == "\\nothing" || term.text == "\\result"))
    return ranges;
  const Term* indexed = subscript(term);
  if (indexed != nullptr && isRange(indexed->operand(1))) {
    for (const Node* base : enumerate(indexed->operand(0)))
      ranges.push_back(span(base, indexed->operand(1)));
    return ranges;
  }
  for (const Node* lvalue : enumerate(term)) {
    if (!lvalue->isLvalue())
      throw InputError("this is not a memory location", term.extent);
    ranges.push_back({lvalue, lvalue});
  }
  return ranges;
}

/// The importer made every declaration, and so it may be changed.
void Elaborator::keepInMemory(const Node& lvalue) {
  if (const Declaration* root = rootOf(lvalue); root != nullptr && !root->isStatic())
    const_cast<Declaration*>(root)->isAddressTaken = true;
}

std::vector<AssignsClause::Range> Elaborator::pointees(const Term& term) {
  if (term.kind == Term::Kind::Unary && term.text == "&")
    return locations(term.operand(0));
  if (term.isBinary("+") && isRange(term.operand(1)))
    return {span(node(term.operand(0)), term.operand(1))};
  const Node* pointee = dereference(value(term), term.extent);
  return {{pointee, pointee}};
}

const Node* Elaborator::separated(const Term& term) {
  std::vector<AssignsClause::Range> earlier;
  std::vector<const Node*> pairs;
  for (const TermPointer& operand : term.operands) {
    const std::vector<AssignsClause::Range> ranges = pointees(*operand);
    if (pairs.size() + (earlier.size() * ranges.size()) > mostLocations)
      return arbitrary(CType::boolean(), "'\\separated' of so many locations", term.extent);
    for (const auto& [first, last] : ranges) {
      keepInMemory(*first);
      for (const AssignsClause::Range& other : earlier)
        pairs.push_back(setting_.unit->add({.kind = Node::Kind::Separated,
                                            .type = &CType::boolean(),
                                            .children = {other.first, other.last, first, last},
                                            .extent = term.extent}));
    }
    earlier.insert(earlier.end(), ranges.begin(), ranges.end());
  }
  return combine(Op::And, std::move(pairs), term.extent);
}

const Node* Elaborator::valid(const Term& term) {
  const Extent& extent = term.extent;
  std::vector<const Node*> parts;
  for (const TermPointer& operand : term.operands)
    for (const auto& [first, last] : pointees(*operand)) {
      const CType& type = *first->type;
      if (type.size == 0 || type.bitWidth > 0)
        return arbitrary(CType::boolean(), "'" + term.text + "' of '" + type.spelling + "'",
                         extent);
      if (first->kind != Node::Kind::Element && hasOpenRange(*operand))
        return arbitrary(CType::boolean(), "'" + term.text + "' of a range with no end", extent);
      keepInMemory(*first);
      const Node* count = integer(1, extent);
      if (first != last)
        count = operation(Op::Add,
                          {operation(Op::Subtract, {indexOf(last), indexOf(first)}, extent), count},
                          extent);
      parts.push_back(setting_.unit->add(
          {.kind = Node::Kind::Operation,
           .type = &CType::boolean(),
           .children = {addressOf(first, type, extent),
                        operation(Op::Multiply, {count, integer(type.size, extent)}, extent)},
           .op = Op::Valid,
           .name = term.text,
           .extent = extent}));
    }
  return combine(Op::And, std::move(parts), extent);
}

Clause Elaborator::validity(const Term& term, const std::vector<TermPointer>& premises) {
  std::vector<const Node*> parts;
  for (const TermPointer& operand : term.operands)
    for (const auto& [first, last] : pointees(*operand)) {
      const Node* lvalue = first;
      while (lvalue->kind == Node::Kind::Member || lvalue->kind == Node::Kind::Element)
        lvalue = &lvalue->child(0);
      if (lvalue->kind != Node::Kind::Dereference)
        continue;
      const Node* pointer = &lvalue->child(0);
      while (pointer->kind == Node::Kind::Advance)
        pointer = &pointer->child(0);
      const Node* holds = setting_.unit->cast(CType::boolean(), pointer);
      if (first == last) {
        parts.push_back(holds);
        continue;
      }
      const Node* isEmpty = operation(Op::Less, {indexOf(last), indexOf(first)}, term.extent);
      parts.push_back(operation(Op::Or, {isEmpty, holds}, term.extent));
      // Nor has `span` had to cut the range off.
      if (!isModest(*indexOf(last))) {
        const Rational farIndex(farBytes, std::max<std::int64_t>(last->type->size, 1));
        const Node* fits = operation(
            Op::LessEqual, {indexOf(last), integer(farIndex.floor(), term.extent)}, term.extent);
        parts.push_back(operation(Op::Or, {isEmpty, fits}, term.extent));
      }
    }
  const Node* premise = conjunction(premises, false, term.extent);
  return {implication(premise, combine(Op::And, std::move(parts), term.extent), term.extent),
          term.extent};
}

} // namespace invgen::frontend::acsl
