// An `assigns` holds if no write strays from what it lists, which is the easy thing to prove. A
// write that does stray breaks it only if it changes a value, which is what a run must show.
//
// A range that moves with a loop, such as `a[0 .. i - 1]`, must hold all that was written so far.
// So it may only grow, and a write outside it is judged by where it lies at the end of the round.

#include "frontend/passes/Names.h"
#include "frontend/passes/Passes.h"

namespace invgen::frontend {

namespace {

/// The most leaves that are compared for one write, and how many elements of a Pointee.
constexpr std::size_t mostWatchedLeaves = 256;
constexpr std::int64_t watchedElements = 8;

/// Whether no byte of a span is padding.
bool isCovered(const Span& span, const std::vector<Leaf>& leaves) {
  std::set<std::int64_t> bytes;
  for (const Leaf& leaf : leaves)
    for (std::int64_t i = 0; i < bytesOf(*leaf.type); ++i)
      bytes.insert(leaf.offset + i);
  for (std::int64_t i = 0; i < span.starts.count(); ++i)
    for (std::int64_t byte = 0; byte < span.bytes; ++byte)
      if (!bytes.contains(span.starts.low + (i * span.starts.stride) + byte))
        return false;
  return true;
}

class AssignsChecker {
public:
  AssignsChecker(Lowered& lowered, const PointsTo& pointsTo, const AssignsCheck& check)
      : lowered_(&lowered), program_(&lowered.program), pointsTo_(&pointsTo), check_(&check),
        origin_(&lowered.properties[check.property]), younger_(createdIn(*program_, check.blocks)),
        hasStrayed_(addTemporary(*program_, Type::boolean(), "unlisted_write")) {
    // The parameters of a function are its own.
    for (ObjectId id = 0; origin_->site == nullptr && id < lowered.objects.size(); ++id)
      if (const Declaration* variable = lowered.objects[id].declaration;
          variable != nullptr && !variable->isStatic() &&
          program_->objects[id].kind != Object::Kind::Pointee)
        younger_.insert(id);
  }

  void run() {
    for (BlockId id = check_->blocks.first; id < check_->blocks.end; ++id)
      replaceStatements(
          program_->blocks[id], [&](Statement statement, std::vector<Statement>& out) {
            const auto* effect = std::get_if<Effect>(&statement);
            Expr strays = effect != nullptr ? watch(*effect) : truth(false);
            if (!isFalse(strays) && writesBytes(*effect) && !check_->afterRound.empty())
              strays = defer(*effect, strays, out);
            if (!isFalse(strays))
              out.emplace_back(Assign{hasStrayed_->id, either(hasStrayed_, strays)});
            out.push_back(std::move(statement));
          });
    start_.emplace_back(Assign{hasStrayed_->id, truth(false)});
    program_->blocks[check_->blocks.first].statements = std::move(start_);
    std::vector<Statement>& end = program_->blocks[check_->last].statements;
    if (!check_->afterRound.empty()) {
      program_->blocks[check_->round].statements = std::move(roundStart_);
      end.emplace_back(
          Assign{hasStrayed_->id, either(hasStrayed_, either(straysLate_, shrinks()))});
    }
    const Expr doubt =
        approximateIn(*program_, end, Type::boolean(), "whether a write changes what is not listed",
                      program_->properties[check_->property].place);
    // No counterexample may rest on a change that a replay cannot see, or that may be listed.
    const Expr isKept = both(check_->isPartial ? either(keepsNamed_, doubt) : keepsNamed_,
                             isComplete_ ? either(keepsUnnamed_, doubt) : doubt);
    end.emplace_back(Assert{implies(both(check_->guard, hasStrayed_), isKept), check_->property});
  }

private:
  [[nodiscard]] Expr liesIn(const std::vector<ByteRange>& ranges, const Expr& address,
                            const Expr& size) const {
    Expr isInside = compareWithZero(Op::LessEqual, size);
    for (const auto& [begin, end] : ranges)
      isInside = either(isInside, both(precedes(*program_, begin, address),
                                       precedes(*program_, advance(address, size, 1), end)));
    return isInside;
  }

  [[nodiscard]] Expr shrinks() const {
    Expr grows = truth(true);
    for (std::size_t i = 0; i < check_->afterRound.size(); ++i) {
      const auto& [begin, end] = check_->beforeRound[i];
      const ByteRange& after = check_->afterRound[i];
      grows = both(grows, either(precedes(*program_, end, begin),
                                 both(precedes(*program_, after.begin, begin),
                                      precedes(*program_, end, after.end))));
    }
    return negation(grows);
  }

