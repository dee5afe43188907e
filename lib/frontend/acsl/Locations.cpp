// The part of the Elaborator that reads sets of memory locations.

#include "frontend/acsl/Elaborator.h"
#include "frontend/syntax/Fold.h"

namespace invgen::frontend::acsl {

namespace {

constexpr std::size_t mostLocations = 4096;
/// Stands for the missing end of a range on a pointer.
constexpr std::int64_t farIndex = 1 << 24;

bool isRange(const Term& term) { return term.kind == Term::Kind::Range; }

/// The base and the index of `base[index]` or `*(base + index)`.
const Term* subscript(const Term& term) {
  if (term.kind == Term::Kind::Index)
    return &term;
  const bool isSum =
      term.kind == Term::Kind::Unary && term.text == "*" && term.operand(0).isBinary("+");
  return isSum && isRange(term.operand(0).operand(1)) ? &term.operand(0) : nullptr;
}

/// Of an end of a range, which Elaborator::element made.
const Node* indexOf(const Node* end) {
  return &(end->kind == Node::Kind::Element ? *end : end->child(0)).child(1);
}

} // namespace

AssignsClause::Range Elaborator::span(const Node* base, const Term& range) {
  const auto end = [&](const Term& term, const Rational& fallback) {
    const bool isMissing = term.kind == Term::Kind::Missing;
    return element(base, isMissing ? integer(fallback, range.extent) : number(term), range.extent);
  };
  const std::uint64_t count = base->type->isArray() ? base->type->count : 0;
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
      if (first != last)
        holds = operation(
            Op::Or, {operation(Op::Less, {indexOf(last), indexOf(first)}, term.extent), holds},
            term.extent);
      parts.push_back(holds);
    }
  const Node* premise = conjunction(premises, false, term.extent);
  return {implication(premise, combine(Op::And, std::move(parts), term.extent), term.extent),
          term.extent};
}

} // namespace invgen::frontend::acsl
