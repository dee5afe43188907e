#include "frontend/lower/Library.h"

#include "frontend/lower/Expressions.h"
#include "frontend/lower/Externals.h"
#include "frontend/syntax/Conventions.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// They keep no pointer, and write through none but for a `%n`.
constexpr std::string_view readers =
    "printf fprintf vprintf vfprintf dprintf puts fputs putchar putc fputc fflush fwrite perror "
    "prefetch va_end strlen strnlen strcmp strncmp memcmp strspn strcspn atoi atol atoll atof "
    "srand srandom";
/// They also write from their first argument on, to the end of its object at most.
constexpr std::string_view writers = "strcpy strncpy strcat strncat sprintf snprintf vsprintf "
                                     "vsnprintf fread bzero va_start va_copy";
/// They write one element behind their last argument.
constexpr std::string_view outputLast =
    "frexp frexpf modf modff add_overflow sub_overflow mul_overflow";

/// The type that an argument points to, before its conversion to `void *`.
const CType* pointeeOf(const Node& argument) {
  const CType& type = *withoutCasts(argument).type;
  return type.isPointer() && type.element->size > 0 ? type.element : nullptr;
}

/// Whether the arguments are pointers and integers as the letters say.
bool takes(const Invocation& invocation, std::string_view letters) {
  std::string given;
  for (std::size_t i = 0; i < invocation.arguments.size(); ++i) {
    const CType& type = invocation.typeOf(i);
    given += type.isPointer() ? 'p' : type.isNumber() && !type.isFloating ? 'i' : '?';
  }
  return given == letters;
}

void overwrite(Context& context, const Invocation& invocation, std::size_t argument,
               std::int64_t bytes) {
  if (invocation.typeOf(argument).isPointer())
    context.builder.emit(
        Effect{.kind = Effect::Kind::Set,
               .address = invocation.arguments[argument],
               .size = addressExpr(bytes),
               .input = context.builder.newApproximation("what " + invocation.name() + " writes")});
}

Expr inputBetween(Context& context, const Invocation& invocation, const Rational& low,
                  const Rational& high) {
  Expr result = arbitraryResult(context, invocation);
  const Interval range = intersect(result->type.range(), {low, high});
  context.builder.assume(between(*range.low, result, *range.high));
  return result;
}

Expr scan(Context& context, const Invocation& invocation) {
  for (std::size_t i = 1; i < invocation.arguments.size(); ++i) {
    const Node& argument = invocation.site.child(i);
    const CType* element = pointeeOf(argument);
    // A pointer that an array decays to may take a string, also a wide one.
    const bool isOne = argument.kind == Node::Kind::AddressOf && !argument.child(0).type->isArray();
    if (element != nullptr && element->size > 1 && element->isNumber() &&
        (isOne || element->isFloating))
      writeInputs(context, invocation, invocation.arguments[i], addressExpr(element->size));
    else
      overwrite(context, invocation, i, farBytes);
  }
  return inputBetween(context, invocation, -1, invocation.arguments.size() - 1);
}

Expr allocate(Context& context, const Invocation& invocation, std::string_view name) {
  Builder& builder = context.builder;
  Expr bytes = constantExpr(Type::unsignedInt(64), 1);
  for (const Expr& factor : invocation.arguments)
    bytes = arithmetic(Op::Multiply, bytes, convert(bytes->type, factor));
  const Expr size = builder.snapshot(convert(addressType(), bytes));
  const ObjectId object = builder.newObject({Object::Kind::Allocations, "allocated memory"}, {});
  const Expr succeeds = name == "alloca"
                            ? truth(true)
                            : builder.input(builder.newInput(
                                  Input::Kind::Call, std::string(name) + " succeeds",
                                  {InputOrigin::Kind::Choice, &invocation.site}, Type::boolean()));
  const Expr address = makeExpr({.op = Op::Newest, .type = addressType(), .id = object});
  builder.emit(Effect{.kind = Effect::Kind::Create, .size = size, .object = object});
  if (name == "calloc")
    builder.emit(Effect{Effect::Kind::Set, address, constantExpr(Type::unsignedInt(8), 0), size});
  return builder.snapshot(choose(succeeds, address, addressExpr(0)));
}

