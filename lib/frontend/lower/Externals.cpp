#include "frontend/lower/Externals.h"

#include "frontend/lower/Contracts.h"
#include "frontend/lower/Expressions.h"
#include "frontend/lower/Frames.h"
#include "frontend/lower/Lvalues.h"
#include "frontend/lower/Recursion.h"
#include "frontend/lower/Validity.h"
#include "frontend/lower/Variables.h"
#include "frontend/syntax/Conventions.h"

#include <algorithm>
#include <array>

namespace invgen::frontend {

namespace {

InputId newCallInput(Context& context, const Invocation& invocation, InputOrigin::Kind kind,
                     std::string name, const CType& type = CType::none()) {
  const Function& callee = invocation.callee;
  if (callee.body != nullptr)
    return context.builder.newApproximation(std::move(name));
  const InputId input = context.builder.newInput(
      Input::Kind::Call, std::move(name),
      {kind, &invocation.site, nullptr, {.type = &type}, context.calls}, type.scalar);
  if (callee.role != Function::Role::Nondet && !callee.isLibrary)
    context.result.program.inputs[input].source = callee.name;
  return input;
}

void runOutsideCode(Context& context, InputId input) {
  context.runsOutsideCode = true;
  trustOutsideCode(context);
  context.builder.emit(Effect{.kind = Effect::Kind::Outside, .input = input});
}

void giveArgumentsAway(Context& context, const Invocation& invocation) {
  if (invocation.callee.body == nullptr)
    trustOutsideCode(context);
  for (std::size_t i = 0; i < invocation.arguments.size(); ++i)
    giveAway(context, invocation.arguments[i], invocation.typeOf(i));
}

/// Gives inputs to all that a function without a body can reach.
void writeReachable(Context& context, const Invocation& invocation) {
  const Function& callee = invocation.callee;
  if (callee.role == Function::Role::Nondet && invocation.arguments.empty() &&
      !callee.result->isVoid())
    return;
  giveArgumentsAway(context, invocation);
  if (!callee.writesNothing)
    runOutsideCode(context, newCallInput(context, invocation, InputOrigin::Kind::Write,
                                         "what " + invocation.name() + " may write"));
}

void writeListed(Context& context, const Invocation& invocation, const AssignsClause& clause) {
  Builder& builder = context.builder;
  std::vector<std::pair<Expr, Expr>> ranges;
  for (const AssignsClause::Range& range : clause.ranges) {
    const ByteRange bytes = bytesOf(context, *range.first, *range.last);
    if (!bytes.begin)
      continue;
    const Expr size = bytesBetween(bytes.begin, bytes.end);
    ranges.emplace_back(builder.withoutReads(bytes.begin),
                        builder.snapshot(arithmetic(Op::Max, size, addressExpr(0))));
  }
  // Even one that assigns nothing that we can name may keep or return a pointer.
  giveArgumentsAway(context, invocation);
  if (invocation.callee.body != nullptr)
    exposeFootprint(context, invocation.callee);
  builder.setPlace(invocation.site.extent);
  for (const auto& [begin, size] : ranges)
    writeInputs(context, invocation, begin, size);
}

/// The first `assigns` that holds for every call, or null.
const AssignsClause* unconditionalAssigns(const Invocation& invocation) {
  for (const Function* declaration : invocation.contracts)
    for (const AssignsClause& clause : declaration->contract->assigns)
      if (clause.guard == nullptr)
        return &clause;
  return nullptr;
}

} // namespace

bool isUnmodelled(const Function& function) {
  const std::string_view name = libraryName(function.symbol.name);
  const auto isPart = [&](const char* word) { return name.find(word) != std::string_view::npos; };
  const bool setsFloatMode =
      function.isBuiltIn &&
      std::ranges::any_of(
          std::array{"csr", "fpscr", "fpcr", "rstor", "wsr", "flt_rounds", "setrnd"}, isPart);
  return function.isIndirect ||
         (function.body == nullptr &&
          (function.returnsTwice || setsFloatMode ||
           isOneOf(name, "setjmp _setjmp __sigsetjmp sigsetjmp longjmp _longjmp siglongjmp "
                         "__longjmp_chk fork vfork clone getcontext setcontext swapcontext "
                         "fesetround fesetenv fesetmode feupdateenv apply fmemopen open_memstream "
                         "open_wmemstream fopencookie initstate setstate")));
}

void giveAway(Context& context, const Expr& value, const CType& type) {
  if (value && holdsPointers(type))
    context.builder.disclose(Effect::Kind::Expose,
                             type.isPointer() ? value : snapshot(context, value, type));
  else if (type.isInMemory())
    context.builder.scatter(value, type.size);
}

Expr arbitraryResult(Context& context, const Invocation& invocation) {
  const CType& type = *invocation.callee.result;
  const std::string& name = invocation.callee.name;
  if (type.isVoid() || type.isPointer())
    return approximateValue(context, type, "the result of " + invocation.name());
  const InputId input =
      newCallInput(context, invocation, InputOrigin::Kind::Result, name + "()", type);
  if (type.isInMemory())
    return openValue(context, type, input);
  context.result.program.inputs[input].type =
      name == "__VERIFIER_nondet_bool" ? Type::boolean() : type.scalar;
  return convert(type.scalar, context.builder.input(input));
}

void writeInputs(Context& context, const Invocation& invocation, const Expr& pointer,
                 const Expr& size) {
  context.builder.emit(Effect{.kind = Effect::Kind::Set,
                              .address = pointer,
                              .size = size,
                              .input = newCallInput(context, invocation, InputOrigin::Kind::Write,
                                                    "what " + invocation.name() + " writes")});
}

Expr approximateCall(Context& context, const Node& site, const std::vector<Expr>& arguments,
                     const std::string& what) {
  context.builder.endRuns(what);
  for (std::size_t i = 0; i < arguments.size(); ++i)
    giveAway(context, arguments[i], *site.child(i).type);
  runOutsideCode(context, context.builder.newApproximation(what));
  return approximateValue(context, *site.type, what);
}

Expr callUnknownTarget(Context& context, const Node& site, const std::vector<Expr>& arguments,
                       bool isOutside) {
  const std::string what = "a call through a pointer whose target is not known";
  if (!isOutside) {
    context.builder.endRuns("a call through a null or uninitialised pointer");
    return approximateValue(context, *site.type, what);
  }
  // The callers of the entry point may have stored the address of any of these.
  for (const TranslationUnit* unit : context.linker.files())
    for (const Function& function : unit->functions)
      if (function.isAddressTaken && !context.result.startsAtMain())
        context.builder.disclose(Effect::Kind::Expose, addressOf(objectOf(context, function)));
  return approximateCall(context, site, arguments, what);
}

Expr callExternal(Context& context, const Invocation& invocation) {
  ++context.calls;
  if (isUnmodelled(invocation.callee))
    context.builder.unmodelled("the function " + invocation.name());
  writeReachable(context, invocation);
  return arbitraryResult(context, invocation);
}

Expr callByContract(Context& context, const Invocation& invocation) {
  const Function& callee = invocation.callee;
  const std::string what = "the call of " + invocation.name() + ", known only by its contract";
  ++context.calls;
  ActiveCall active(context, invocation);
  captureOlds(context, false, true);
  context.builder.setPlace(invocation.site.extent);
  if (callee.body != nullptr)
    context.builder.endRuns(what);
  if (isUnmodelled(callee))
    context.builder.unmodelled("the function " + invocation.name());
  if (const AssignsClause* frame = unconditionalAssigns(invocation))
    writeListed(context, invocation, *frame);
  else if (callee.body != nullptr)
    forgetFootprint(context, invocation, what);
  else if (!invocation.contracts.front()->contract->assigns.empty())
    approximateCall(context, invocation.site, invocation.arguments, what);
  else
    writeReachable(context, invocation);
  store(context, lvalueOf(context.activation->result, *callee.result),
        arbitraryResult(context, invocation));
  context.activation->isAtStart = false;
  assumePostconditions(context);
  context.builder.addAssumption(invocation.name() + " meets its contract");
  return active.finish();
}

} // namespace invgen::frontend
