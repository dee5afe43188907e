#include "frontend/lower/Variables.h"

#include "frontend/lower/Expressions.h"
#include "frontend/lower/Lvalues.h"
#include "frontend/lower/Validity.h"
#include "frontend/syntax/Conventions.h"
#include "frontend/syntax/Layout.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// What a run takes for the size of an array that another file defines.
constexpr std::int64_t unknownBytes = 4096;
/// The padding of a larger struct is taken to be initialised with its members.
constexpr std::size_t mostPaddedLeaves = 1024;

ObjectId newVariableObject(Context& context, const Declaration& variable) {
  const CType& type = *variable.type;
  const bool isConst = type.isConst || type.innermost().isConst;
  const bool isLiteral = variable.name.empty() && isConst;
  const bool isVolatile = type.innermost().isVolatile || (variable.isLibrary && !isLiteral);
  return context.builder.newObject(
      {isLiteral ? Object::Kind::Literal : Object::Kind::Variable, variable.name,
       static_cast<std::int64_t>(type.size), isConst && !isVolatile, variable.symbol.isExternal,
       false, variable.isStatic() && type.size == 0},
      {.declaration = &variable,
       .type = &type,
       .isOutside = variable.isStatic() && variable.isAddressTaken &&
                    !context.result.startsAtMain() && !context.ownsAlone(variable),
       .isKept = variable.symbol.isKept,
       .isVolatile = isVolatile});
}

/// A symbol that a linker script defines, such as `_ebss`, may lie on any other, and a weak one
/// that nothing defines may be null.
std::optional<Expr> addressFromLinker(Context& context, const Symbol& symbol) {
  const bool isInScript = symbol.isExternal && isLinkerSymbolName(symbol.name);
  if (symbol.definition != Symbol::Definition::None || (!symbol.isWeak && !isInScript))
    return std::nullopt;
  if (isInScript)
    context.builder.addAssumption("no variable lies at an address that the linker script gives");
  const auto [entry, isNew] = context.linkerAddresses.try_emplace(&symbol);
  if (isNew)
    entry->second = context.builder.newTemporary(addressType());
  return context.builder.read(entry->second);
}

void leaveOpen(Context& context, const Expr& address, std::int64_t size) {
  if (size > 0)
    context.builder.emit(
        Effect{.kind = Effect::Kind::Set,
               .address = address,
               .size = addressExpr(size),
               .input = context.builder.newApproximation("bytes that no initialiser covers")});
}

void leavePaddingOpen(Context& context, ObjectId object, const CType& type) {
  const auto size = static_cast<std::int64_t>(type.size);
  std::optional<std::vector<Leaf>> leaves = leavesOf(type, 0, size, mostPaddedLeaves);
  if (!leaves)
    return;
  std::ranges::sort(*leaves, {}, &Leaf::offset);
  std::int64_t covered = 0;
  for (const Leaf& leaf : *leaves) {
    leaveOpen(context, addressOf(object, covered), leaf.offset - covered);
    covered = std::max(covered, leaf.offset + bytesOf(*leaf.type));
  }
  leaveOpen(context, addressOf(object, covered), size - covered);
}

/// Where memory is checked, a run may take a pointer to be null, and so go on to where it is used.
Expr uninitialised(Context& context, const Declaration& local) {
  Expr any = indeterminate(local.type->scalar, "the uninitialised '" + local.name + "'");
  if (!context.options.checkMemory || !local.type->isPointer() || local.name.empty())
    return any;
  return choose(choiceOfProofs(context, "the uninitialised '" + local.name + "' is not null",
                               Input::Kind::Uninitialised),
                any, addressExpr(0));
}

/// As in `int x = x;`.
bool readsItself(const Declaration& local) {
  return std::ranges::any_of(*local.initialisers, [&](const Initialiser& initialiser) {
    return initialiser.value != nullptr && contains(*initialiser.value, [&](const Node& node) {
             return node.kind == Node::Kind::Variable && node.declaration == &local;
           });
  });
}

} // namespace

