#include "frontend/lower/Library.h"

#include "frontend/lower/Expressions.h"
#include "frontend/lower/Externals.h"
#include "frontend/lower/Intrinsics.h"
#include "frontend/lower/LibraryChecks.h"
#include "frontend/lower/Recursion.h"
#include "frontend/lower/Validity.h"
#include "frontend/syntax/Conventions.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// They keep no pointer, and write through none.
constexpr std::string_view readers =
    "puts fputs putchar putc fputc fflush perror prefetch va_end strlen strnlen strcmp strncmp "
    "memcmp strspn strcspn atoi atol atoll atof srand srandom";
constexpr std::string_view printers =
    "printf fprintf dprintf sprintf snprintf vprintf vfprintf vsprintf vsnprintf";
/// They write one element behind their last argument.
constexpr std::string_view outputLast = "frexp frexpf modf modff";

/// A function that moves bytes, and keeps no pointer.
struct Mover {
  /// Whether it writes behind its first argument, and the arguments whose product limits that.
  bool writes = true;
  std::vector<std::size_t> factors;
  /// The argument behind which it takes the bytes, if it is one.
  std::optional<std::size_t> source;
};
const std::map<std::string_view, Mover> movers{{"strcpy", {true, {}, 1}},
                                               {"strncpy", {true, {2}, 1}},
                                               {"strcat", {true, {}, 1}},
                                               {"strncat", {true, {}, 1}},
                                               {"sprintf", {}},
                                               {"vsprintf", {}},
                                               {"snprintf", {true, {1}}},
                                               {"vsnprintf", {true, {1}}},
                                               {"fread", {true, {1, 2}}},
                                               {"fwrite", {false, {}, 0}},
                                               {"bzero", {true, {1}}},
                                               {"va_start", {}},
                                               {"va_copy", {}}};

/// The product of some arguments as a size, but at most `farBytes`.
Expr bytesFrom(const Invocation& invocation, const std::vector<std::size_t>& factors) {
  const Expr most = constantExpr(Type::unsignedInt(64), farBytes);
  Expr product = constantExpr(Type::integer(), factors.empty() ? farBytes : 1);
  for (const std::size_t i : factors) {
    const bool isGiven = i < invocation.arguments.size() && invocation.typeOf(i).isNumber();
    const Expr factor = isGiven ? convert(most->type, invocation.arguments[i]) : most;
    if (factors.size() == 1 && !isConstant(factor))
      return convert(addressType(), arithmetic(Op::Min, factor, most));
    product = arithmetic(Op::Multiply, product, convert(product->type, factor));
  }
  return convert(addressType(), arithmetic(Op::Min, product, farBytes));
}

void overwrite(Context& context, const Invocation& invocation, std::size_t argument,
               const Expr& bytes = addressExpr(farBytes)) {
  if (invocation.typeOf(argument).isPointer())
    context.builder.emit(
        Effect{.kind = Effect::Kind::Set,
               .address = invocation.arguments[argument],
               .size = bytes,
               .input = context.builder.newApproximation("what " + invocation.name() + " writes")});
}

Expr inputBetween(Context& context, const Invocation& invocation, const Rational& low,
                  const Rational& high) {
  Expr result = arbitraryResult(context, invocation);
  const Interval range = intersect(result->type.range(), {low, high});
  context.builder.assume(between(*range.low, result, *range.high));
  return result;
}

/// Null unless each conversion reads a number of any length into an argument of its own.
Expr scan(Context& context, const Invocation& invocation) {
  const auto conversions = conversionsOf(invocation.site.child(0));
  const std::size_t count = invocation.arguments.size() - 1;
  if (!conversions || conversions->size() != count)
    return nullptr;
  std::vector<Expr> sizes;
  for (const std::string& conversion : *conversions) {
    const CType& type = invocation.typeOf(sizes.size() + 1);
    const bool isCharacter = conversion == "c" && type.isPointer() && type.element->size == 1;
    const bool isNumber = conversion.find_first_not_of("hljzt") + 1 == conversion.size() &&
                          std::string_view("diuxofeg").find(conversion.back()) != std::string::npos;
    if (!(isCharacter || isNumber) || !type.isPointer() || !type.element->isNumber())
      return nullptr;
    sizes.push_back(addressExpr(type.element->size));
  }
  Builder& builder = context.builder;
  const Expr succeeds =
      builder.input(builder.newInput(Input::Kind::Call, "scanf converts all", {}, Type::boolean()));
  builder.when(succeeds, [&] {
    for (std::size_t i = 0; i < count; ++i)
      writeInputs(context, invocation, invocation.arguments[i + 1], sizes[i]);
  });
  builder.when(negation(succeeds), [&] {
    for (std::size_t i = 0; i + 1 < count; ++i)
      overwrite(context, invocation, i + 1, sizes[i]);
  });
  Expr result = inputBetween(context, invocation, -1, count);
  builder.assume(compare(Op::Equal, succeeds, compare(Op::Equal, result, count)));
  return result;
}

