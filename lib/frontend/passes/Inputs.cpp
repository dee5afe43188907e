#include "frontend/Limits.h"
#include "frontend/passes/Names.h"
#include "frontend/passes/Passes.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// The most leaves that get inputs for one read. Uninitialised ones are seldom really read.
constexpr std::size_t mostInputs = 256;
constexpr std::size_t mostUninitialised = 32;
constexpr std::int64_t pointeeElements = 32;

/// For the start of each block, the objects that may have been exposed, as far as they still live.
class Knowledge {
public:
  Knowledge(const Program& program, const PointsTo& pointsTo)
      : program_(&program), pointsTo_(&pointsTo), atStart_(program.blocks.size()) {
    const std::vector<BlockId> order = reversePostorder(program);
    for (bool grew = true; std::exchange(grew, false);)
      for (const BlockId id : order) {
        Objects known = atStart_[id];
        forEachEffect(program.blocks[id], [&](const Effect& effect) { update(known, effect); });
        for (const BlockId next : successors(program.blocks[id])) {
          const std::size_t before = atStart_[next].size();
          atStart_[next].insert(known.begin(), known.end());
          grew |= atStart_[next].size() != before;
        }
      }
  }

  [[nodiscard]] const Objects& atStart(BlockId block) const { return atStart_[block]; }

  void update(Objects& known, const Effect& effect) const {
    if (effect.kind == Effect::Kind::Expose)
      known.merge(objectsIn(pointsTo_->of(effect.address)));
    const bool endsLife = effect.kind == Effect::Kind::Destroy && known.contains(effect.object);
    if (endsLife) {
      known = pointsTo_->closure(std::move(known));
      known.erase(effect.object);
    }
  }

  /// What an Outside or a Library may change.
  [[nodiscard]] Objects changedBy(const Effect& effect, Objects known) const {
    known.insert(pointsTo_->leaked().begin(), pointsTo_->leaked().end());
    if (effect.kind == Effect::Kind::Outside)
      known.insert(outsideMemory);
    known = pointsTo_->closure(std::move(known));
    std::erase_if(known, [&](ObjectId object) {
      return object == outsideMemory || program_->objects[object].isReadOnly;
    });
    return known;
  }

private:
  const Program* program_;
  const PointsTo* pointsTo_;
  std::vector<Objects> atStart_;
};

class InputSpeller {
public:
  InputSpeller(Lowered& lowered, const PointsTo& pointsTo)
      : lowered_(&lowered), program_(&lowered.program), pointsTo_(&pointsTo) {}

  void run() {
    const std::vector<BlockId> order = reversePostorder(*program_);
    for (const BlockId id : order)
      noteReads(program_->blocks[id]);
    const Knowledge knowledge(*program_, *pointsTo_);
    for (const BlockId id : order) {
      Objects known = knowledge.atStart(id);
      replaceStatements(
          program_->blocks[id], [&](Statement statement, std::vector<Statement>& out) {
            out.push_back(statement);
            const auto* effect = std::get_if<Effect>(&statement);
            if (effect == nullptr)
              return;
            knowledge.update(known, *effect);
            if (effect->kind == Effect::Kind::Outside || effect->kind == Effect::Kind::Library)
              change(knowledge.changedBy(*effect, known), *effect->input, out);
            else if (effect->input)
              open(*effect, out);
          });
    }
  }

private:
  void noteReads(const Block& block) {
    const auto note = [&](const Targets& places, std::int64_t bytes) {
      for (const auto& [object, offsets] : places.objects)
        reads_[object].insert({offsets, bytes});
    };
    forEachNodeIn(block, [&](const ExprNode& node) {
      if (node.op == Op::Read)
        note(pointsTo_->of(node.operands[0], *node.access), node.access->bytes);
    });
    forEachEffect(block, [&](const Effect& effect) {
      if (effect.kind == Effect::Kind::Copy)
        note(pointsTo_->of(effect.value), pointsTo_->writtenBy(effect).second);
    });
  }

  /// A parameter may point into any of some objects.
  [[nodiscard]] Objects withPointees(const Objects& objects) const {
    Objects all = objects;
    for (const ObjectId object : objects)
      for (const ObjectId other : pointsTo_->overlapping(object))
        if (program_->objects[other].kind == Object::Kind::Pointee)
          all.insert(other);
    return all;
  }

  void change(const Objects& objects, InputId input, std::vector<Statement>& out) {
    for (const ObjectId object : withPointees(objects)) {
      if (!reads_.contains(object) && pointsTo_->overlapping(object).empty())
        continue;
      if (++added_ > limits::programSize)
        throw InputError("with all that outside code may write, '" + program_->entryPoint +
                             "' is larger than the limit of " +
                             std::to_string(limits::programSize) + " statements",
                         program_->inputs[input].place);
      out.emplace_back(Effect{.kind = Effect::Kind::Forget, .object = object, .input = input});
      spell(object, Span::all(), input, Effect::Kind::Offer, out);
    }
  }

