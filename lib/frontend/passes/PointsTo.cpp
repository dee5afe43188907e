#include "frontend/passes/PointsTo.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// What still grows after this many rounds, as a pointer that walks does, is widened.
constexpr unsigned preciseRounds = 3;

using Numbers = std::map<VariableId, Interval>;

/// The values that an index may have in a valid access.
Interval valuesOf(const Expr& index, const Numbers& numbers) {
  if (isConstant(index))
    return Interval::point(index->value);
  if (index->op == Op::Variable && numbers.contains(index->id))
    return numbers.at(index->id);
  if (index->op == Op::Index)
    return intersect(valuesOf(index->operands[0], numbers), {0, index->value - 1});
  if (index->op != Op::Convert || !index->operands[0]->type.isIntegral())
    return {};
  const Expr& operand = index->operands[0];
  const Interval values = intersect(valuesOf(operand, numbers), operand->type.range());
  return index->type.range().contains(values) ? values : Interval();
}

/// The integers that only one statement writes, and with a constant, such as an inlined parameter.
Numbers constantsIn(const Program& program, const std::vector<BlockId>& order) {
  std::map<VariableId, unsigned> writes;
  for (const BlockId id : order)
    for (const Statement& statement : program.blocks[id].statements)
      if (const std::optional<VariableId> target = targetOf(statement))
        ++writes[*target];
  Numbers numbers;
  for (const BlockId id : order)
    for (const Statement& statement : program.blocks[id].statements)
      if (const auto* assign = std::get_if<Assign>(&statement);
          assign != nullptr && writes[assign->target] == 1 && assign->value->type.isIntegral() &&
          !anyNode(assign->value, [](const ExprNode& node) { return node.op == Op::Index; }))
        if (const Interval values = valuesOf(assign->value, numbers); values.isPoint())
          numbers[assign->target] = values;
  return numbers;
}

std::int64_t mostBytes(const Expr& size) {
  return isConstant(size) ? *std::clamp<Rational>(size->value, 0, farBytes).toInt64() : farBytes;
}

} // namespace

bool Targets::add(const Targets& more, bool widens) {
  bool grew = (more.isOutside && !isOutside) || (more.isDevice && !isDevice);
  isOutside |= more.isOutside;
  isDevice |= more.isDevice;
  for (const auto& [object, offsets] : more.objects) {
    const auto [entry, isNew] = objects.try_emplace(object, offsets);
    const Offsets before = entry->second;
    entry->second = widens ? widened(before, offsets) : joined(before, offsets);
    grew |= isNew || entry->second != before;
  }
  return grew;
}

Objects objectsIn(const Targets& targets) {
  Objects objects;
  for (const auto& [object, offsets] : targets.objects)
    objects.insert(object);
  if (targets.isOutside)
    objects.insert(outsideMemory);
  return objects;
}

PointsTo::PointsTo(const Lowered& lowered)
    : lowered_(&lowered), program_(&lowered.program), variables_(program_->variables.size()),
      contents_(program_->objects.size()) {
  for (ObjectId id = 0; id < program_->objects.size(); ++id) {
    if (program_->objects[id].isExternal || lowered.objects[id].isOutside)
      older_.push_back(id);
    if (program_->objects[id].kind == Object::Kind::Pointee)
      pointees_.push_back(id);
    if (lowered.objects[id].isKept)
      leaked_.insert(id);
  }
  const std::vector<BlockId> order = reversePostorder(*program_);
  numbers_ = constantsIn(*program_, order);
  std::vector<const ExprNode*> dataReads;
  for (const BlockId id : order)
    forEachNodeIn(program_->blocks[id], [&](const ExprNode& node) {
      if (node.op == Op::Read && !node.access->isPointer)
        dataReads.push_back(&node);
    });
  for (; std::exchange(hasGrown_, false); ++round_) {
    for (const BlockId id : order)
      for (const Statement& statement : program_->blocks[id].statements)
        visit(statement);
    for (const ExprNode* read : dataReads)
      leakPointersAt(of(read->operands[0], *read->access), read->access->bytes);
    blurDamagedPointers();
    updateExposure();
  }
}

