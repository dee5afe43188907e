#include "frontend/acsl/Guards.h"

#include "frontend/syntax/Fold.h"

#include <algorithm>

namespace invgen::frontend::acsl {

namespace {

bool isOperation(const Node& node, Op op) {
  return node.kind == Node::Kind::Operation && node.op == op;
}

bool isBound(const Node& node) { return node.kind == Node::Kind::Binding && node.op == Op::Bound; }

bool comparesIntegers(const Node& node) {
  return node.kind == Node::Kind::Operation && node.op >= Op::Less && node.op <= Op::NotEqual &&
         node.child(0).type == &CType::integer();
}

bool hasBoundFrom(const Node& node, std::uint64_t id) {
  return contains(node, [&](const Node& part) {
    return part.kind == Node::Kind::Binding && part.offset >= id;
  });
}

/// lesser + gap <= greater
struct Inequality {
  const Node* lesser = nullptr;
  const Node* greater = nullptr;
  int gap = 0;
};

/// Adds what must hold, for some values of its own Bounds, if a condition gives `outcome`.
void addNecessary(const Node& condition, bool outcome, std::vector<Inequality>& found) {
  if (isOperation(condition, Op::Not)) {
    addNecessary(condition.child(0), !outcome, found);
  } else if (isOperation(condition, outcome ? Op::And : Op::Or)) {
    for (const Node* part : condition.children)
      addNecessary(*part, outcome, found);
  } else if (condition.kind == Node::Kind::Binding && condition.op == Op::Exists && outcome) {
    addNecessary(condition.child(0), true, found);
  } else if (comparesIntegers(condition)) {
    const Node* a = condition.children[0];
    const Node* b = condition.children[1];
    const int gap = (condition.op == Op::Less) == outcome ? 1 : 0;
    if (condition.op == Op::Less || condition.op == Op::LessEqual)
      found.push_back(outcome ? Inequality{a, b, gap} : Inequality{b, a, gap});
    else if ((condition.op == Op::Equal) == outcome)
      found.insert(found.end(), {{a, b}, {b, a}});
  }
}

/// A Bound plus a constant.
struct Shifted {
  std::uint64_t id = 0;
  Rational shift;
};

std::optional<Shifted> asShifted(const Node& node) {
  if (isBound(node))
    return Shifted{node.offset};
  const bool adds = isOperation(node, Op::Add);
  for (std::size_t side = 0; side < (adds ? 2 : isOperation(node, Op::Subtract) ? 1 : 0); ++side)
    if (const std::optional<Rational> step = constantValue(node.child(1 - side)))
      if (const std::optional<Shifted> inner = asShifted(node.child(side)))
        return Shifted{inner->id, inner->shift + (adds ? *step : -*step)};
  return std::nullopt;
}

/// Whether a call passes less (-1), the same (0) or more (1) for a parameter, where that is plain.
std::optional<int> trendOf(const Node& call, std::uint64_t parameter) {
  const Node& argument = withoutCasts(call.child(parameter - call.offset));
  if (const std::optional<Shifted> moved = asShifted(argument); moved && moved->id == parameter)
    return moved->shift.sign();
  const bool divides = isOperation(argument, Op::Divide);
  if ((divides || isOperation(argument, Op::ShiftRight)) && isBound(argument.child(0)) &&
      argument.child(0).offset == parameter &&
      constantValue(argument.child(1)).value_or(0) > (divides ? 1 : 0))
    return -1;
  return std::nullopt;
}

std::optional<int> trendOf(const Node& call, const Node& side) {
  if (!hasBoundFrom(side, call.offset))
    return 0;
  const std::optional<Shifted> moved = asShifted(side);
  return moved && moved->id - call.offset < call.children.size() ? trendOf(call, moved->id)
                                                                 : std::nullopt;
}

} // namespace

const Node* limitOf(TranslationUnit& unit, const Node& condition, std::uint64_t id, bool isUpper) {
  std::vector<Inequality> facts;
  addNecessary(condition, true, facts);
  // Each entry of the chain is a limit too.
  std::vector<Shifted> chain{{id}};
  for (std::size_t next = 0; next < chain.size(); ++next)
    for (const Inequality& fact : facts) {
      const std::optional<Shifted> near = asShifted(isUpper ? *fact.lesser : *fact.greater);
      const Node* far = isUpper ? fact.greater : fact.lesser;
      if (!near || near->id != chain[next].id)
        continue;
      const Rational shift = chain[next].shift - near->shift + (isUpper ? -fact.gap : fact.gap);
      if (!hasBoundFrom(*far, id))
        return unit.operation(Op::Add, CType::integer(),
                              {far, unit.constant(CType::integer(), shift, far->extent)},
                              far->extent);
      if (const std::optional<Shifted> link = asShifted(*far);
          link && std::ranges::count(chain, link->id, &Shifted::id) == 0)
        chain.push_back({link->id, shift + link->shift});
    }
  return nullptr;
}

const Node* measureOf(TranslationUnit& unit, const Node& body, std::uint64_t id,
                      const std::vector<const Node*>& calls) {
  const Node* measure = nullptr;
  walk(body, [&](const Node& test) {
    if (measure != nullptr || !comparesIntegers(test) || !hasBoundFrom(test, id))
      return;
    for (const std::size_t side : {0, 1}) {
      const Node* high = test.children[side];
      const Node* low = test.children[1 - side];
      const auto narrows = [&](const Node* call) {
        const std::optional<int> top = trendOf(*call, *high);
        const std::optional<int> bottom = trendOf(*call, *low);
        return top && bottom && *top < *bottom;
      };
      if (std::ranges::all_of(calls, narrows))
        measure = unit.operation(Op::Subtract, CType::integer(), {high, low}, test.extent);
    }
  });
  return measure;
}

} // namespace invgen::frontend::acsl
