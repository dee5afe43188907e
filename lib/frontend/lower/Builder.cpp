#include "frontend/lower/Builder.h"

#include "frontend/Limits.h"

#include <utility>

namespace invgen::frontend {

namespace {

/// Each edge copies the constants, so their number is bounded. The oldest variable gives way.
constexpr std::size_t mostConstants = 128;

} // namespace

Builder::Builder(Lowered& result) : result_(&result) { current_ = newBlock(); }

void Builder::grow(std::size_t amount) {
  size_ += amount;
  if (size_ > limits::programSize)
    throw InputError("with its calls inlined, '" + result_->program.entryPoint +
                         "' is larger than the limit of " + std::to_string(limits::programSize) +
                         " statements",
                     place_);
}

BlockId Builder::newBlock() {
  grow();
  result_->program.blocks.emplace_back();
  return result_->program.blocks.size() - 1;
}

void Builder::addEdge(BlockId target) {
  const auto [entry, isFirst] = arriving_.try_emplace(target, known_);
  if (!isFirst)
    std::erase_if(entry->second, [&](const auto& constant) {
      const auto mine = known_.find(constant.first);
      return mine == known_.end() || mine->second->value != constant.second->value;
    });
}

void Builder::finish(Terminator terminator) {
  if (!current_)
    return;
  Block& block = result_->program.blocks[*current_];
  block.terminator = std::move(terminator);
  for (const BlockId target : successors(block))
    addEdge(target);
  current_.reset();
  known_.clear();
}

void Builder::begin(BlockId block) {
  jump(block);
  if (auto arrival = arriving_.extract(block)) {
    current_ = block;
    known_ = std::move(arrival.mapped());
  }
}

void Builder::beginCycle(BlockId block, const std::function<bool(const Declaration&)>& isStable) {
  begin(block);
  current_ = block;
  std::erase_if(known_, [&](const auto& constant) {
    const Tracking& tracking = tracked_.at(constant.first);
    return tracking.isLatch ? isFalse(constant.second)
                            : tracking.owner != nullptr && !isStable(*tracking.owner);
  });
}

void Builder::jump(BlockId target) { finish(Jump{target}); }

void Builder::branch(const Expr& condition, BlockId ifTrue, BlockId ifFalse) {
  if (isConstant(condition))
    jump(isTrue(condition) ? ifTrue : ifFalse);
  else
    finish(Branch{condition, ifTrue, ifFalse});
}

void Builder::stop() { finish(Stop{}); }

void Builder::unmodelled(const std::string& what) { finish(Unmodelled{what, place_.place()}); }

void Builder::when(const Expr& condition, const std::function<void()>& then) {
  if (isConstant(condition)) {
    if (isTrue(condition))
      then();
    return;
  }
  const BlockId inside = newBlock();
  const BlockId after = newBlock();
  branch(condition, inside, after);
  begin(inside);
  then();
  begin(after);
}

BlockId Builder::reserve() {
  const BlockId block = newBlock();
  begin(block);
  begin(newBlock());
  return block;
}

void Builder::appendTo(BlockId block, const std::function<void()>& code) {
  if (current_ == block) {
    code();
    return;
  }
  const auto current = std::exchange(current_, block);
  const Expr guard = std::exchange(guard_, truth(true));
  const Extent place = place_;
  Constants known = std::exchange(known_, {});
  code();
  known_ = std::move(known);
  place_ = place;
  guard_ = guard;
  current_ = current;
}

void Builder::underGuard(const Expr& condition, const std::function<void()>& operand) {
  const Expr outer = std::exchange(guard_, both(guard_, condition));
  operand();
  guard_ = outer;
}

VariableId Builder::newVariable(std::string name, Type type, bool temporary) {
  grow();
  result_->program.variables.push_back({std::move(name), type, temporary});
  return result_->program.variables.size() - 1;
}

ArrayId Builder::newArray(Array array) {
  result_->program.arrays.push_back(std::move(array));
  return result_->program.arrays.size() - 1;
}

void Builder::track(VariableId variable, const Declaration* owner) { tracked_[variable] = {owner}; }

VariableId Builder::newLatch() {
  const VariableId variable = newVariable("escaped", Type::boolean(), true);
  tracked_[variable] = {.isLatch = true};
  return variable;
}

VariableId Builder::newTemporary(Type type) { return newVariable("tmp", type, true); }

Expr Builder::read(VariableId variable) const {
  const auto constant = known_.find(variable);
  return constant != known_.end()
             ? constant->second
             : variableExpr(result_->program.variables[variable].type, variable);
}

void Builder::emit(Statement statement) {
  if (!current_)
    return;
  grow();
  result_->program.blocks[*current_].statements.push_back(std::move(statement));
}

void Builder::assign(VariableId variable, const Expr& value) {
  emit(Assign{variable, value});
  forget(variable);
  if (!current_ || !isConstant(value) || !tracked_.contains(variable))
    return;
  if (known_.size() == mostConstants)
    known_.erase(known_.begin());
  known_[variable] = value;
}

Expr Builder::snapshot(const Expr& value) {
  if (isConstant(value))
    return value;
  const VariableId copy = newTemporary(value->type);
  assign(copy, value);
  return read(copy);
}

void Builder::havoc(VariableId variable, Input::Kind kind, std::string name, InputOrigin origin) {
  if (!current_)
    return;
  Program& program = result_->program;
  emit(Havoc{variable, static_cast<InputId>(program.inputs.size())});
  program.inputs.push_back(
      {kind, program.variables[variable].type, std::move(name), place_.place()});
  result_->inputs.push_back(kind == Input::Kind::Approximation ? InputOrigin() : std::move(origin));
  forget(variable);
}

Expr Builder::input(Type type, Input::Kind kind, std::string name, InputOrigin origin) {
  const VariableId variable = newVariable(name, type, true);
  havoc(variable, kind, std::move(name), std::move(origin));
  return read(variable);
}

Expr Builder::approximate(Type type, std::string what) {
  return input(type, Input::Kind::Approximation, std::move(what), {});
}

PropertyId Builder::property(Property::Kind kind, const Extent& extent, std::string text,
                             PropertyOrigin origin) {
  std::vector<Property>& all = result_->program.properties;
  const auto [entry, isNew] = properties_.try_emplace({kind, extent}, all.size());
  if (isNew) {
    all.push_back({kind, std::move(text), extent.place()});
    result_->properties.push_back(std::move(origin));
  } else if (PropertyOrigin& first = result_->properties[entry->second];
             origin.site != first.site) {
    first.otherSites.insert(origin.site);
  }
  return entry->second;
}

void Builder::check(const Expr& condition, PropertyId property) {
  emit(Assert{implies(guard_, condition), property});
}

void Builder::assume(const Expr& condition, std::optional<Place> precondition) {
  const Expr guarded = implies(guard_, condition);
  if (!isTrue(guarded))
    emit(Assume{guarded, std::move(precondition)});
}

void Builder::requireOfRuns(const Expr& condition) {
  // A shift out of range has just that meaning, and since nothing reads it, slicing drops it.
  const Expr guarded = implies(guard_, condition);
  if (isTrue(guarded))
    return;
  const Type word = Type::unsignedInt(32);
  const Expr count = choose(guarded, constantExpr(word, 0), constantExpr(word, word.bits));
  assign(newVariable("valid", word, true),
         makeExpr(Op::ShiftLeft, word, {constantExpr(word, 1), count}));
}

void Builder::inexactUnless(const Expr& condition, std::string what) {
  if (!isTrue(condition))
    assume(either(condition, approximate(Type::boolean(), std::move(what))));
}

void Builder::warn(std::string message) {
  if (current_)
    result_->warnings.push_back(
        {Diagnostic::Severity::Warning, std::move(message), place_.place()});
}

} // namespace invgen::frontend