Targets PointsTo::of(const Expr& pointer) const {
  const std::vector<Expr>& operands = pointer->operands;
  switch (pointer->op) {
  case Op::Constant:
    return {.isDevice = !pointer->value.isZero()};
  case Op::Indeterminate:
    return {};
  case Op::Address:
  case Op::Newest:
    return {{{pointer->id, Offsets::just(*pointer->value.toInt64())}}};
  case Op::Variable:
    return pointer->id < variables_.size() ? variables_[pointer->id] : Targets{.isOutside = true};
  case Op::Select: {
    Targets both = of(operands[1]);
    both.add(of(operands[2]));
    return both;
  }
  case Op::Advance: {
    const Interval counts = valuesOf(operands[1], numbers_);
    Targets moved = counts.isEmpty() ? Targets() : of(operands[0]);
    for (auto& [object, offsets] : moved.objects)
      offsets = offsets + Offsets::multiples(counts, *pointer->value.toInt64());
    // `(char *)0 + n` is how some code makes an address of a number.
    moved.isOutside |= isFalse(operands[0]);
    return moved;
  }
  case Op::Read:
    if (pointer->access->isPointer)
      return pointersAt(of(operands[0], *pointer->access), pointer->access->bytes);
    [[fallthrough]];
  default:
    return {.isOutside = true};
  }
}

Targets PointsTo::of(const Expr& address, const Access& access) const {
  Targets valid = of(address);
  for (const auto& [id, offsets] : std::exchange(valid.objects, {})) {
    const Object& object = program_->objects[id];
    const std::int64_t first = object.kind == Object::Kind::Pointee ? -farBytes : 0;
    const std::int64_t end = object.size > 0 ? object.size : farBytes;
    if (const std::optional<Offsets> inside = offsets.within(first, end - access.bytes))
      valid.objects[id] = *inside;
  }
  return valid;
}

Expr PointsTo::ifValid(const Expr& address) const {
  if (address->op == Op::Advance)
    return advance(ifValid(address->operands[0]), address->operands[1], *address->value.toInt64());
  const Targets targets = of(address);
  return targets.isExact()
             ? addressOf(targets.objects.begin()->first, targets.objects.begin()->second.low)
             : address;
}

std::pair<Targets, std::int64_t> PointsTo::writtenBy(const Effect& effect) const {
  if (effect.access)
    return {of(effect.address, *effect.access), effect.access->bytes};
  return {of(effect.address), mostBytes(effect.size)};
}

bool PointsTo::holdsOutsidePointers(ObjectId object) const {
  return changed_.contains(object) || isShared(object) ||
         program_->objects[object].kind == Object::Kind::Pointee;
}

Targets PointsTo::pointersAt(const Targets& places, std::int64_t bytes) const {
  Targets found{.isOutside = places.isOutside || places.isDevice};
  for (const auto& [object, offsets] : places.objects) {
    const Span read{offsets, bytes};
    for (const auto& [span, targets] : contents_[object].pointers)
      if (span.overlaps(read))
        found.add(targets);
    found.isOutside |= holdsOutsidePointers(object) ||
                       std::ranges::any_of(contents_[object].data,
                                           [&](const Span& span) { return span.overlaps(read); });
  }
  return found;
}

void PointsTo::visit(const Statement& statement) {
  const std::optional<VariableId> target = targetOf(statement);
  const auto* assign = std::get_if<Assign>(&statement);
  if (target && program_->variables[*target].type == addressType())
    hasGrown_ |= variables_[*target].add(assign ? of(assign->value) : Targets{.isOutside = true},
                                         round_ >= preciseRounds);
  if (const auto* effect = std::get_if<Effect>(&statement))
    visit(*effect);
}

void PointsTo::visit(const Effect& effect) {
  using Kind = Effect::Kind;
  runsOutside_ |= effect.kind == Kind::Outside;
  runsLibrary_ |= effect.kind == Kind::Library;
  if (effect.kind == Kind::Expose)
    handedOver_.merge(objectsIn(of(effect.address)));
  if (effect.kind == Kind::Reveal) {
    leak(of(effect.address));
    revealed_.merge(objectsIn(of(effect.address)));
  }
  if (effect.kind == Kind::Scatter)
    leakPointersAt(of(effect.address), mostBytes(effect.size));
  if ((effect.kind == Kind::Create || effect.kind == Kind::Forget) && effect.input &&
      program_->inputs[*effect.input].kind != Input::Kind::Uninitialised)
    addData(effect.object, Span::all());
  if (writesBytes(effect))
    write(effect);
}

