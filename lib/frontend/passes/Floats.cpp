#include "frontend/passes/Floats.h"

#include "frontend/passes/Editing.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

bool isFloatSum(const ExprNode& node) {
  return node.type.isFloat() && (node.op == Op::Add || node.op == Op::Subtract);
}

bool isFloatProduct(const ExprNode& node) {
  return node.type.isFloat() && (node.op == Op::Multiply || node.op == Op::Divide);
}

/// Whether compiled code computes it with floating instructions. An annotation computes in Reals.
bool usesFloats(const ExprNode& node) {
  return !node.operands.empty() && node.op != Op::Select && node.op != Op::Read &&
         node.type != Type::real() && node.type != Type::integer() &&
         (node.type.isFloat() || node.operands[0]->type.isFloat());
}

/// Puts an Approximation in place of each floating result and comparison.
void approximateFloats(Program& program, const std::string& cause) {
  const Place place{.file = program.properties.empty() ? "" : program.properties[0].place.file};
  for (Block& block : program.blocks) {
    const auto approximating = [&](std::vector<Statement>& out) {
      return Rewriter(program, [&](const ExprNode& node, const std::vector<Expr>&) {
        // One value would stand for that at every Bound, so all of a binder goes.
        const bool binds = node.op >= Op::Exists && node.op <= Op::Recursion;
        return usesFloats(node) || (binds && anyNode(Expr(Expr(), &node), usesFloats))
                   ? approximateIn(program, out, node.type, "each floating result under " + cause,
                                   place)
                   : nullptr;
      });
    };
    replaceStatements(block, [&](Statement statement, std::vector<Statement>& out) {
      approximating(out).apply(statement);
      out.push_back(std::move(statement));
    });
    if (auto* branch = std::get_if<Branch>(&block.terminator))
      branch->condition = approximating(block.statements)(branch->condition);
  }
}

/// What an optimising compiler may find a value to be.
struct Provenance {
  static constexpr unsigned noProduct = 128;
  /// The bits of the narrowest product that it may be rounded from.
  unsigned productBits = noProduct;
  bool mayBeConstant = false;

  static Provenance any(Type type) { return {type.isFloat() ? 32 : noProduct, true}; }
  [[nodiscard]] Provenance operator|(const Provenance& other) const {
    return {std::min(productBits, other.productBits), mayBeConstant || other.mayBeConstant};
  }
  bool operator==(const Provenance&) const = default;
};

/// Finds the values that may be products, in whatever order the statements run. GCC fuses across
/// statements, calls and memory, and after it has dropped the likes of `* 1` and `- 0`.
class ProductFinder {
public:
  explicit ProductFinder(Program& program)
      : variables_(program.variables.size()), arrays_(program.arrays.size()) {
    for (bool changed = true; std::exchange(changed, false);) {
      nodes_.clear();
      const auto write = [&](Provenance& target, const Provenance& value) {
        const Provenance joined = target | value;
        changed |= std::exchange(target, joined) != joined;
      };
      for (Block& block : program.blocks)
        for (Statement& statement : block.statements)
          if (const auto* assign = std::get_if<Assign>(&statement))
            write(variables_[assign->target], of(*assign->value));
          else if (const auto* store = std::get_if<Store>(&statement))
            write(arrays_[store->array], of(*store->value));
          else if (const auto* fill = std::get_if<Fill>(&statement); fill && fill->value)
            write(arrays_[fill->array], of(*fill->value));
    }
  }

  Provenance of(const ExprNode& node) {
    if (const auto known = nodes_.find(&node); known != nodes_.end())
      return known->second;
    const Provenance result = derive(node);
    return nodes_[&node] = result;
  }

  /// The product that a sum or product is, where its other operand may turn out to be neutral.
  unsigned passedOn(const ExprNode& node) {
    const auto mayBeNeutral = [&](const Expr& operand) {
      return isConstant(operand) ? operand->value.abs() == (isFloatSum(node) ? 0 : 1)
                                 : of(*operand).mayBeConstant;
    };
    unsigned bits = Provenance::noProduct;
    for (const std::size_t side : {0, 1})
      if (mayBeNeutral(node.operands[1 - side]))
        bits = std::min(bits, of(*node.operands[side]).productBits);
    return bits;
  }

private:
  /// Compilers also make products of `x / 2`, `x + x` and `pow(x, 2)`.
  bool isProduct(const ExprNode& node) {
    const Expr& a = node.operands.front();
    const Expr& b = node.operands.back();
    if (node.op == Op::Divide)
      return isConstant(b) ? isPowerOfTwo(b) : of(*b).mayBeConstant;
    if (node.op == Op::Add)
      return a->op == Op::Variable && b->op == Op::Variable && a->id == b->id;
    return node.op == Op::Multiply || node.name == "pow";
  }

  Provenance derive(const ExprNode& node) {
    if (node.op == Op::Variable || node.op == Op::Load)
      return (node.op == Op::Variable ? variables_ : arrays_)[node.id];
    if (node.op == Op::Read)
      return Provenance::any(node.type);
    if (node.op == Op::Select)
      return of(*node.operands[1]) | of(*node.operands[2]);
    const auto mayBeConstant = [&](const Expr& operand) { return of(*operand).mayBeConstant; };
    Provenance result{.mayBeConstant = node.type == Type::boolean() ||
                                       std::ranges::all_of(node.operands, mayBeConstant)};
    if (!node.type.isFloat() || node.operands.empty())
      return result;
    if (isFloatSum(node) || isFloatProduct(node))
      result.productBits = passedOn(node);
    else if (node.op != Op::Floor && node.op != Op::Ceil && node.op != Op::Sqrt)
      result.productBits = (of(*node.operands.front()) | of(*node.operands.back())).productBits;
    if (isProduct(node) || result.productBits != Provenance::noProduct)
      result.productBits = std::min(result.productBits, node.type.bits);
    return result;
  }

  std::vector<Provenance> variables_;
  std::vector<Provenance> arrays_;
  std::unordered_map<const ExprNode*, Provenance> nodes_;
};

} // namespace

void loosenFloats(Program& program, const Target& target) {
  if (target.floats == Target::Floats::Loose)
    approximateFloats(program, target.looseFloatsCause);
  if (target.floats != Target::Floats::Fused)
    return;
  rewrite(program, [](const ExprNode& node, const std::vector<Expr>& operands) {
    return isFloatProduct(node)
               ? fold({.op = node.op, .type = node.type, .operands = operands, .id = fusableId})
               : nullptr;
  });
}

void markFusedSums(Program& program, const Target& target) {
  if (target.floats != Target::Floats::Fused)
    return;
  ProductFinder products(program);
  rewrite(program, [&](const ExprNode& sum, std::vector<Expr> operands) -> Expr {
    if (!isFloatSum(sum))
      return nullptr;
    for (const std::size_t side : {0, 1}) {
      const ExprNode& operand = *sum.operands[side];
      const unsigned bits = products.of(operand).productBits;
      if (bits == Provenance::noProduct)
        continue;
      const bool isAtHand =
          isFloatProduct(operand) && products.passedOn(operand) == Provenance::noProduct;
      operands[side] = makeExpr({.op = Op::Unrounded,
                                 .type = sum.type,
                                 .operands = {operands[side]},
                                 .id = isAtHand ? 0 : bits});
    }
    return makeExpr(sum.op, sum.type, std::move(operands));
  });
}

} // namespace invgen::frontend
