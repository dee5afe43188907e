#include "frontend/lower/Prologue.h"

#include "frontend/link/Footprint.h"
#include "frontend/lower/Lvalues.h"
#include "frontend/lower/Pointees.h"
#include "frontend/lower/Validity.h"
#include "frontend/lower/Variables.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// Adds what outside code or hardware can find although the code at hand does not name it.
void addUnnamedObjects(Context& context) {
  const bool isMain = context.result.startsAtMain();
  const auto& objects = context.result.program.objects;
  const bool usesStatics = !context.statics.empty() ||
                           std::ranges::count(objects, Object::Kind::Pointee, &Object::kind) > 0;
  for (const TranslationUnit* unit : context.linker.files()) {
    for (const Function& function : unit->functions) {
      const bool mayBeCalledBack =
          function.isAddressTaken && context.runsOutsideCode && usesStatics;
      if (function.body != nullptr && (isMain ? context.linker.isKept(function) : mayBeCalledBack))
        objectOf(context, function);
      if (isMain && (function.isIndirect || (function.body != nullptr && function.runsUnasked))) {
        context.builder.setPlace(function.extent);
        context.builder.unmodelled("the code that '" + function.name + "' runs before 'main'");
      }
    }
    for (const Declaration& variable : unit->declarations)
      if (isMain && variable.initialisers && !variable.initialisers->empty() &&
          holdsPointers(*variable.type) &&
          (variable.symbol.isKept || (variable.symbol.isExternal && context.runsOutsideCode)))
        objectOf(context, variable);
  }
}

void startFunction(Context& context, ObjectId object) {
  const Footprint footprint = footprintOf(context.linker, *context.result.objects[object].function);
  std::vector<ObjectId> changed;
  std::vector<ObjectId> read;
  for (const Declaration* variable : footprint.changed)
    changed.push_back(objectOf(context, *variable));
  for (const Declaration* variable : footprint.read)
    if (holdsPointers(*variable->type) || (variable->isAddressTaken && !variable->type->isConst))
      read.push_back(objectOf(context, *variable));
  ObjectOrigin& origin = context.result.objects[object];
  origin.changed = std::move(changed);
  origin.read = std::move(read);
  origin.callsOutside = footprint.callsOutside;
  context.builder.emit(
      Effect{.kind = Effect::Kind::Create, .size = addressExpr(1), .object = object});
}

void startVariable(Context& context, ObjectId object) {
  Builder& builder = context.builder;
  const Declaration& variable = *context.result.objects[object].declaration;
  const Symbol& symbol = variable.symbol;
  builder.setPlace(variable.extent);
  if (variable.initialisers &&
      (context.result.startsAtMain() || context.result.module.variables.contains(&variable) ||
       context.result.program.objects[object].isReadOnly)) {
    create(context, object, *variable.type);
    initialise(context, {.object = object}, variable);
    return;
  }
  // A replay can set neither the library's variables nor those that it links itself.
  const bool isFree = !variable.isLibrary &&
                      (variable.initialisers || symbol.definition == Symbol::Definition::None);
  create(context, object, *variable.type,
         isFree
             ? builder.newInput(Input::Kind::Parameter, variable.name, {InputOrigin::Kind::Entry})
             : builder.newApproximation(variable.name.empty()
                                            ? "the text of this literal"
                                            : "the first value of '" + variable.name + "'"));
}

} // namespace

void bindEntryParameters(Context& context) {
  Builder& builder = context.builder;
  const std::vector<const Declaration*>& parameters = context.result.entry->parameters;
  const bool isMain = context.result.startsAtMain();
  for (const Declaration* parameter : parameters) {
    builder.setPlace(parameter->extent);
    if (!isMain && hasPointee(*parameter))
      bindLocal(context, *parameter,
                context.activation->pointees[parameter] = newPointee(context, *parameter));
    else
      declareArbitrary(context, *parameter, Input::Kind::Parameter, {InputOrigin::Kind::Entry});
    if (context.options.checkMemory && context.activation->pointees.contains(parameter) &&
        parameter->leastElements > 0)
      grant(context, parameter->type->element->isConst ? Use::Read : Use::Write,
            context.activation->pointees.at(parameter),
            constantExpr(Type::integer(),
                         Rational(parameter->leastElements) * parameter->type->element->size));
    if (parameter->isNeverNull)
      builder.assume(convert(
          Type::boolean(), load(context, lvalueOf(homeOf(context, *parameter), *parameter->type))));
  }
  if (isMain && !parameters.empty() && parameters[0]->type->isNumber())
    builder.assume(negation(compareWithZero(
        Op::Less, load(context, lvalueOf(homeOf(context, *parameters[0]), *parameters[0]->type)))));
}

void buildPrologue(Context& context) {
  addUnnamedObjects(context);
  // An initialiser may name further objects, and addresses that only the linker knows.
  const BlockId addresses = context.builder.newBlock();
  const BlockId objects = context.builder.newBlock();
  context.builder.jump(addresses);
  context.builder.begin(objects);
  for (ObjectId object = 0; object < context.result.objects.size(); ++object) {
    const ObjectOrigin& origin = context.result.objects[object];
    if (origin.function != nullptr)
      startFunction(context, object);
    else if (origin.declaration != nullptr && origin.declaration->isStatic())
      startVariable(context, object);
  }
  placePointees(context);
  const BlockId done = context.builder.newBlock();
  context.builder.jump(done);
  context.builder.begin(addresses);
  std::map<VariableId, const Symbol*> symbols;
  for (const auto& [symbol, variable] : context.linkerAddresses)
    symbols[variable] = symbol;
  for (const auto& [variable, symbol] : symbols)
    context.builder.havoc(
        variable, context.builder.newApproximation("the address of '" + symbol->name + "'"));
  context.builder.jump(objects);
  context.builder.begin(done);
}

} // namespace invgen::frontend
