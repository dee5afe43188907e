#include "frontend/lower/Library.h"

#include "frontend/lower/Arithmetic.h"
#include "frontend/lower/Expressions.h"
#include "frontend/lower/Externals.h"
#include "frontend/lower/Operands.h"
#include "frontend/lower/Variables.h"
#include "frontend/syntax/Conventions.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

constexpr std::string_view outputFunctions =
    "printf fprintf vprintf vfprintf dprintf puts fputs putchar putc fputc fflush fwrite perror "
    "free prefetch va_end";
/// They jump, run code later or elsewhere, keep a pointer, or change the arithmetic itself.
constexpr std::string_view unmodelledFunctions =
    "setjmp _setjmp __sigsetjmp sigsetjmp longjmp _longjmp siglongjmp fork vfork clone "
    "getcontext setcontext swapcontext strtok fesetround fesetenv apply";

Expr classified(std::string_view name, const Expr& x) {
  if (name.ends_with("isnan"))
    return compare(Op::NotEqual, x, x);
  if (!x->type.isFloat())
    return truth(name == "isfinite");
  return compare(name == "isfinite" ? Op::Less : Op::Equal, fold(Op::Abs, x->type, {x}),
                 infinityAsReal());
}

/// Null if the function is no test.
Expr mathTest(std::string_view name, const Expr& x, const Expr& y, Type result) {
  if (name == "isinf_sign" || name.ends_with("isinf"))
    return choose(
        classified(name, x),
        choose(compareWithZero(Op::Less, x), constantExpr(result, -1), constantExpr(result, 1)),
        constantExpr(result, 0));
  if (isOneOf(name, "isnan __isnan isfinite"))
    return convert(result, classified(name, x));
  if (name == "isunordered")
    return convert(result, either(classified("isnan", x), classified("isnan", y)));
  if (!name.starts_with("is"))
    return nullptr;
  const Op op = name.ends_with("equal") ? Op::LessEqual : Op::Less;
  return convert(result, name.starts_with("isless") ? compare(op, x, y) : compare(op, y, x));
}

/// The type that an argument points to, before its conversion to `void *`.
const CType* pointeeOf(const Node& argument) {
  const CType& type = *withoutCasts(argument).type;
  return type.isPointer() && type.element->size > 0 ? type.element : nullptr;
}

/// The cells that memset or memcpy covers, if they are whole, and few.
std::optional<std::vector<Leaf>> coveredLeaves(const Invocation& invocation) {
  const CType* element = pointeeOf(invocation.site.child(0));
  const Expr& size = invocation.arguments[2].scalar;
  if (element == nullptr || !size || !isConstant(size) || size->value > zoneRadius ||
      !size->value.mod(element->innermost().size).isZero())
    return std::nullopt;
  const CType& unit = element->innermost();
  return leavesOf(regionsOf(unit, size->value.toBits() / unit.size));
}

bool setMemory(Context& context, const Invocation& invocation) {
  const Value target = snapshot(context.builder, invocation.arguments[0]);
  const Expr& byte = invocation.arguments[1].scalar;
  const Expr& size = invocation.arguments[2].scalar;
  if (!byte || !isFalse(byte) || !size)
    return false;
  if (const auto leaves = coveredLeaves(invocation)) {
    for (const Leaf& leaf : *leaves)
      context.memory.write(target.plus(leaf.offset), *leaf.type,
                           {leaf.type->isScalar() ? constantExpr(leaf.type->scalar, 0) : nullptr});
    return true;
  }
  const Value flat = target.flattened();
  if (!isConstant(flat.scalar) || !isConstant(size) || flat.targets.objects.empty())
    return false;
  Object* object = context.objects.find(flat.targets.objects.begin()->first);
  if (object == nullptr || object->isPointee || flat.scalar->value != baseOf(object->id) ||
      size->value != object->size)
    return false;
  context.objects.noteLooseWrite(object, flat.scalar, addressExpr(object->size));
  context.objects.zero(*object);
  return true;
}

