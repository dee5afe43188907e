#include "frontend/passes/Passes.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// Something that an operand does and that another may notice.
struct Touch {
  enum class Kind : std::uint8_t {
    Read,
    Write,
    Scramble, ///< It writes arbitrary values, which another that does the same cannot notice.
    Ends,     ///< It may end the run without failing, or never finish.
    Checks,
    Needs, ///< It checks that the object lives.
    Frees,
  };
  Kind kind = Kind::Read;
  Span span = Span::all();
  /// Set if the bytes are those of another object, which this one only may overlap.
  std::optional<std::string> foreignPath;
  std::string path;
  /// The touches of one call share it, as nothing can come between them.
  std::size_t event = 0;
  bool isInCall = false;
};

/// What one operand does, by object. The flow of control counts as `outsideMemory`.
class Touches {
public:
  Touches(const Lowered& lowered, const PointsTo& pointsTo, const Unsequenced::Operand& operand,
          const std::vector<bool>& isReached)
      : start(operand.blocks.first), comesFirst(operand.comesFirst), program_(&lowered.program),
        pointsTo_(&pointsTo), events_(operand.calls.size()) {
    for (BlockId id = operand.blocks.first; id < operand.blocks.end; ++id) {
      const auto call = std::ranges::find_if(
          operand.calls, [&](const BlockRange& one) { return one.contains(id); });
      call_ =
          call != operand.calls.end() ? std::optional(call - operand.calls.begin()) : std::nullopt;
      if (isReached[id])
        add(program_->blocks[id]);
    }
  }

  std::map<ObjectId, std::vector<Touch>> byObject;
  BlockId start;
  bool comesFirst;

private:
  void add(const Block& block) {
    if (block.loop || std::holds_alternative<Stop>(block.terminator))
      add(outsideMemory, {Touch::Kind::Ends});
    forEachNodeIn(block, [&](const ExprNode& node) {
      if (node.op == Op::Read)
        add(Touch::Kind::Read, pointsTo_->of(node.operands[0], *node.access), node.access->bytes,
            node.access->path);
      // The check of a volatile read, or of one that the library makes, has no Read after it.
      if (node.op == Op::Valid)
        for (const ObjectId object : objectsIn(pointsTo_->of(node.operands[0])))
          if (object != outsideMemory)
            add(object, {Touch::Kind::Needs});
    });
    forEachEffect(block, [&](const Effect& effect) { add(effect); });
    for (const Statement& statement : block.statements) {
      if (std::holds_alternative<Assert>(statement))
        add(outsideMemory, {Touch::Kind::Checks});
      if (std::holds_alternative<Assume>(statement))
        add(outsideMemory, {Touch::Kind::Ends});
    }
  }

  void add(const Effect& effect) {
    if (writesBytes(effect)) {
      const auto [places, bytes] = pointsTo_->writtenBy(effect);
      add(Touch::Kind::Write, places, bytes, effect.access ? effect.access->path : "");
      if (effect.kind == Effect::Kind::Copy)
        add(Touch::Kind::Read, pointsTo_->of(effect.value), bytes, "");
    }
    if (effect.kind == Effect::Kind::Free && program_->checksMemory)
      addFree(pointsTo_->of(effect.address));
    if (effect.kind == Effect::Kind::Forget)
      add(Touch::Kind::Scramble, {{{effect.object, {}}}}, farBytes, "");
    if (effect.kind == Effect::Kind::Outside || effect.kind == Effect::Kind::Library)
      addExposed(Touch::Kind::Scramble,
                 effect.kind == Effect::Kind::Outside ? pointsTo_->exposed() : pointsTo_->given());
  }

  void add(Touch::Kind kind, const Targets& places, std::int64_t bytes, const std::string& path) {
    for (const auto& [object, offsets] : places.objects) {
      add(object, {.kind = kind, .span = {offsets, bytes}, .path = path});
      for (const ObjectId other : pointsTo_->overlapping(object))
        if (kind != Touch::Kind::Read)
          add(other, {.kind = kind, .foreignPath = path});
    }
    if (places.isOutside && kind == Touch::Kind::Write)
      addExposed(kind, pointsTo_->exposed());
  }

  void addFree(const Targets& targets) {
    Objects objects = objectsIn(targets);
    if (targets.isOutside)
      objects.insert(pointsTo_->exposed().begin(), pointsTo_->exposed().end());
    for (const ObjectId object : objects)
      if (object != outsideMemory)
        add(object, {Touch::Kind::Frees});
  }

