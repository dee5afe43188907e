// Copying rounds of a loop in front of it keeps every run, however many are copied. So following
// the constants only says where that pays; `propagateConstants` then finds the loop itself dead.

#include "frontend/passes/ConstantFlow.h"
#include "frontend/passes/Passes.h"

#include <algorithm>
#include <ranges>

namespace invgen::frontend {

namespace {

/// For one loop, for all that one nest of loops adds, and for the program.
constexpr unsigned mostTrips = 64;
constexpr std::size_t mostNestSize = 40'000;
constexpr std::size_t mostCopiedLoops = 8;
constexpr std::size_t mostUnrolledSize = 200'000;

struct Loop {
  BlockId head = 0;
  std::set<BlockId> body;
  /// The blocks outside it that lead to its head.
  std::vector<BlockId> entrances;
  std::size_t size = 0;
  bool hasMovingAccess = false;
  /// Those directly inside it.
  std::vector<const Loop*> children;
  /// It, and all that are inside it.
  std::size_t loops = 1;
};

/// What executing a loop on its constants has shown.
struct Trip {
  /// How often it comes to its head.
  unsigned visits = 0;
  bool fixesAddress = false;
  std::size_t size = 0;
  std::size_t loopsLeft = 0;
};

/// Visits the address of each access.
void forEachAddress(const Statement& statement, const std::function<void(const Expr&)>& visit) {
  for (const Expr& expr : expressionsOf(statement))
    forEachNode(expr, [&](const ExprNode& node) {
      if (node.op == Op::Read)
        visit(node.operands[0]);
    });
  if (const auto* effect = std::get_if<Effect>(&statement);
      effect != nullptr && writesBytes(*effect)) {
    visit(effect->address);
    if (effect->kind == Effect::Kind::Copy)
      visit(effect->value);
  }
}

/// With the condition of its branch as one more.
std::vector<Statement> statementsOf(const Block& block) {
  std::vector<Statement> statements = block.statements;
  if (const auto* branch = std::get_if<Branch>(&block.terminator))
    statements.emplace_back(Assume{branch->condition});
  return statements;
}

class Unroller {
public:
  explicit Unroller(Lowered& lowered)
      : lowered_(&lowered), program_(&lowered.program), flow_(lowered.program) {}

  /// Inner loops go first. One around them waits for the next call.
  bool run() {
    findLoops();
    if (std::ranges::none_of(loops_, &Loop::hasMovingAccess))
      return false;
    const ConstantFlow::Solution whole = flow_.solve(0, {}, nullptr);
    std::size_t size = 0;
    for (const Block& block : program_->blocks)
      size += block.statements.size();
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

private:
  void findLoops() {
    const std::vector<std::vector<BlockId>> predecessors = predecessorsOf(*program_);
    std::vector<BlockId> heads = reversePostorder(*program_);
    std::erase_if(heads, [&](BlockId id) { return !program_->blocks[id].loop; });
    std::map<BlockId, const Loop*> outermost;
    for (const BlockId head : std::views::reverse(heads)) {
      std::optional<Loop> loop = naturalLoop(head, predecessors);
      if (!loop)
        continue;
      for (const BlockId id : loop->body) {
        for (const Statement& statement : statementsOf(program_->blocks[id])) {
          ++loop->size;
          forEachAddress(statement, [&](const Expr& at) { loop->hasMovingAccess |= !isFixed(at); });
        }
        if (const auto inner = outermost.extract(id)) {
          loop->children.push_back(inner.mapped());
          loop->loops += inner.mapped()->loops;
        }
      }
      outermost[head] = &loops_.emplace_back(std::move(*loop));
    }
  }

  /// Nothing unless edges lead back to the block, and no other enters their cycles.
  [[nodiscard]] std::optional<Loop>
  naturalLoop(BlockId head, const std::vector<std::vector<BlockId>>& predecessors) const {
    Loop loop{head, {head}};
    std::vector<BlockId> pending;
    for (const BlockId previous : predecessors[head])
      (flow_.position(previous) < flow_.position(head) ? loop.entrances : pending)
          .push_back(previous);
    if (pending.empty())
      return std::nullopt;
    while (!pending.empty()) {
      const BlockId id = pending.back();
      pending.pop_back();
      if (flow_.position(id) < flow_.position(head))
        return std::nullopt;
      if (loop.body.insert(id).second)
        pending.insert(pending.end(), predecessors[id].begin(), predecessors[id].end());
    }
    return loop;
  }

  [[nodiscard]] std::optional<Constants> entering(const Loop& loop,
                                                  const ConstantFlow::Solution& around) const {
    std::optional<Constants> all;
    for (const BlockId id : loop.entrances)
      if (const auto reached = around.atStart.find(id); reached != around.atStart.end()) {
        Constants constants = reached->second;
        flow_.execute(program_->blocks[id], constants);
        all = all.value_or(constants);
        all->meet(constants);
      }
    return all;
  }

  [[nodiscard]] bool fixesAddress(const ConstantFlow::Solution& round) const {
    bool fixes = false;
    for (auto [id, constants] : round.atStart)
      for (const Statement& statement : statementsOf(program_->blocks[id])) {
        forEachAddress(statement, [&, &known = constants](const Expr& address) {
          fixes = fixes || anyNode(address, [&](const ExprNode& node) {
                    return node.op == Op::Variable && known.of(node.id);
                  });
        });
        flow_.execute(statement, constants);
      }
    return fixes;
  }

  /// Nothing unless the constants end the loop within the limits.
  [[nodiscard]] std::optional<Trip> follow(const Loop& loop,
                                           const ConstantFlow::Solution& around) const {
    Trip trip;
    for (std::optional<Constants> state = entering(loop, around); state;) {
      trip.size += loop.size;
      if (!loop.hasMovingAccess || trip.visits++ > mostTrips || trip.size > mostNestSize)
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
      if (trip.loopsLeft > mostCopiedLoops)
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

  /// A Forget names its object, and so would miss the copies.
  static Objects forgottenIn(const Program& program) {
    Objects objects;
    for (const Block& block : program.blocks)
      forEachEffect(block, [&](const Effect& effect) {
        if (effect.kind == Effect::Kind::Forget)
          objects.insert(effect.object);
      });
    return objects;
  }

  Lowered* lowered_;
  Program* program_;
  ConstantFlow flow_;
  Objects forgotten_ = forgottenIn(*program_);
  /// Inner ones first.
  std::deque<Loop> loops_;
};

} // namespace

bool unrollLoops(Lowered& lowered) { return Unroller(lowered).run(); }

} // namespace invgen::frontend
