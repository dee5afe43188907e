#pragma once

#include "program/Type.h"

namespace invgen {

// Indices into the tables of a Program.
using VariableId = std::uint32_t;
using ArrayId = std::uint32_t;
using BufferId = std::uint32_t;
using ObjectId = std::uint32_t;
using BlockId = std::uint32_t;
using InputId = std::uint32_t;
using PropertyId = std::uint32_t;

/// Operands have the type of the result unless noted: every conversion is an explicit Convert.
///
/// Signed overflow and integer division by zero are *excluded*: runs with one do not count.
/// Other undefined results (a shift out of range, a signed left shift that C leaves undefined,
/// a float too large for its integer type, a Real or Integer divided by zero) are *arbitrary*:
/// a proof covers every value, and a run that meets one shows nothing.
enum class Op : std::uint8_t {
  Constant, ///< `value`. A Float constant is representable, or plus or minus infinityAsReal().
  NotANumber,
  Variable, ///< `id`
  Load,     ///< Element operands[0], of any integral type, of array `id`.
  Convert,  ///< As C converts. To Bool is `!= 0`; narrowing wraps; NaN stays NaN in a Real.
  Negate,
  Add,
  Subtract,
  Multiply,
  Divide, ///< Truncates on all integral types.
  Remainder,
  ShiftLeft, ///< The count has any integral type.
  ShiftRight,
  BitNot,
  BitAnd,
  BitOr,
  BitXor,
  Less, ///< Comparisons give Bool from two operands of one type. Only NotEqual holds of NaN.
  LessEqual,
  Equal,
  NotEqual,
  Not,
  And, ///< And, Or and Select evaluate only what C would.
  Or,
  Select, ///< operands[0], a Bool, ? operands[1] : operands[2]
  Abs,
  Min, ///< Min and Max skip a NaN operand, as fmin and fmax do.
  Max,
  Floor, ///< Floor, Ceil, Sqrt and Library are on Float and Real only.
  Ceil,
  Sqrt,
  /// A Float operand of a sum, or the exact product that it was rounded from. `id` is 0 if the
  /// operand is that product itself, and otherwise the bits of the type that it was rounded to.
  Unrounded,
  Library, ///< The <math.h> function `name`, without its `f`: "sin", "cos", "pow", "exp", ...
  Apply,   ///< The ACSL logic function `name`, known only through its axioms.
  // Annotations bind Integers. Within one expression, each has an `id` of its own.
  Bound, ///< The Integer `id`.
  /// Whether some Bound `id` makes operands[0] true. Operands 1 and 2, if given, enclose all such.
  Exists,
  Sum, ///< Of the Integer operands[0], over the Bound `id` from operands[1] to operands[2].
  /// The function whose body is operands[0], at the operands from the third on. Its parameters are
  /// the Bounds from `id` on. Proofs follow only the calls that lessen operands[1], the measure,
  /// from a value that is not negative. `name` spells it, with `{}` for each argument.
  Recursion,
  Recur, ///< In the body of the Recursion `id`, that function at the operands.
  /// Two ways to compute one value: runs take operands[0], and proofs operands[1].
  Explained,
  // These two occur only where no run evaluates them.
  Reinterpret, ///< The bits of a Float as an Unsigned of its width, or the reverse.
  /// Element operands[0] of buffer `id`. With a second operand, it is the value of an Overwrite
  /// that copies the elements up to that one, in their order.
  Element,
  // Memory, as Memory.h describes it. Proofs take these as arbitrary, but see `settledId`.
  Address,       ///< Of byte `value` of object `id`. No finished program has one.
  Advance,       ///< The pointer operands[0], plus operands[1] times `value` bytes.
  Index,         ///< operands[0], in an access that is invalid unless it is in [0, `value`).
  Read,          ///< What lies at the address operands[0], as `access` says.
  Newest,        ///< The address that the last Create gave to the Allocations `id`.
  Equatable,     ///< Whether C fixes if two pointers are equal.
  Ordered,       ///< Whether C fixes their order and distance.
  Valid,         ///< Whether operands[1] bytes at the address operands[0] allow the Use `id`.
  Indeterminate, ///< Any value, and as a pointer an invalid one. `name` says of what.
};

/// By how many units in the last place proofs let a Library call miss the true value.
constexpr int libraryUlps = 4;

struct Access;
struct ExprNode;
/// An immutable expression with no side effect. Subexpressions may be shared.
using Expr = std::shared_ptr<const ExprNode>;

struct ExprNode {
  Op op = Op::Constant;
  Type type;
  std::vector<Expr> operands;
  Rational value;
  std::uint32_t id = 0;
  std::string name;
  std::shared_ptr<const Access> access;
};

Expr constantExpr(Type type, const Rational& value);
Expr variableExpr(Type type, VariableId id);
Expr makeExpr(Op op, Type type, std::vector<Expr> operands);
Expr makeExpr(ExprNode node);
/// The operand itself if it has the type.
Expr convertExpr(Type type, const Expr& operand);

/// Visits each distinct node once, operands first.
void forEachNode(const Expr& expr, const std::function<void(const ExprNode&)>& visit);
bool anyNode(const Expr& expr, const std::function<bool(const ExprNode&)>& test);

} // namespace invgen
