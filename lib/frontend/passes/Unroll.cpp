// Copying rounds of a loop in front of it keeps every run, however many are copied. So following
// the constants only says where that pays; `propagateConstants` then finds the loop itself dead.

#include "frontend/passes/Loops.h"
#include "frontend/passes/Passes.h"

#include <algorithm>
#include <ranges>

namespace invgen::frontend {

namespace {

/// For one loop, for all that one nest of loops adds, and for the program.
constexpr unsigned mostTrips = 64;
constexpr std::size_t mostNestSize = 40'000;
/// A filter's taps or matrix may have this many times more: no invariant says as much as the sum.
constexpr unsigned allowanceForTaps = 4;
constexpr std::size_t mostCopiedLoops = 8;
constexpr std::size_t mostPeeledSize = 6000;
constexpr std::size_t mostUnrolledSize = 200'000;

/// What executing a loop on its constants has shown.
struct Trip {
  /// How often it comes to its head.
  unsigned visits = 0;
  bool fixesAddress = false;
  std::size_t size = 0;
  std::size_t loopsLeft = 0;
};

class Unroller {
public:
  Unroller(Lowered& lowered, const SampleBuffers& samples)
      : lowered_(&lowered), program_(&lowered.program), flow_(lowered.program), samples_(&samples) {
    if (!samples.empty())
      pointsTo_.emplace(lowered);
  }

  /// Inner loops go first. One around them waits for the next call.
  bool run() {
    for (const Loop& loop : loops_)
      for (const BlockId id : loop.body)
        for (const Statement& statement : statementsOf(program_->blocks[id]))
          forEachAddress(statement, [&](const Expr& address, bool) {
            if (!isFixed(address) && !isSample(address))
              moving_.insert(&loop);
          });
    if (moving_.empty())
      return false;
    const ConstantFlow::Solution whole = flow_.solve(0, {}, nullptr);
    std::size_t size = 0;
    for (const Block& block : program_->blocks)
      size += sizeOf(*program_, block);
    std::vector<std::pair<const Loop*, unsigned>> chosen;
    for (const Loop& loop : loops_) {
      const auto isInside = [&](const auto& other) {
        return loop.body.contains(other.first->head);
      };
      if (std::ranges::any_of(chosen, isInside))
        continue;
      const std::optional<Trip> trip = follow(loop, whole);
      if (trip && trip->fixesAddress && size + trip->size <= mostUnrolledSize) {
        size += trip->size;
        chosen.emplace_back(&loop, trip->visits);
      }
    }
    for (const auto& [loop, visits] : chosen)
      peel(*loop, visits);
    return !chosen.empty();
  }

  /// The innermost loop first. False if none is left.
  bool peelFirstRound(std::set<std::uint32_t>& peeled) {
    for (const Loop& loop : loops_) {
      const std::uint32_t origin = program_->blocks[loop.head].loop->origin;
      if (loop.size <= mostPeeledSize && !peeled.contains(origin) &&
          setsItselfUp(*program_, flow_, loops_, loop)) {
        peeled.insert(origin);
        peel(loop, 1);
        return true;
      }
    }
    return false;
  }

private:
  [[nodiscard]] bool isSample(const Expr& address) const {
    return pointsTo_ && holdsSamples(*samples_, pointsTo_->of(address));
  }

  /// There it is no use to know a column and not the row.
  [[nodiscard]] bool isInLargeObject(const Expr& address) const {
    constexpr std::int64_t largeBytes = 8192;
    return !lowered_->entry->symbol.unit->options.isVersion1 &&
           anyNode(address, [&](const ExprNode& node) {
             return node.op == Op::Address && program_->objects[node.id].size > largeBytes;
           });
  }

  /// Whether a loop is inside one that multiplies what it reads at a moving address.
  [[nodiscard]] bool isInFilter(const Loop& inner) const {
    const auto isTap = [](const ExprNode& node) {
      return node.op == Op::Read && !isFixed(node.operands[0]);
    };
    const auto isProduct = [&](const ExprNode& node) {
      return node.op == Op::Multiply &&
             std::ranges::all_of(node.operands,
                                 [&](const Expr& factor) { return !isConstant(factor); }) &&
             (anyNode(node.operands[0], isTap) || anyNode(node.operands[1], isTap));
    };
    const auto [entry, isNew] = inFilter_.try_emplace(&inner);
    if (isNew && !lowered_->entry->symbol.unit->options.isVersion1)
      for (const Loop& outer : loops_)
        for (const BlockId id : outer.body)
          if (&outer != &inner && outer.body.contains(inner.head))
            forEachNodeIn(program_->blocks[id], [&, &found = entry->second](const ExprNode& node) {
              found |= isProduct(node);
            });
    return entry->second;
  }

  [[nodiscard]] bool fixesAddress(const ConstantFlow::Solution& round) const {
    bool fixes = false;
    for (auto [id, constants] : round.atStart)
      for (const Statement& statement : statementsOf(program_->blocks[id])) {
        forEachAddress(statement, [&, &known = constants](const Expr& address, bool) {
          const auto isKnown = [&](const ExprNode& node) {
            return node.op == Op::Variable && known.of(node.id);
          };
          const auto isOpen = [&](const ExprNode& node) {
            return node.op == Op::Variable && !isKnown(node);
          };
          fixes = fixes || (anyNode(address, isKnown) && !isSample(address) &&
                            !(isInLargeObject(address) && anyNode(address, isOpen)));
        });
        flow_.execute(statement, constants);
      }
    return fixes;
  }