void PointsTo::write(const Effect& effect) {
  const auto [places, bytes] = writtenBy(effect);
  const bool isPointer = effect.access && effect.access->isPointer;
  const bool isCopy = effect.kind == Effect::Kind::Copy;
  const Targets pointers = isPointer ? of(effect.value)
                           : isCopy  ? pointersAt(of(effect.value), bytes)
                                     : Targets();
  bool leaves = places.isOutside || places.isDevice;
  writesOutside_ |= places.isOutside;
  writesDevice_ |= leaves;
  const std::int64_t word = lowered_->target.pointerBits / 8;
  const bool hasOneSize = !effect.size || isConstant(effect.size);
  for (const auto& [object, offsets] : places.objects) {
    leaves |= program_->objects[object].kind == Object::Kind::Pointee || isShared(object);
    if (!hasOneSize || offsets.low % word != 0 || offsets.stride % word != 0 || bytes % word != 0)
      contents_[object].ragged.insert({offsets, bytes});
    if (isPointer)
      addPointers(object, {offsets, bytes}, pointers);
    else if (!isCopy && !(effect.value && isFalse(effect.value)))
      addData(object, {offsets, bytes});
  }
  if (leaves)
    leak(pointers);
  if (isCopy)
    copy(effect);
}

/// What lies wholly inside one source keeps its place. All else may land anywhere in the target.
void PointsTo::copy(const Effect& effect) {
  const auto [places, bytes] = writtenBy(effect);
  const Targets sources = of(effect.value);
  for (const auto& [object, starts] : places.objects) {
    const Span whole{starts, bytes};
    if (sources.isOutside || sources.isDevice)
      addData(object, whole);
    for (const auto& [source, offsets] : sources.objects) {
      const Span read{offsets, bytes};
      const auto landing = [&, starts = starts](const Span& span) {
        const bool keepsPlace = read.starts.isExact() && round_ < 2 * preciseRounds &&
                                span.starts.low >= read.starts.low && span.end() <= read.end();
        return keepsPlace ? Span{span.starts + Offsets::just(-read.starts.low) + starts, span.bytes}
                          : whole;
      };
      const Contents contents = contents_[source];
      if (holdsOutsidePointers(source))
        addData(object, whole);
      for (const Span& span : contents.data)
        if (span.overlaps(read))
          addData(object, landing(span));
      for (const auto& [span, targets] : contents.pointers)
        if (span.overlaps(read))
          addPointers(object, landing(span), targets);
    }
  }
}

void PointsTo::addPointers(ObjectId object, const Span& span, const Targets& targets) {
  hasGrown_ |= contents_[object].pointers[span].add(targets, round_ >= preciseRounds);
}

void PointsTo::addData(ObjectId object, const Span& span) {
  hasGrown_ |= contents_[object].data.insert(span).second;
}

/// A write to some bytes of a pointer may move it anywhere in its object.
void PointsTo::blurDamagedPointers() {
  for (Contents& contents : contents_)
    for (auto& [span, targets] : contents.pointers) {
      const auto damages = [&, &whole = span](const Span& write) {
        const bool covers = write.starts.isExact() && write.bytes < farBytes &&
                            write.starts.low <= whole.starts.low && whole.end() <= write.end() &&
                            whole.bytes == lowered_->target.pointerBits / 8;
        return write.overlaps(whole) && !covers;
      };
      if (std::ranges::none_of(contents.ragged, damages))
        continue;
      for (auto& [object, offsets] : targets.objects)
        if (const Offsets any{-farBytes, farBytes, 1}; offsets != any) {
          offsets = any;
          hasGrown_ = true;
        }
    }
}

/// The bytes of a pointer may be put together again anywhere.
void PointsTo::leakPointersAt(const Targets& places, std::int64_t bytes) {
  for (const auto& [object, offsets] : places.objects)
    for (const auto& [span, targets] : contents_[object].pointers)
      if (span.overlaps({offsets, bytes}))
        leak({targets.objects});
}

void PointsTo::leak(const Targets& targets) { leaked_.merge(objectsIn(targets)); }

} // namespace invgen::frontend