bool copyMemory(Context& context, const Invocation& invocation) {
  const CType* from = pointeeOf(invocation.site.child(1));
  const auto leaves = coveredLeaves(invocation);
  if (!leaves || from == nullptr ||
      !compatible(from->innermost(), pointeeOf(invocation.site.child(0))->innermost()))
    return false;
  const Value target = snapshot(context.builder, invocation.arguments[0]);
  const Value& source = invocation.arguments[1];
  std::vector<Value> values;
  for (const Leaf& leaf : *leaves)
    values.push_back(
        snapshot(context.builder, context.memory.read(source.plus(leaf.offset), *leaf.type)));
  for (std::size_t i = 0; i < values.size(); ++i)
    context.memory.write(target.plus((*leaves)[i].offset), *(*leaves)[i].type, values[i]);
  return true;
}

Value inputBetween(Context& context, const Invocation& invocation, const Rational& low,
                   const Rational& high) {
  Value result = arbitraryResult(context, invocation);
  const Interval range = intersect(result.scalar->type.range(), {low, high});
  context.builder.assume(between(*range.low, result.scalar, *range.high));
  return result;
}

Value scan(Context& context, const Invocation& invocation) {
  for (std::size_t i = 1; i < invocation.arguments.size(); ++i) {
    const CType* element = pointeeOf(invocation.site.child(i));
    if (element != nullptr && element->size > 1)
      writeInputs(context, invocation, invocation.arguments[i], addressExpr(element->size));
    else if (invocation.site.child(i).type->isPointer())
      context.memory.smash(invocation.arguments[i], nullptr, "the text that 'scanf' reads");
  }
  return inputBetween(context, invocation, -1, invocation.arguments.size() - 1);
}

bool leadsToPointers(Context& context, const Targets& targets) {
  return std::ranges::any_of(targets.objects, [&](const auto& target) {
    const Object* object = context.objects.find(target.first);
    return object == nullptr || std::ranges::any_of(object->parts, [](const Part& part) {
             return holdsPointers(*part.region.type);
           });
  });
}

/// It writes through each pointer that is not to const, and through the pointers behind those.
Value approximateLibrary(Context& context, const Invocation& invocation) {
  const std::string what = "the library function " + invocation.name();
  const std::vector<Value>& arguments = invocation.arguments;
  const bool formats = invocation.callee.name.ends_with("printf");
  Targets given;
  bool isDeep = false;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const CType& type = *invocation.site.child(i).type;
    isDeep |= !type.isPointer() && holdsPointers(type);
    if (!type.isPointer() || !arguments[i].scalar)
      continue;
    given.merge(arguments[i].baseTargets().blurred());
    for (const auto& [id, offsets] : given.objects)
      if (Object* object = context.objects.find(id))
        context.objects.noteReads(*object);
    if (!type.element->isConst && !invocation.callee.writesNothing && !(formats && i > 0))
      context.memory.smash(arguments[i], nullptr, what);
  }
  if ((isDeep || leadsToPointers(context, given)) && !invocation.callee.writesNothing) {
    approximateCall(context, arguments, CType::none(), what);
    refuseCallbacks(context, invocation.name());
  }
  Value result = approximateValue(context.builder, *invocation.callee.result, what);
  if (invocation.callee.result->isPointer()) {
    result.targets.merge(given);
    result.targets.punned = true;
  }
  return result;
}

} // namespace

Value callMath(Context& context, const Invocation& invocation) {
  static const std::map<std::string_view, Op> operations = {
      {"abs", Op::Abs},     {"fabs", Op::Abs},  {"fmin", Op::Min}, {"fmax", Op::Max},
      {"floor", Op::Floor}, {"ceil", Op::Ceil}, {"sqrt", Op::Sqrt}};
  const std::string_view name = *mathFunction(invocation.callee.name);
  const CType& type = *invocation.site.type;
  const bool isBinary = isOneOf(name, "fmin fmax hypot pow atan2 fmod copysign isgreater "
                                      "isgreaterequal isless islessequal isunordered");
  std::vector<Expr> operands;
  for (const Value& argument : invocation.arguments)
    operands.push_back(argument.scalar);
  const bool isTest = name.starts_with("is") || name.starts_with("__is");
  if (!type.isNumber() || operands.size() != (isBinary ? 2 : 1) ||
      type.isFloating == (isTest || name == "abs") ||
      std::ranges::any_of(operands, [&](const Expr& operand) {
        return !operand || operand->type != (isTest ? operands[0]->type : type.scalar);
      }))
    return {};
  const Expr x = operands.front();
  if (isTest)
    return {mathTest(name, x, operands.back(), type.scalar)};
  if (const auto known = operations.find(name); known != operations.end())
    return {operate(context, invocation.site, known->second, type.scalar, operands)};
  if (name == "trunc")
    return {choose(compareWithZero(Op::Less, x), fold(Op::Ceil, x->type, {x}),
                   fold(Op::Floor, x->type, {x}))};
  return {std::make_shared<const ExprNode>(ExprNode{
      .op = Op::Library, .type = type.scalar, .operands = operands, .name = std::string(name)})};
}