  /// Keeps a write that `strays` from the fixed ranges for the end of the round. The result tells
  /// whether one from the same statement was waiting, which then counts as having strayed.
  Expr defer(const Effect& effect, const Expr& strays, std::vector<Statement>& out) {
    const auto hold = [&](const Expr& part) {
      if (isFixed(part))
        return part;
      Expr copy = holdIn(*program_, out, part);
      roundStart_.emplace_back(Assign{copy->id, indeterminate(part->type, "")});
      return copy;
    };
    const Expr isWaiting = addTemporary(*program_, Type::boolean(), "waiting_write");
    roundStart_.emplace_back(Assign{isWaiting->id, truth(false)});
    Expr wasWaiting = holdIn(*program_, out, isWaiting);
    const Expr address = withPartsHeld(pointsTo_->ifValid(effect.address), hold);
    const Expr size = hold(effect.size ? effect.size : addressExpr(effect.access->bytes));
    out.emplace_back(
        Assign{isWaiting->id, both(strays, negation(liesIn(check_->beforeRound, address, size)))});
    straysLate_ =
        either(straysLate_, both(isWaiting, negation(liesIn(check_->afterRound, address, size))));
    return wasWaiting;
  }

  /// When an effect writes something older that is not listed.
  Expr watch(const Effect& effect) {
    isComplete_ &= !changesUnseen(effect);
    if (!writesBytes(effect))
      return truth(changesUnseen(effect));
    const auto [places, bytes] = pointsTo_->writtenBy(effect);
    Expr isAllowed =
        liesIn(check_->listed, effect.address, effect.size ? effect.size : addressExpr(bytes));
    bool mayBeOlder = places.isOutside || places.isDevice || places.isEmpty();
    isComplete_ &= !mayBeOlder;
    for (const auto& [object, offsets] : places.objects) {
      mayBeOlder |= !younger_.contains(object);
      if (!younger_.contains(object))
        watch(object, {offsets, bytes});
      else if (program_->objects[object].kind != Object::Kind::Allocations)
        isAllowed = either(isAllowed, liesWithin(addressOf(object), effect.address, 0, farBytes));
    }
    return mayBeOlder ? negation(isAllowed) : truth(false);
  }

  void watch(ObjectId object, const Span& span) {
    const Span first = firstElements(*lowered_, object, span, watchedElements);
    const auto leaves = leavesIn(*lowered_, object, first, mostWatchedLeaves);
    isComplete_ &= leaves && first == span && isCovered(span, *leaves);
    for (const Leaf& leaf : leaves.value_or(std::vector<Leaf>())) {
      isComplete_ &= leaf.type->isScalar();
      if (leaf.type->isScalar() && watched_.emplace(object, leaf.spelling).second)
        watch(object, leaf);
    }
  }

  void watch(ObjectId object, const Leaf& leaf) {
    Access access = accessTo(*leaf.type, leaf.members);
    access.isGhost = true;
    const Expr address = addressOf(object, leaf.offset);
    const Expr isListed = either(liesIn(check_->listed, address, addressExpr(access.bytes)),
                                 liesIn(check_->afterRound, address, addressExpr(access.bytes)));
    if (isTrue(isListed))
      return;
    const Expr now = readExpr(address, leaf.type->scalar, std::make_shared<const Access>(access));
    const Declaration* variable = lowered_->objects[object].declaration;
    // No clause can name a static local, and no replay a bit-field's address.
    const bool isNamed = lowered_->objects[object].isNamed() && leaf.type->bitWidth == 0 &&
                         variable->storage != Declaration::Storage::StaticLocal;
    Expr& keeps = isNamed ? keepsNamed_ : keepsUnnamed_;
    keeps = both(keeps, either(isListed, isUnchanged(now, holdIn(*program_, start_, now))));
    if (isNamed)
      origin_->unlisted.insert({variable, leaf.spelling, leaf.type});
  }

  Lowered* lowered_;
  Program* program_;
  const PointsTo* pointsTo_;
  const AssignsCheck* check_;
  PropertyOrigin* origin_;
  Objects younger_;
  Expr hasStrayed_;
  std::vector<Statement> start_;
  std::vector<Statement> roundStart_;
  Expr straysLate_ = truth(false);
  std::set<std::pair<ObjectId, std::string>> watched_;
  Expr keepsNamed_ = truth(true);
  Expr keepsUnnamed_ = truth(true);
  /// Every byte that a write may change is watched.
  bool isComplete_ = true;
};

} // namespace

void checkAssigns(Lowered& lowered, const PointsTo& pointsTo) {
  for (const AssignsCheck& check : lowered.assignsChecks)
    AssignsChecker(lowered, pointsTo, check).run();
  lowered.inputs.resize(lowered.program.inputs.size());
}

} // namespace invgen::frontend