  void open(const Effect& effect, std::vector<Statement>& out) {
    if (effect.kind == Effect::Kind::Create) {
      const bool mayBeInvalid = program_->objects[effect.object].kind == Object::Kind::Pointee;
      spell(effect.object, Span::all(), *effect.input,
            mayBeInvalid ? Effect::Kind::Offer : Effect::Kind::Write, out);
    } else if (effect.kind == Effect::Kind::Forget) {
      for (const ObjectId object : withPointees({effect.object}))
        out.emplace_back(Effect{.kind = effect.kind, .object = object, .input = effect.input});
    } else if (effect.kind == Effect::Kind::Set && isConstant(effect.size)) {
      if (const auto [places, bytes] = pointsTo_->writtenBy(effect); places.isExact())
        spell(places.objects.begin()->first, {places.objects.begin()->second, bytes}, *effect.input,
              Effect::Kind::Write, out);
    }
  }

  /// The numbers that the program reads, by their first bit. No two overlap.
  const std::map<std::int64_t, Leaf>& readLeaves(ObjectId object, std::size_t limit) {
    const auto [entry, isNew] = leaves_.try_emplace({object, limit});
    std::map<std::int64_t, Leaf>& found = entry->second;
    if (!isNew || !reads_.contains(object))
      return found;
    const auto bitOf = [](const Leaf& leaf) { return (8 * leaf.offset) + leaf.type->bitOffset; };
    for (const Span& span : reads_.at(object))
      for (const Leaf& leaf :
           leavesIn(*lowered_, object, firstElements(*lowered_, object, span, pointeeElements),
                    limit)
               .value_or(std::vector<Leaf>()))
        if (leaf.type->isNumber() && !leaf.type->isVolatile)
          found.try_emplace(bitOf(leaf), leaf);
    std::int64_t end = INT64_MIN;
    std::erase_if(found, [&](const auto& one) {
      const CType& type = *one.second.type;
      if (one.first < end)
        return true;
      end = one.first + (type.bitWidth > 0 ? type.bitWidth : 8 * bytesOf(type));
      return false;
    });
    return found;
  }

  void spell(ObjectId object, const Span& span, InputId pattern, Effect::Kind kind,
             std::vector<Statement>& out) {
    Input input = program_->inputs[pattern];
    InputOrigin origin = lowered_->inputs[pattern];
    const bool isResult = origin.kind == InputOrigin::Kind::Result;
    const bool isWrite = origin.kind == InputOrigin::Kind::Write;
    if (input.kind == Input::Kind::Approximation || added_ > limits::programSize / 4 ||
        !(lowered_->objects[object].isNamed() || isResult))
      return;
    const std::string call = input.name;
    const auto& leaves = readLeaves(
        object, input.kind == Input::Kind::Uninitialised ? mostUninitialised : mostInputs);
    for (const auto& [bit, leaf] : leaves) {
      const CType& type = *leaf.type;
      if (leaf.offset < span.starts.low || leaf.offset + bytesOf(type) > span.end() ||
          (isWrite && type.bitWidth > 0))
        continue;
      input.type = type.scalar;
      input.name =
          isResult ? call + leaf.spelling : nameOf(*lowered_, object, leaf, leaves.size() > 1);
      input.literal = program_->inputs.size();
      input.isOptional = !isResult && !isWrite;
      origin.cell = {isResult ? nullptr : lowered_->objects[object].declaration, leaf.spelling,
                     &type};
      program_->inputs.push_back(input);
      lowered_->inputs.push_back(origin);
      Access access = accessTo(type, leaf.members);
      access.isGhost = true;
      const Expr value = addTemporary(*program_, type.scalar);
      out.emplace_back(Havoc{value->id, *input.literal});
      out.emplace_back(Effect{.kind = kind,
                              .address = addressOf(object, leaf.offset),
                              .value = narrowed(value, type.bitWidth),
                              .access = std::make_shared<const Access>(access)});
      ++added_;
    }
  }

  Lowered* lowered_;
  Program* program_;
  const PointsTo* pointsTo_;
  std::map<ObjectId, std::set<Span>> reads_;
  std::map<std::pair<ObjectId, std::size_t>, std::map<std::int64_t, Leaf>> leaves_;
  std::size_t added_ = 0;
};

} // namespace

void spellOutInputs(Lowered& lowered, const PointsTo& pointsTo) {
  InputSpeller(lowered, pointsTo).run();
}

} // namespace invgen::frontend