Value callLibrary(Context& context, const Invocation& invocation) {
  const std::string_view name = libraryName(invocation.callee.name);
  const std::vector<Value>& arguments = invocation.arguments;
  const bool givesNumber =
      invocation.callee.result->isNumber() && !invocation.callee.result->isFloating;
  ++context.calls;
  if (isOneOf(name, unmodelledFunctions))
    context.builder.unmodelled("the library function " + invocation.name());
  if (isOneOf(name, outputFunctions))
    return {};
  if (isOneOf(name, "expect expect_with_probability") && !arguments.empty())
    return arguments[0];
  if (name == "unreachable")
    context.builder.addAssumption("__builtin_unreachable() is not reached");
  if (givesNumber && isOneOf(name, "rand random"))
    return inputBetween(context, invocation, 0, INT32_MAX);
  if (givesNumber && isOneOf(name, "getchar getc fgetc"))
    return inputBetween(context, invocation, -1, UINT8_MAX);
  if (givesNumber && name == "scanf" && !arguments.empty())
    return scan(context, invocation);
  if (arguments.size() == 3 && arguments[0].scalar && arguments[1].scalar) {
    Value target = snapshot(context.builder, arguments[0]);
    if ((name == "memset" && setMemory(context, invocation)) ||
        (isOneOf(name, "memcpy memmove") && copyMemory(context, invocation)))
      return target;
  }
  return approximateLibrary(context, invocation);
}

bool isAllocation(const Node& node) {
  if (node.kind != Node::Kind::Call || node.function == nullptr || !node.function->isLibrary)
    return false;
  const std::string_view name = libraryName(node.function->name);
  return node.type->isPointer() && isOneOf(name, "malloc calloc alloca") &&
         node.children.size() == (name == "calloc" ? 2 : 1);
}

Value allocate(Context& context, const Node& call, const CType& element) {
  Builder& builder = context.builder;
  const std::vector<Value> arguments = evaluateOperands(context, call);
  builder.setPlace(call.extent);
  const bool hasFlexibleEnd = !element.fields.empty() && element.fields.back().type->isArray() &&
                              element.fields.back().type->count <= 1;
  if (context.cycles > 0 || element.size == 0 || hasFlexibleEnd) {
    const Expr address =
        builder.approximate(addressType(), "allocated memory that is not modelled");
    return {address, {.objects = {{looseMemory, std::nullopt}}}};
  }
  Expr bytes = constantExpr(Type::unsignedInt(64), 1);
  for (const Value& factor : arguments)
    bytes = arithmetic(Op::Multiply, bytes, scalarOf(context, factor, bytes->type));
  const Facts::Site site = context.siteOf(call);
  const ObjectId id = context.facts.objectId({site.first, &call, context.allocations[site]++});
  Object& object = createArray(context, {.id = id}, element, convert(addressType(), bytes));
  context.objects.beginLife(object);
  const std::string_view name = libraryName(call.function->name);
  if (name == "calloc")
    context.objects.zero(object);
  else
    context.objects.havoc(object, Input::Kind::Uninitialised, {}, "uninitialised memory", {});
  Value pointer = Value::pointerTo(id);
  if (name != "alloca") {
    context.objects.note(Effect::Kind::Input, reinterpret_cast<std::uintptr_t>(&call));
    const Expr succeeds =
        builder.input(Type::boolean(), Input::Kind::Call, std::string(name) + " succeeds",
                      {InputOrigin::Kind::Choice, &call});
    pointer.scalar = choose(succeeds, pointer.scalar, addressExpr(0));
  }
  return pointer;
}

} // namespace invgen::frontend
