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
    const auto indexOf = [&](const Node* end) {
      return constantValue((base->type->isArray() ? *end : end->child(0)).child(1));
    };
    const AssignsClause::Range range = span(base, index);
    const std::optional<Rational> low = indexOf(range.first);
    const std::optional<Rational> high = indexOf(range.last);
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

const Declaration* Elaborator::baseOf(const Term& term) {
  if (term.kind == Term::Kind::Name)
    return node(term)->declaration;
  const bool isAddress = term.kind == Term::Kind::Unary && term.text == "&";
  if (term.isBinary("+") && isRange(term.operand(1)))
    span(node(term.operand(0)), term.operand(1));
  else if (isAddress)
    locations(term.operand(0));
  else
    node(term);
  const Term* base = isAddress ? &term.operand(0) : &term;
  if (isAddress ? base->kind == Term::Kind::Index : base->isBinary("+"))
    base = &base->operand(0);
  return base->kind == Term::Kind::Name ? node(*base)->declaration : nullptr;
}

} // namespace invgen::frontend::acsl