/// By `malloc`, `calloc`, `realloc` or `alloca`.
Expr allocateAsAsked(Context& context, const Invocation& invocation, std::string_view name) {
  const std::vector<std::size_t> factors = name == "calloc"    ? std::vector<std::size_t>{0, 1}
                                           : name == "realloc" ? std::vector<std::size_t>{1}
                                                               : std::vector<std::size_t>{0};
  return allocate(context, invocation, name,
                  context.builder.snapshot(bytesFrom(invocation, factors)));
}

/// Nothing if it is none of the functions on memory.
std::optional<Expr> callOnMemory(Context& context, const Invocation& invocation,
                                 std::string_view name) {
  Builder& builder = context.builder;
  const std::vector<Expr>& arguments = invocation.arguments;
  if (invocation.callee.result->isPointer() && isOneOf(name, "malloc calloc alloca") &&
      takes(invocation, name == "calloc" ? "ii" : "i"))
    return allocateAsAsked(context, invocation, name);
  if (context.options.checkMemory && invocation.callee.result->isPointer() && name == "realloc" &&
      takes(invocation, "pi"))
    return allocateAsAsked(context, invocation, name);
  if (name == "free" && takes(invocation, "p")) {
    builder.emit(Effect{Effect::Kind::Free, arguments[0]});
    return nullptr;
  }
  const bool sets = name == "memset" && takes(invocation, "pii");
  if (!sets && !(isOneOf(name, "memcpy memmove") && takes(invocation, "ppi")))
    return std::nullopt;
  Expr target = builder.withoutReads(arguments[0]);
  const Expr size = convert(addressType(), arguments[2]);
  const auto endsBefore = [&](const Expr& first, const Expr& second) {
    return precedes(context.result.program, advance(first, size, 1), second);
  };
  if (name == "memcpy")
    builder.emit(Effect{
        .kind = Effect::Kind::Require,
        .value = either(endsBefore(target, arguments[1]), endsBefore(arguments[1], target))});
  builder.emit(Effect{sets ? Effect::Kind::Set : Effect::Kind::Copy, target,
                      sets ? convert(Type::unsignedInt(8), arguments[1]) : arguments[1], size});
  return target;
}

/// Whether a call of `printf` or its like neither writes through an argument nor prints its
/// address.
bool onlyPrints(const Invocation& invocation, std::string_view name) {
  const std::size_t format = name.ends_with("snprintf")        ? 2
                             : isOneOf(name, "printf vprintf") ? 0
                                                               : 1;
  const auto conversions = format < invocation.arguments.size()
                               ? conversionsOf(invocation.site.child(format))
                               : std::nullopt;
  if (conversions)
    return std::ranges::none_of(*conversions, [](const std::string& conversion) {
      return conversion.ends_with('n') || conversion.ends_with('p');
    });
  for (std::size_t i = format + 1; i < invocation.arguments.size(); ++i)
    if (!invocation.typeOf(i).isNumber())
      return false;
  return true;
}

/// False unless all that a function does to the program's memory is known.
bool readAndWrite(Context& context, const Invocation& invocation, std::string_view name) {
  const std::size_t count = invocation.arguments.size();
  if (count == 0 || (isOneOf(name, printers) && !onlyPrints(invocation, name)))
    return false;
  if (const CType& last = invocation.typeOf(count - 1);
      last.isPointer() && isOneOf(name, outputLast))
    overwrite(context, invocation, count - 1,
              addressExpr(last.element->size > 0 ? last.element->size : farBytes));
  const auto mover = movers.find(name);
  if (mover == movers.end())
    return isOneOf(name, readers) || isOneOf(name, printers) || isOneOf(name, outputLast);
  const auto& [writes, factors, source] = mover->second;
  if (source && *source < count && invocation.typeOf(*source).isPointer())
    context.builder.scatter(invocation.arguments[*source], farBytes);
  if (writes)
    overwrite(context, invocation, 0, bytesFrom(invocation, factors));
  return true;
}