/// Nothing if it is none of the functions on memory.
std::optional<Expr> callOnMemory(Context& context, const Invocation& invocation,
                                 std::string_view name) {
  Builder& builder = context.builder;
  const std::vector<Expr>& arguments = invocation.arguments;
  if (invocation.callee.result->isPointer() && isOneOf(name, "malloc calloc alloca") &&
      takes(invocation, name == "calloc" ? "ii" : "i"))
    return allocate(context, invocation, name);
  if (name == "free" && takes(invocation, "p")) {
    builder.emit(Effect{Effect::Kind::Free, arguments[0]});
    return nullptr;
  }
  const bool sets = name == "memset" && takes(invocation, "pii");
  if (!sets && !(isOneOf(name, "memcpy memmove") && takes(invocation, "ppi")))
    return std::nullopt;
  const Expr target = builder.withoutReads(arguments[0]);
  builder.emit(Effect{sets ? Effect::Kind::Set : Effect::Kind::Copy, target,
                      sets ? convert(Type::unsignedInt(8), arguments[1]) : arguments[1],
                      convert(addressType(), arguments[2])});
  return target;
}

/// For a function that keeps no pointer.
void readAndWrite(Context& context, const Invocation& invocation, std::string_view name) {
  const std::size_t count = invocation.arguments.size();
  for (std::size_t i = 0; i < count; ++i) {
    const CType* element = pointeeOf(invocation.site.child(i));
    const bool isVariadic = i >= invocation.callee.parameters.size() && i > 0;
    const bool takesCount = isVariadic && name.ends_with("printf") && element != nullptr &&
                            element->isNumber() && !element->isConst && !element->isFloating &&
                            element->spelling != "char" && element->spelling != "unsigned char";
    if (takesCount || (i + 1 == count && isOneOf(name, outputLast)))
      overwrite(context, invocation, i, element != nullptr ? element->size : farBytes);
  }
  if (count > 0 && isOneOf(name, writers))
    overwrite(context, invocation, 0, farBytes);
}

void runLibrary(Context& context, const Invocation& invocation) {
  for (std::size_t i = 0; i < invocation.arguments.size(); ++i)
    giveAway(context, invocation.arguments[i], invocation.typeOf(i));
  if (!invocation.callee.writesNothing)
    context.builder.emit(Effect{.kind = Effect::Kind::Library,
                                .input = context.builder.newApproximation(
                                    "what the library function " + invocation.name() + " writes")});
}

} // namespace

Expr callLibrary(Context& context, const Invocation& invocation) {
  const Function& callee = invocation.callee;
  const std::string_view name = libraryName(callee.name);
  const std::vector<Expr>& arguments = invocation.arguments;
  const bool givesNumber = callee.result->isNumber() && !callee.result->isFloating;
  ++context.calls;
  // Output would then write to the buffer.
  const bool lendsBuffer =
      isOneOf(name, "setbuf setvbuf setbuffer") && arguments.size() > 1 && !isFalse(arguments[1]);
  if (isUnmodelled(callee) || lendsBuffer)
    context.builder.unmodelled("the library function " + invocation.name());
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
  if (const std::optional<Expr> result = callOnMemory(context, invocation, name))
    return *result;

  const bool returnsFirst = name.starts_with("str") && isOneOf(name, writers) && !arguments.empty();
  const Expr first = returnsFirst ? context.builder.snapshot(arguments[0]) : nullptr;
  bool hasPointers = false;
  for (std::size_t i = 0; i < arguments.size(); ++i)
    hasPointers |= holdsPointers(invocation.typeOf(i));
  if (isOneOf(name, readers) || isOneOf(name, writers) || isOneOf(name, outputLast))
    readAndWrite(context, invocation, name);
  else if (hasPointers || !callee.isBuiltIn)
    runLibrary(context, invocation);
  return first ? first
               : approximateValue(context, *callee.result,
                                  "the library function " + invocation.name());
}

} // namespace invgen::frontend