  void addExposed(Touch::Kind kind, const Objects& objects) {
    for (const ObjectId object : objects)
      if (object != outsideMemory && !program_->objects[object].isReadOnly)
        add(kind, {{{object, Offsets::just(-farBytes)}}}, 2 * farBytes, "");
  }

  void add(ObjectId object, Touch touch) {
    touch.event = call_ ? *call_ : events_++;
    touch.isInCall = call_.has_value();
    byObject[object].push_back(std::move(touch));
  }

  const Program* program_;
  const PointsTo* pointsTo_;
  std::size_t events_;
  std::optional<std::size_t> call_;
};

bool notice(const PointsTo& pointsTo, const Touch& a, const Touch& b) {
  if (a.kind == b.kind && a.kind != Touch::Kind::Write)
    return false;
  if (a.kind >= Touch::Kind::Needs || b.kind >= Touch::Kind::Needs)
    return a.kind >= Touch::Kind::Needs && b.kind >= Touch::Kind::Needs;
  if (a.foreignPath && b.foreignPath)
    return false;
  if (a.foreignPath || b.foreignPath)
    return pointsTo.typesMayMeet(a.foreignPath.value_or(a.path), b.foreignPath.value_or(b.path));
  return a.span.overlaps(b.span);
}

/// Whether one is a check that is made before the other can end the run, in an operand that
/// lowering always puts ahead of those with effects.
bool isCheckedFirst(const Touches& ofOne, const Touch& one, const Touches& ofOther,
                    const Touch& other) {
  const auto precedes = [](const Touches& first, const Touch& check, const Touches& second) {
    return check.kind == Touch::Kind::Checks && first.comesFirst && first.start < second.start;
  };
  return precedes(ofOne, one, ofOther) || precedes(ofOther, other, ofOne);
}

struct Noticed {
  /// For each operand that another notices, its events on memory that it does.
  std::map<std::size_t, std::set<std::size_t>> events;
  bool isOnControlAlone = true;
};

/// A check that fails in some interleaving also fails if its operand comes first. Two accesses of
/// which neither is in a call do not count: if they meet, C leaves the whole expression undefined.
void addNoticed(const PointsTo& pointsTo, std::size_t index, const Touches& touches,
                const Touches& others, Noticed& noticed) {
  for (const auto& [object, own] : touches.byObject) {
    const auto theirs = others.byObject.find(object);
    if (theirs == others.byObject.end())
      continue;
    for (const Touch& touch : own)
      for (const Touch& other : theirs->second)
        if (notice(pointsTo, touch, other) && !isCheckedFirst(touches, touch, others, other)) {
          std::set<std::size_t>& events = noticed.events[index];
          noticed.isOnControlAlone &= object == outsideMemory;
          if (object != outsideMemory && (touch.isInCall || other.isInCall))
            events.insert(touch.event);
        }
  }
}

Noticed noticedAmong(const PointsTo& pointsTo, const std::map<std::size_t, Touches>& all) {
  Noticed noticed;
  for (const auto& [index, touches] : all)
    for (const auto& [otherIndex, others] : all)
      if (index != otherIndex)
        addNoticed(pointsTo, index, touches, others, noticed);
  return noticed;
}

} // namespace

bool confirmOrder(const Lowered& lowered, const PointsTo& pointsTo, Guidance& guidance) {
  std::vector<bool> isReached(lowered.program.blocks.size());
  for (const BlockId id : reversePostorder(lowered.program))
    isReached[id] = true;
  bool isConfirmed = true;
  for (const Unsequenced& group : lowered.unsequenced) {
    std::map<std::size_t, Touches> all;
    for (const Unsequenced::Operand& operand : group.operands)
      all.try_emplace(operand.index, lowered, pointsTo, operand, isReached);
    const Noticed noticed = noticedAmong(pointsTo, all);
    for (const auto& [index, events] : noticed.events) {
      Guidance::Conflict& conflict = guidance.conflicts[group.site];
      if (!noticed.isOnControlAlone)
        isConfirmed &= !std::exchange(conflict.isOnControlAlone, false);
      isConfirmed &= !conflict.operands.insert(index).second;
      if (events.size() > 1)
        isConfirmed &= std::exchange(conflict.interleaves, true);
    }
  }
  return isConfirmed;
}

} // namespace invgen::frontend