Home homeOf(Context& context, const Declaration& local) {
  const auto [entry, isNew] = context.activation->locals.try_emplace(&local);
  const CType& type = *local.type;
  context.hasInnerRestrict |= type.isRestrict && (context.activation->caller != nullptr ||
                                                  local.storage != Declaration::Storage::Parameter);
  if (isNew && type.isScalar() && !local.isAddressTaken)
    entry->second.variable =
        context.builder.newVariable(local.name.empty() ? "tmp" : local.name, type.scalar,
                                    local.name.empty() || type.isPointer());
  else if (isNew)
    entry->second.object = newVariableObject(context, local);
  return entry->second;
}

Home newTemporary(Context& context, const CType& type) {
  if (type.isScalar())
    return {context.builder.newTemporary(type.scalar)};
  return {.object = context.builder.newObject({.size = static_cast<std::int64_t>(type.size)},
                                              {.type = &type})};
}

Expr openValue(Context& context, const CType& type, InputId input) {
  const ObjectId object = newTemporary(context, type).object;
  create(context, object, type, input);
  return addressOf(object);
}

ObjectId objectOf(Context& context, const Declaration& variable) {
  const Declaration& resolved = context.linker.resolve(variable);
  const auto [entry, isNew] = context.statics.try_emplace(&resolved);
  if (isNew)
    entry->second = newVariableObject(context, resolved);
  if (context.usedStatics.insert(&variable).second) {
    context.result.statics.emplace_back(&variable, entry->second);
    // An alias gives the object a name, or a use, that its own declaration does not show.
    context.result.program.objects[entry->second].isExternal |= variable.symbol.isExternal;
    context.result.objects[entry->second].isVolatile |= variable.type->innermost().isVolatile;
  }
  return entry->second;
}

ObjectId objectOf(Context& context, const Function& function) {
  const Function& resolved = context.linker.resolve(function);
  const auto [entry, isNew] = context.statics.try_emplace(&resolved);
  const bool hasTwoNames = context.linker.hasWeakAlias(resolved);
  if (isNew)
    entry->second = context.builder.newObject(
        {hasTwoNames ? Object::Kind::Literal : Object::Kind::Function, resolved.name, 1, true},
        {.isOutside = resolved.isAddressTaken && !context.result.startsAtMain(),
         .isKept = resolved.body != nullptr && context.linker.isKept(resolved),
         .function = &resolved});
  return entry->second;
}

Expr addressOfStatic(Context& context, const Declaration& variable) {
  const Declaration& resolved = context.linker.resolve(variable);
  if (!resolved.isLibrary && (variable.isAddressTaken || !variable.type->isScalar()))
    if (const std::optional<Expr> address = addressFromLinker(context, resolved.symbol))
      return *address;
  return addressOf(objectOf(context, variable));
}

Expr addressOfFunction(Context& context, const Function& function) {
  if (const Symbol& symbol = context.linker.resolve(function).symbol; symbol.isWeak)
    if (const std::optional<Expr> address = addressFromLinker(context, symbol))
      return *address;
  return addressOf(objectOf(context, function));
}

void create(Context& context, ObjectId object, const CType& type, std::optional<InputId> input) {
  context.builder.emit(Effect{.kind = Effect::Kind::Create,
                              .size = type.size > 0 || type.length != nullptr || type.count > 0
                                          ? bytesIn(context, type)
                                          : addressExpr(unknownBytes),
                              .object = object,
                              .input = input});
}

void initialise(Context& context, const Home& home, const Declaration& variable) {
  const std::vector<Initialiser>& initialisers = *variable.initialisers;
  const CType& type = *variable.type;
  const bool isCovered = initialisers.size() == 1 && initialisers[0].type == &type;
  if (!isCovered && home.variable)
    context.builder.assign(*home.variable, constantExpr(type.scalar, 0));
  if (!isCovered && !home.variable && (type.size > 0 || !variable.isStatic()))
    context.builder.emit(Effect{Effect::Kind::Set, addressOf(home.object),
                                constantExpr(Type::unsignedInt(8), 0), bytesIn(context, type)});
  if (!isCovered && !variable.isStatic() && !type.innermost().fields.empty())
    leavePaddingOpen(context, home.object, type);
  for (const Initialiser& initialiser : initialisers) {
    const Lvalue part = lvalueOf(home, *initialiser.type, initialiser.offset);
    const Expr value =
        initialiser.value != nullptr ? evaluate(context, *initialiser.value) : nullptr;
    context.builder.setPlace(variable.extent);
    if (initialiser.value != nullptr)
      store(context, part, value);
    else if (!variable.isStatic())
      leaveOpen(context, part.address, initialiser.type->size);
  }
}

