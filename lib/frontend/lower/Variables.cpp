#include "frontend/lower/Variables.h"

#include "frontend/lower/Expressions.h"

#include <algorithm>
#include <utility>

namespace invgen::frontend {

namespace {

/// A replay must fit on the stack, so a counterexample has no larger array of variable length.
constexpr std::int64_t largestDynamicBytes = 1 << 20;

bool hasVariableLength(const CType& type) {
  return type.isArray() && (type.length != nullptr || hasVariableLength(*type.element));
}

/// An array that is not modelled cell by cell is still zeroed, and then takes each initialiser.
void initialise(Context& context, Object& object, const Declaration& variable) {
  const std::vector<Initialiser>& initialisers = *variable.initialisers;
  if (initialisers.size() != 1 || initialisers[0].type != variable.type)
    context.objects.zero(object);
  for (const Initialiser& initialiser : initialisers) {
    const Value value = evaluate(context, *initialiser.value);
    context.builder.setPlace(variable.extent);
    context.memory.write(Value::pointerTo(object.id).plus(initialiser.offset), *initialiser.type,
                         value);
  }
}

Object describe(ObjectId id, const Declaration& variable) {
  return {.id = id,
          .declaration = &variable,
          .size = variable.type->size,
          .isReadOnly = variable.type->innermost().isConst,
          .isOpaque = variable.isLibrary || variable.type->size == 0,
          .isExternal = variable.isExternal};
}

Object& createStatic(Context& context, const Declaration& variable, ObjectId id) {
  Object description = describe(id, variable);
  description.isOutside = !context.startsAtMain() && variable.isAddressTaken;
  const bool isOpaque = description.isOpaque;
  Object& object = context.objects.create(
      std::move(description), isOpaque ? std::vector<Region>{} : regionsOf(*variable.type));
  if (std::ranges::count(context.facts.statics, &variable) == 0) {
    context.facts.statics.push_back(&variable);
    context.facts.isStale |= context.facts.needsReach && (object.isExternal || object.isOutside);
  }
  // What happens before the entry point is no effect of the code that first uses the variable.
  const std::size_t effects = context.objects.effects.size();
  std::vector<Watch*> watches = std::exchange(context.objects.watches, {});
  context.builder.setPlace(variable.extent);
  if (variable.initialisers && (context.startsAtMain() || object.isReadOnly))
    initialise(context, object, variable);
  else
    context.objects.havoc(object, Input::Kind::Parameter, {InputOrigin::Kind::Entry},
                          "the first value of '" + variable.name + "'", {});
  context.objects.watches = std::move(watches);
  context.objects.effects.resize(effects);
  return object;
}

Object& createLocal(Context& context, const Declaration& variable, ObjectId id) {
  const CType& type = *variable.type;
  Object* object = nullptr;
  if (hasVariableLength(type)) {
    const CType* element = &type;
    while (hasVariableLength(*element))
      element = element->element;
    const auto [factor, unit] = sizeOf(context, type);
    object = &createArray(context, {.id = id, .declaration = &variable}, *element,
                          arithmetic(Op::Multiply, factor, unit));
  } else {
    object = &context.objects.create(describe(id, variable), regionsOf(type));
  }
  if (type.isScalar() && !variable.isAddressTaken)
    context.builder.track(object->parts[0].variables[0], &variable);
  return *object;
}

/// As in `int x = x;`.
bool readsItself(const Declaration& local) {
  return std::ranges::any_of(*local.initialisers, [&](const Initialiser& initialiser) {
    return contains(*initialiser.value, [&](const Node& node) {
      return node.kind == Node::Kind::Variable && node.declaration == &local;
    });
  });
}

void makeArbitrary(Context& context, Object& object, const InputOrigin& origin) {
  context.objects.havoc(object, Input::Kind::Uninitialised, origin,
                        "the uninitialised '" + object.declaration->name + "'", {});
}

} // namespace

ObjectId idOf(Context& context, const Declaration& variable, FrameId frame) {
  return context.facts.objectId({variable.isStatic() ? 0 : frame, &variable, 0});
}

Object& objectOf(Context& context, const Declaration& variable) {
  const ObjectId id = idOf(context, variable, variable.isStatic() ? 0 : context.activation->frame);
  Object* object = context.objects.findAny(id);
  if (object == nullptr && variable.isStatic())
    context.builder.appendTo(0, [&] { object = &createStatic(context, variable, id); });
  return object != nullptr ? *object : createLocal(context, variable, id);
}

Object& beginLife(Context& context, const Declaration& local) {
  const ObjectId id = idOf(context, local, context.activation->frame);
  Object& object =
      hasVariableLength(*local.type) ? createLocal(context, local, id) : objectOf(context, local);
  context.objects.beginLife(object);
  context.activation->locals.push_back(&object);
  return object;
}

Object& declare(Context& context, const Declaration& local) {
  context.builder.setPlace(local.extent);
  Object& object = beginLife(context, local);
  if (local.initialisers && readsItself(local))
    context.objects.smash(object, "the uninitialised '" + local.name + "'");
  if (local.initialisers)
    initialise(context, object, local);
  else
    makeArbitrary(context, object, {InputOrigin::Kind::Declaration});
  return object;
}

void bind(Context& context, const Declaration& local, const Value& value) {
  context.memory.write(Value::pointerTo(beginLife(context, local).id), *local.type, value);
}

void declareSkipped(Context& context, const Node& site, const Label& label) {
  if (label.scope == site.scope)
    return;
  std::set<const Declaration*> inScope;
  for (const Declaration* local = site.scope; local != nullptr; local = local->previous)
    inScope.insert(local);
  context.builder.setPlace(site.extent);
  for (const Declaration* local = label.scope; local != nullptr && !inScope.contains(local);
       local = local->previous)
    if (!local->isStatic())
      makeArbitrary(context, beginLife(context, *local), {InputOrigin::Kind::Jump, &site, &label});
}

void createAddressedLocals(Context& context, const Node& body) {
  walk(body, [&](const Node& node) {
    const bool declares = node.kind == Node::Kind::Declare || node.kind == Node::Kind::Temporary;
    const Declaration* local = node.declaration;
    if (declares && !local->isStatic() && local->isAddressTaken && !hasVariableLength(*local->type))
      beginLife(context, *local);
  });
}

void leaveBlock(Context& context, const Node& block) {
  if (context.activation == nullptr || context.activation->hasCycles)
    return;
  for (const Node* item : block.children)
    if (item->kind == Node::Kind::Declare && !item->declaration->isStatic())
      if (Object* object =
              context.objects.find(idOf(context, *item->declaration, context.activation->frame)))
        context.objects.endLife(*object);
}

std::pair<Expr, std::int64_t> sizeOf(Context& context, const CType& type) {
  // GNU C takes void and functions to have size 1.
  if (type.size > 0 || !type.isArray())
    return {addressExpr(1), std::max<std::uint64_t>(type.size, 1)};
  const auto [factor, unit] = sizeOf(context, *type.element);
  Expr count = addressExpr(type.count);
  if (type.length != nullptr)
    count = convert(addressType(), context.memory
                                       .read(Value::pointerTo(objectOf(context, *type.length).id),
                                             *type.length->type)
                                       .scalar);
  else if (type.count == 0)
    count = context.builder.approximate(addressType(), "the size of '" + type.spelling + "'");
  return {arithmetic(Op::Multiply, count, factor), unit};
}

Object& createArray(Context& context, Object description, const CType& element, const Expr& bytes) {
  const auto unit = static_cast<std::int64_t>(element.size);
  const bool isFixed = isConstant(bytes) && bytes->value >= unit && bytes->value < zoneRadius / 2;
  const std::uint64_t count = (isFixed ? *bytes->value.toInt64() : zoneRadius / 2) / unit;
  description.size = count * unit;
  if (!isFixed) {
    description.dynamicSize = context.builder.snapshot(bytes);
    context.builder.requireOfRuns(between(1, description.dynamicSize, largestDynamicBytes));
  }
  return context.objects.create(std::move(description), regionsOf(element, count));
}

} // namespace invgen::frontend