void runLibrary(Context& context, const Invocation& invocation) {
  Builder& builder = context.builder;
  const std::string what = "what the library function " + invocation.name() + " writes";
  for (std::size_t i = 0; i < invocation.arguments.size(); ++i)
    giveAway(context, invocation.arguments[i], invocation.typeOf(i));
  if (invocation.callee.writesNothing)
    return;
  trustOutsideCode(context);
  // It may have been given anything before the entry point.
  if (!context.result.startsAtMain()) {
    context.runsOutsideCode = true;
    builder.disclose(Effect::Kind::Expose, builder.approximate(addressType(), what));
  }
  builder.emit(Effect{.kind = Effect::Kind::Library, .input = builder.newApproximation(what)});
}

} // namespace

std::optional<std::vector<std::string>> conversionsOf(const Node& format) {
  const Node& address = withoutCasts(format);
  if (address.kind != Node::Kind::AddressOf || address.child(0).kind != Node::Kind::Variable ||
      address.child(0).name.empty())
    return std::nullopt;
  const std::string& text = address.child(0).name;
  std::vector<std::string> found;
  for (std::size_t at = text.find('%'); at != std::string::npos;) {
    const std::size_t last = text.find_first_not_of("0123456789$.*#+- 'IhlLqjztwm", at + 1);
    if (last == std::string::npos)
      return std::nullopt;
    if (text[last] != '%')
      found.push_back(text.substr(at + 1, last - at));
    at = text.find('%', last + 1);
  }
  return found;
}

bool takes(const Invocation& invocation, std::string_view letters) {
  std::string given;
  for (std::size_t i = 0; i < invocation.arguments.size(); ++i) {
    const CType& type = invocation.typeOf(i);
    given += type.isPointer() ? 'p' : type.isNumber() && !type.isFloating ? 'i' : '?';
  }
  return given == letters;
}

Expr allocate(Context& context, const Invocation& invocation, std::string_view name,
              const Expr& size) {
  Builder& builder = context.builder;
  const ObjectId object = builder.newObject(
      {.kind = Object::Kind::Allocations, .name = "allocated memory", .isOnHeap = name != "alloca"},
      {});
  const Expr succeeds = name == "alloca"
                            ? truth(true)
                            : builder.input(builder.newInput(
                                  Input::Kind::Call, std::string(name) + " succeeds",
                                  {InputOrigin::Kind::Choice, &invocation.site}, Type::boolean()));
  const Expr address = makeExpr({.op = Op::Newest, .type = addressType(), .id = object});
  if (context.options.checkMemory && context.target().pointerBits > 32)
    builder.assume(implies(succeeds, compare(Op::Less, size, farBytes)));
  Effect creation{.kind = Effect::Kind::Create, .size = size, .object = object};
  if (name == "realloc") {
    const Expr old = builder.snapshot(invocation.arguments[0]);
    creation.input = builder.newApproximation("what 'realloc' keeps");
    builder.scatter(old, farBytes);
    builder.when(either(succeeds, compareWithZero(Op::Equal, size)),
                 [&] { builder.emit(Effect{Effect::Kind::Free, old}); });
  }
  builder.emit(std::move(creation));
  if (name == "calloc")
    builder.emit(Effect{Effect::Kind::Set, address, constantExpr(Type::unsignedInt(8), 0), size});
  return builder.snapshot(choose(succeeds, address, addressExpr(0)));
}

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
  if (const std::optional<Expr> result = checkLibraryCall(context, invocation, name))
    return *result;
  for (const auto model : {callOnMemory, callIntrinsic, callAtomic})
    if (model == callOnMemory || callee.isBuiltIn)
      if (const std::optional<Expr> result = model(context, invocation, name))
        return *result;
  const bool touchesNothing =
      callee.writesNothing || name.starts_with("va_") || isOneOf(name, outputLast);
  for (const Function* own : context.linker.replacements())
    if (!touchesNothing)
      forgetStatics(context, *own, "what '" + own->name + "' writes when the library calls it");
  if (givesNumber && isOneOf(name, "getchar getc fgetc"))
    return inputBetween(context, invocation, -1, UINT8_MAX);
  if (givesNumber && name == "scanf" && !arguments.empty())
    if (Expr result = scan(context, invocation))
      return result;

  const bool returnsFirst = name.starts_with("str") && movers.contains(name) && !arguments.empty();
  const Expr first = returnsFirst ? context.builder.snapshot(arguments[0]) : nullptr;
  bool hasPointers = false;
  for (std::size_t i = 0; i < arguments.size(); ++i)
    hasPointers |= holdsPointers(invocation.typeOf(i));
  if (!readAndWrite(context, invocation, name) && (hasPointers || !callee.isBuiltIn))
    runLibrary(context, invocation);
  return first ? first
               : approximateValue(context, *callee.result,
                                  "the library function " + invocation.name());
}

} // namespace invgen::frontend
