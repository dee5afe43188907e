#include "frontend/lower/Expressions.h"
#include "frontend/lower/Intrinsics.h"
#include "frontend/lower/Lvalues.h"
#include "frontend/syntax/Conventions.h"

namespace invgen::frontend {
namespace {

/// One operation on the object behind the first argument. Those of GCC with no `_n` take their
/// other values behind pointers too.
class AtomicCall {
public:
  AtomicCall(Context& context, const Invocation& invocation, bool isIndirect)
      : context_(&context), builder_(&context.builder), invocation_(&invocation),
        type_(invocation.site.child(0).type->element), isIndirect_(isIndirect) {}

  std::optional<Expr> run(std::string_view name) {
    if (name == "load")
      return give(1, read(0));
    if (isOneOf(name, "store init lock_release")) {
      write(0, name == "lock_release" ? constantExpr(type_->scalar, 0) : operand(1));
      return nullptr;
    }
    if (isOneOf(name, "exchange lock_test_and_set swap")) {
      const Expr old = read(0);
      write(0, operand(1));
      return give(2, old);
    }
    if (name.starts_with("compare_exchange") || name.ends_with("compare_and_swap"))
      return compareAndExchange(name);
    return type_->isNumber() && !type_->isFloating && type_->scalar != Type::boolean()
               ? update(name)
               : std::nullopt;
  }

private:
  Expr read(std::size_t argument) {
    if (invocation_->site.child(argument).type->element->isVolatile)
      return approximateValue(*context_, *type_, "a volatile atomic");
    return builder_->snapshot(
        load(*context_, {type_, std::nullopt, invocation_->arguments[argument]}));
  }

  void write(std::size_t argument, const Expr& value) {
    store(*context_, {type_, std::nullopt, invocation_->arguments[argument]}, value);
  }

  Expr operand(std::size_t argument) {
    return isIndirect_ ? read(argument)
                       : convertValue(*context_, invocation_->arguments[argument],
                                      *invocation_->site.child(argument).type, *type_);
  }

  Expr give(std::size_t argument, const Expr& value) {
    if (isIndirect_)
      write(argument, value);
    return isIndirect_ ? nullptr : value;
  }

  /// Such as `fetch_add`, or `or_and_fetch`. They wrap, also if signed.
  std::optional<Expr> update(std::string_view name) {
    static const std::map<std::string_view, Op> operations{{"add", Op::Add},
                                                           {"sub", Op::Subtract},
                                                           {"and", Op::BitAnd},
                                                           {"or", Op::BitOr},
                                                           {"xor", Op::BitXor}};
    const bool givesOld = name.starts_with("fetch_");
    const auto op = operations.find(givesOld ? name.substr(name.rfind('_') + 1)
                                             : name.substr(0, name.find('_')));
    if (op == operations.end() || (!givesOld && !name.ends_with("_fetch")))
      return std::nullopt;
    const Type word = Type::unsignedInt(type_->scalar.bits);
    const Expr old = read(0);
    const Expr now = builder_->snapshot(convert(
        type_->scalar, arithmetic(op->second, convert(word, old), convert(word, operand(1)))));
    write(0, now);
    return givesOld ? old : now;
  }

  std::optional<Expr> compareAndExchange(std::string_view name) {
    // Floats and pointers are compared by their bits, which the model does not have.
    if (!type_->isNumber() || type_->isFloating)
      return std::nullopt;
    const bool isLegacy = name.ends_with("swap");
    const Expr old = read(0);
    Expr succeeds = compare(Op::Equal, old, isLegacy ? operand(1) : read(1));
    const bool mayBeWeak =
        name == "compare_exchange" ? !isFalse(invocation_->arguments[3]) : name.ends_with("weak");
    if (mayBeWeak) {
      const Expr fails = builder_->input(builder_->newInput(
          Input::Kind::Call, "the exchange fails for no reason", {}, Type::boolean()));
      builder_->when(fails, [&] { builder_->endRuns("a weak exchange that fails for no reason"); });
      succeeds = both(succeeds, negation(fails));
    }
    succeeds = builder_->snapshot(succeeds);
    builder_->when(succeeds, [&] { write(0, operand(2)); });
    if (!isLegacy)
      builder_->when(negation(succeeds), [&] { write(1, old); });
    return name.starts_with("val") ? old : succeeds;
  }

  Context* context_;
  Builder* builder_;
  const Invocation* invocation_;
  const CType* type_;
  bool isIndirect_;
};

} // namespace

void synchronise(Context& context) {
  context.builder.addAssumption(
      "a thread outside the program writes only where it was given the address");
  context.builder.barrier("what another thread writes");
}

std::optional<Expr> callAtomic(Context& context, const Invocation& invocation,
                               std::string_view name) {
  const bool isGnu = name.starts_with("__atomic_");
  if (!isGnu && !name.starts_with("__c11_atomic_") && !name.starts_with("__sync_"))
    return std::nullopt;
  synchronise(context);
  if (invocation.arguments.empty() || !invocation.site.child(0).type->isPointer())
    return std::nullopt;
  name.remove_prefix(name.find("c_") + 2);
  const bool isIndirect = isGnu && isOneOf(name, "load store exchange compare_exchange");
  // Without `_n`, or the size that Clang appends.
  if (const std::size_t last = name.rfind('_'); last + 2 == name.size())
    name.remove_suffix(2);
  std::optional<Expr> result;
  if (invocation.site.child(0).type->element->isScalar())
    result = AtomicCall(context, invocation, isIndirect).run(name);
  if (result && *result && !invocation.callee.result->isScalar())
    return nullptr;
  return result && *result ? convert(invocation.callee.result->scalar, *result) : result;
}

} // namespace invgen::frontend
