#include "frontend/lower/Builder.h"

#include "frontend/Limits.h"

#include <utility>

namespace invgen::frontend {

Builder::Builder(Lowered& result) : result_(&result), program_(&result.program) {}

void Builder::grow() {
  if (++size_ > limits::programSize)
    throw InputError("with its calls inlined, '" + program_->entryPoint +
                         "' is larger than the limit of " + std::to_string(limits::programSize) +
                         " statements",
                     place_);
}

BlockId Builder::newBlock() {
  grow();
  program_->blocks.emplace_back();
  return program_->blocks.size() - 1;
}

Block& Builder::current() {
  if (!current_)
    current_ = newBlock();
  return program_->blocks[*current_];
}

void Builder::finish(Terminator terminator) {
  if (current_)
    current().terminator = std::move(terminator);
  current_.reset();
}

void Builder::begin(BlockId block) {
  jump(block);
  current_ = block;
}

BlockId Builder::split() {
  begin(newBlock());
  return *current_;
}

void Builder::jump(BlockId target) { finish(Jump{target}); }
void Builder::stop() { finish(Stop{}); }
void Builder::unmodelled(const std::string& what) {
  // Without a property, there would be nothing to call unknown.
  if (program_->checksMemory)
    check(truth(true), property(Property::Kind::Memory, place_, what, {}, {}));
  finish(Unmodelled{what, place_.place()});
}

void Builder::branch(const Expr& condition, BlockId ifTrue, BlockId ifFalse) {
  if (isConstant(condition))
    jump(isTrue(condition) ? ifTrue : ifFalse);
  else
    finish(Branch{condition, ifTrue, ifFalse});
}

void Builder::when(const Expr& condition, const std::function<void()>& then) {
  const BlockId inside = newBlock();
  const BlockId after = newBlock();
  branch(condition, inside, after);
  begin(inside);
  then();
  begin(after);
}

void Builder::underGuard(const Expr& condition, const std::function<void()>& operand) {
  const Expr outer = std::exchange(guard_, both(guard_, condition));
  operand();
  guard_ = outer;
}

bool Builder::needsNoStatement(const std::function<void()>& operand) {
  const std::optional<std::size_t> outer = std::exchange(dropped_, 0);
  // A property without its Assert would count as proved.
  const Checks before = std::exchange(checks, Checks::Skipped);
  operand();
  checks = before;
  return std::exchange(dropped_, outer) == 0U;
}

Expr Builder::guarded(const Expr& value) const {
  return choose(guard_, value, constantExpr(value->type, 0));
}

VariableId Builder::newVariable(std::string name, Type type, bool temporary) {
  grow();
  program_->variables.push_back({std::move(name), type, temporary});
  return program_->variables.size() - 1;
}

Expr Builder::read(VariableId variable) const {
  return variableExpr(program_->variables[variable].type, variable);
}

Expr Builder::snapshot(const Expr& value) {
  if (isFixed(value))
    return value;
  const VariableId copy = newTemporary(value->type);
  assign(copy, guarded(value));
  return read(copy);
}

Expr Builder::withoutReads(const Expr& value) {
  return withPartsHeld(value,
                       [&](const Expr& part) { return readsMemory(part) ? snapshot(part) : part; });
}

ObjectId Builder::newObject(Object object, ObjectOrigin origin) {
  grow();
  origin.rank = program_->variables.size();
  program_->objects.push_back(std::move(object));
  result_->objects.push_back(std::move(origin));
  return program_->objects.size() - 1;
}

void Builder::emit(Statement statement) {
  grow();
  if (dropped_)
    ++*dropped_;
  else
    current().statements.push_back(std::move(statement));
}

void Builder::disclose(Effect::Kind kind, const Expr& pointer) {
  if (!isConstant(pointer))
    emit(Effect{kind, guarded(pointer)});
}

void Builder::scatter(const Expr& address, std::int64_t bytes) {
  if (address && !isConstant(address))
    emit(Effect{Effect::Kind::Scatter, guarded(address), nullptr, addressExpr(bytes)});
}

void Builder::barrier(std::string what) {
  emit(Effect{.kind = Effect::Kind::Library, .input = newApproximation(std::move(what))});
}

InputId Builder::newInput(Input::Kind kind, std::string name, InputOrigin origin, Type type) {
  const InputId id = program_->inputs.size();
  const bool isOptional = kind == Input::Kind::Uninitialised;
  program_->inputs.push_back({kind, type, std::move(name), place_.place(), id, isOptional});
  result_->inputs.push_back(std::move(origin));
  return id;
}

InputId Builder::newApproximation(std::string what) {
  return newInput(Input::Kind::Approximation, std::move(what));
}

void Builder::havoc(VariableId variable, InputId input) {
  program_->inputs[input].type = program_->variables[variable].type;
  emit(Havoc{variable, input});
}

Expr Builder::input(InputId input) {
  const Input& source = program_->inputs[input];
  const VariableId variable = newVariable(source.name, source.type, true);
  havoc(variable, input);
  return read(variable);
}

Expr Builder::approximate(Type type, std::string what) {
  return input(newInput(Input::Kind::Approximation, std::move(what), {}, type));
}

Expr Builder::approximateAhead(Type type, std::string what) {
  const std::optional<std::size_t> dropped = std::exchange(dropped_, std::nullopt);
  Expr value = approximate(type, std::move(what));
  dropped_ = dropped;
  return value;
}

PropertyId Builder::property(Property::Kind kind, const Extent& extent, std::string text,
                             PropertyOrigin origin, std::string failure) {
  if (checks != Checks::Made)
    return 0;
  std::vector<Property>& all = program_->properties;
  const auto [entry, isNew] = properties_.try_emplace({kind, extent}, all.size());
  if (isNew) {
    all.push_back({kind, std::move(text), extent.place(), std::move(failure)});
    result_->properties.push_back(std::move(origin));
  } else if (PropertyOrigin& first = result_->properties[entry->second];
             origin.site != first.site) {
    first.otherSites.insert(origin.site);
  }
  return entry->second;
}

void Builder::check(const Expr& condition, PropertyId property, const std::vector<Expr>& operands) {
  if (checks == Checks::Skipped)
    return assume(
        either(condition, approximate(Type::boolean(), "a check that is made elsewhere")));
  if (checks == Checks::Assumed)
    return assume(condition);
  Assert assertion{implies(guard_, condition), property};
  for (const Expr& operand : operands)
    assertion.operands.push_back(operand->op == Op::Variable ? operand : snapshot(operand));
  emit(std::move(assertion));
}

void Builder::assume(const Expr& condition, std::optional<Place> precondition) {
  const Expr guarded = implies(guard_, condition);
  if (!isTrue(guarded))
    emit(Assume{guarded, std::move(precondition)});
}

} // namespace invgen::frontend