  /// Nothing unless the constants end the loop within the limits.
  [[nodiscard]] std::optional<Trip> follow(const Loop& loop,
                                           const ConstantFlow::Solution& around) const {
    const unsigned allowance = isInFilter(loop) ? allowanceForTaps : 1;
    Trip trip;
    for (std::optional<Constants> state = constantsEntering(*program_, flow_, loop, around);
         state;) {
      trip.size += loop.size;
      if (!moving_.contains(&loop) || trip.visits++ > allowance * mostTrips ||
          trip.size > allowance * mostNestSize)
        return std::nullopt;
      const ConstantFlow::Solution round = flow_.solve(loop.head, *state, &loop.body);
      if (round.again && !state->meet(*round.again) && !Constants(*round.again).meet(*state))
        return std::nullopt;
      trip.fixesAddress = trip.fixesAddress || fixesAddress(round);
      for (const Loop* child : loop.children) {
        if (!round.atStart.contains(child->head))
          continue;
        const std::optional<Trip> inner = follow(*child, round);
        const bool isUnrolled = inner && inner->fixesAddress;
        trip.fixesAddress |= isUnrolled;
        trip.size += isUnrolled ? inner->size : 0;
        trip.loopsLeft += isUnrolled ? inner->loopsLeft : child->loops;
      }
      if (trip.loopsLeft > (samples_->empty() ? mostCopiedLoops : 2 * mostCopiedLoops))
        return std::nullopt;
      state = round.again;
    }
    return trip;
  }

  /// The head becomes a way into the first copy, so that no edge from outside has to change.
  void peel(const Loop& loop, unsigned copies) {
    std::vector<Block>& blocks = program_->blocks;
    BlockId next = copy(loop, std::nullopt);
    for (unsigned round = 0; round < copies; ++round) {
      next = copy(loop, next);
      blocks[next].loop.reset();
    }
    blocks[loop.head] = {.terminator = Jump{next}};
  }

  /// Gives the head of a copy whose rounds end at `next`, or else at that head.
  BlockId copy(const Loop& loop, std::optional<BlockId> next) {
    std::vector<Block>& blocks = program_->blocks;
    std::map<BlockId, BlockId> copies;
    std::map<ObjectId, ObjectId> allocations;
    for (const BlockId id : loop.body) {
      copies[id] = blocks.size();
      blocks.push_back(Block(blocks[id]));
      for (Statement& statement : blocks.back().statements)
        makeOwn(statement, allocations);
    }
    Rewriter renamed(*program_, [&](const ExprNode& node, const std::vector<Expr>&) -> Expr {
      if (node.op != Op::Newest || !allocations.contains(node.id))
        return nullptr;
      return makeExpr({.op = Op::Newest, .type = node.type, .id = allocations.at(node.id)});
    });
    for (const auto& [id, own] : copies) {
      if (!allocations.empty())
        renamed.apply(blocks[own]);
      forEachTarget(blocks[own], [&](BlockId& target) {
        if (loop.body.contains(target))
          target = target == loop.head && next ? *next : copies.at(target);
      });
    }
    return copies.at(loop.head);
  }

  /// Each Havoc has an input of its own, and each allocation gets an object of its own.
  void makeOwn(Statement& statement, std::map<ObjectId, ObjectId>& allocations) {
    if (auto* havoc = std::get_if<Havoc>(&statement)) {
      program_->inputs.push_back(Input(program_->inputs[havoc->input]));
      havoc->input = program_->inputs.size() - 1;
    }
    auto* effect = std::get_if<Effect>(&statement);
    if (effect == nullptr || effect->kind != Effect::Kind::Create ||
        program_->objects[effect->object].kind != Object::Kind::Allocations ||
        forgotten_.contains(effect->object))
      return;
    program_->objects.push_back(Object(program_->objects[effect->object]));
    lowered_->objects.push_back(ObjectOrigin(lowered_->objects[effect->object]));
    const ObjectId own = program_->objects.size() - 1;
    allocations[std::exchange(effect->object, own)] = own;
  }

  /// A Forget or a Destroy names its object, and so would miss the copies.
  static Objects forgottenIn(const Program& program) {
    Objects objects;
    for (const Block& block : program.blocks)
      forEachEffect(block, [&](const Effect& effect) {
        if (effect.kind == Effect::Kind::Forget || effect.kind == Effect::Kind::Destroy)
          objects.insert(effect.object);
      });
    return objects;
  }

  Lowered* lowered_;
  Program* program_;
  ConstantFlow flow_;
  Objects forgotten_ = forgottenIn(*program_);
  const SampleBuffers* samples_;
  std::optional<PointsTo> pointsTo_;
  std::deque<Loop> loops_ = findLoops(*program_, flow_);
  /// Those with an access whose address unrolling might fix.
  std::set<const Loop*> moving_;
  mutable std::map<const Loop*, bool> inFilter_;
};

} // namespace

bool peelFirstRounds(Lowered& lowered, std::set<std::uint32_t>& peeled) {
  const SampleBuffers none;
  return Unroller(lowered, none).peelFirstRound(peeled);
}

bool unrollLoops(Lowered& lowered, const SampleBuffers& samples) {
  return Unroller(lowered, samples).run();
}

} // namespace invgen::frontend