Home declare(Context& context, const Declaration& local) {
  context.builder.setPlace(local.extent);
  const Home home = homeOf(context, local);
  // A literal that a `goto` comes back to lives on, and its new value may come from the old.
  if (local.name.empty() && !home.variable && context.activation->hasCycles) {
    const Home fresh = newTemporary(context, *local.type);
    create(context, fresh.object, *local.type);
    initialise(context, fresh, local);
    bindLocal(context, local, load(context, lvalueOf(fresh, *local.type)));
    return home;
  }
  if (!local.initialisers)
    declareArbitrary(context, local, Input::Kind::Uninitialised, {InputOrigin::Kind::Declaration});
  else if (!home.variable)
    create(context, home.object, *local.type);
  else if (readsItself(local))
    context.builder.assign(*home.variable, indeterminate(local.type->scalar,
                                                         "the uninitialised '" + local.name + "'"));
  if (local.initialisers)
    initialise(context, home, local);
  return home;
}

void declareArbitrary(Context& context, const Declaration& local, Input::Kind kind,
                      InputOrigin origin) {
  Builder& builder = context.builder;
  const Home home = homeOf(context, local);
  const CType& type = *local.type;
  origin.cell = {&local, "", &type};
  if (!home.variable)
    create(context, home.object, type, builder.newInput(kind, local.name, origin));
  else if (type.isNumber() && !local.name.empty())
    builder.havoc(*home.variable, builder.newInput(kind, local.name, origin));
  else if (kind == Input::Kind::Uninitialised)
    builder.assign(*home.variable, uninitialised(context, local));
  else
    builder.havoc(*home.variable, builder.newApproximation("the parameter '" + local.name + "'"));
}

void bindLocal(Context& context, const Declaration& local, const Expr& value) {
  const Home home = homeOf(context, local);
  if (!home.variable)
    create(context, home.object, *local.type);
  store(context, lvalueOf(home, *local.type), value);
}

void declareSkipped(Context& context, const Node& site, const Label& label) {
  if (label.scope == site.scope)
    return;
  std::set<const Declaration*> inScope;
  for (const Declaration* local = site.scope; local != nullptr; local = local->previous)
    inScope.insert(local);
  // After a jump back, a local may still have its value.
  const Input::Kind kind =
      context.activation->hasCycles ? Input::Kind::Approximation : Input::Kind::Uninitialised;
  context.builder.setPlace(site.extent);
  for (const Declaration* local = label.scope; local != nullptr && !inScope.contains(local);
       local = local->previous)
    if (!local->isStatic())
      declareArbitrary(context, *local, kind, {InputOrigin::Kind::Jump, &site, &label});
}

std::pair<Expr, std::int64_t> sizeOf(Context& context, const CType& type) {
  // GNU C takes void and functions to have size 1.
  if (type.size > 0 || !type.isArray())
    return {addressExpr(1), type.size > 0 || type.kind == CType::Kind::Struct ? type.size : 1};
  const auto [factor, unit] = sizeOf(context, *type.element);
  Expr count = addressExpr(type.count);
  if (type.length != nullptr)
    count = convert(addressType(),
                    load(context, lvalueOf(homeOf(context, *type.length), *type.length->type)));
  else if (type.count == 0)
    count = context.builder.approximate(addressType(), "the size of '" + type.spelling + "'");
  return {arithmetic(Op::Multiply, count, factor), unit};
}

Expr bytesIn(Context& context, const CType& type) {
  const auto [factor, unit] = sizeOf(context, type);
  return arithmetic(Op::Multiply, factor, unit);
}

} // namespace invgen::frontend
