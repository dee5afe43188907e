// As a cell's variable does, a Buffer only follows memory: each effect that may touch it gets an
// Overwrite, and what that cannot say exactly it leaves arbitrary.

#include "frontend/passes/Bits.h"
#include "frontend/passes/Passes.h"
#include "frontend/passes/Views.h"

#include <algorithm>
#include <bit>

namespace invgen::frontend {
namespace {

class BufferMaker {
public:
  BufferMaker(Lowered& lowered, const Cells& cells, const PointsTo& pointsTo)
      : lowered_(&lowered), program_(&lowered.program), cells_(&cells), pointsTo_(&pointsTo),
        finder_(lowered, pointsTo), views_(finder_.all()) {}

  bool run() {
    if (views_.empty())
      return false;
    declare();
    for (Block& block : program_->blocks) {
      replaceStatements(block, [&](Statement statement, std::vector<Statement>& out) {
        if (readsBuffer(statement))
          tieCells(out);
        if (const auto* effect = std::get_if<Effect>(&statement))
          follow(*effect, out);
        else
          out.push_back(std::move(statement));
      });
      tieCells(block.statements);
    }
    rewrite(*program_, [&](const ExprNode& node, const std::vector<Expr>& operands) {
      return node.op == Op::Read ? explain(node, operands[0]) : nullptr;
    });
    return true;
  }

private:
  void declare() {
    std::string index = "k";
    while (std::ranges::count(program_->variables, index, &Variable::name) > 0)
      index += "k";
    program_->anyIndex = addTemporary(*program_, Type::integer(), index)->id;
    for (const View& view : views_) {
      std::optional<std::string> name =
          view.access.moment == 0 ? declaredSpelling(*lowered_, view) : std::nullopt;
      const bool isPlain = name && name->find("[{}]") != std::string::npos;
      const Expr element = addTemporary(
          *program_, view.type, name ? name->replace(name->find("{}"), 2, index) : "element");
      program_->buffers.push_back({element->id, view.indices()});
      program_->variables.back().temporary = !name;
      program_->variables.back().isStatic =
          isPlain && lowered_->objects[view.object].declaration->isStatic();
    }
    for (Block& block : program_->blocks)
      if (block.loop)
        spell(*block.loop);
  }

  void spell(LoopSite& loop) const {
    const LoopOrigin& origin = lowered_->loops[loop.origin];
    const Scope scope(*lowered_, *pointsTo_, origin);
    for (BufferId id = 0; id < views_.size(); ++id) {
      const std::optional<std::string> text = spellingIn(*lowered_, scope, views_[id]);
      const std::uint32_t moment = views_[id].access.moment;
      if (text && moment == 0)
        loop.buffers[id] = *text;
      else if (text && moment == origin.start)
        loop.buffers[id] = "\\at(" + *text + ", Pre)";
    }
  }

  [[nodiscard]] Expr element(BufferId id, std::vector<Expr> indices) const {
    return makeExpr(
        {.op = Op::Element, .type = views_[id].type, .operands = std::move(indices), .id = id});
  }

  [[nodiscard]] Expr explain(const ExprNode& node, const Expr& address) const {
    Expr value;
    for (const View& wanted : finder_.wantedBy(node)) {
      const std::optional<BufferId> id = finder_.find(wanted);
      if (!id)
        return nullptr;
      const View& view = views_[*id];
      const Expr own =
          convert(node.type, element(*id, {view.indexOf(pointsTo_->ifValid(address))}));
      value = value ? choose(isAmong(view, address), own, value) : own;
    }
    ExprNode read = node;
    read.operands = {address};
    return value ? explained(makeExpr(std::move(read)), value) : nullptr;
  }

  /// That a valid address of one of several objects is an element's. Objects may overlap, so it can
  /// lie near one that it was not derived from.
  [[nodiscard]] Expr isAmong(const View& view, const Expr& address) const {
    const Expr base = addressOf(view.object);
    if (pointsTo_->overlapping(view.object).empty())
      return liesWithin(base, address, 0, farBytes);
    const Expr gap = bytesBetween(addressOf(view.object, view.origin()), address);
    return both(liesWithin(base, address, view.starts.low, view.starts.high),
                compareWithZero(Op::Equal, arithmetic(Op::Remainder, gap, view.starts.stride)));
  }

  [[nodiscard]] bool readsBuffer(const Statement& statement) const {
    const auto* effect = std::get_if<Effect>(&statement);
    if (open_.empty() || (effect != nullptr && !isSpelledInput(*effect) && !opens(*effect)))
      return !open_.empty();
    return std::ranges::any_of(expressionsOf(statement), [&](const Expr& expr) {
      return anyNode(expr, [&](const ExprNode& node) {
        return node.op == Op::Read && !finder_.wantedBy(node).empty();
      });
    });
  }

  [[nodiscard]] static bool opens(const Effect& effect) {
    return effect.kind == Effect::Kind::Create || effect.kind == Effect::Kind::Forget;
  }

  /// It gives runs a value for what was left open, and so tells proofs nothing.
  [[nodiscard]] static bool isSpelledInput(const Effect& effect) {
    return effect.kind == Effect::Kind::Offer ||
           (effect.kind == Effect::Kind::Write && effect.access->isGhost);
  }

  /// Says that the open elements which also have variables are equal to those.
  void tieCells(std::vector<Statement>& out) {
    constexpr std::size_t mostTies = 8;
    for (const BufferId id : std::exchange(open_, {})) {
      const View& view = views_[id];
      std::vector<Statement> ties;
      for (const auto& [place, cell] : *cells_)
        if (cell.object == view.object && view.starts.contains(cell.offset) &&
            areAlike(view.type, view.access, cell.type, cell.access))
          ties.emplace_back(Overwrite{id, constantExpr(addressType(), view.firstFrom(cell.offset)),
                                      nullptr,
                                      convert(view.type, variableExpr(cell.type, cell.variable))});
      if (ties.size() <= mostTies)
        std::ranges::move(ties, std::back_inserter(out));
    }
  }

  [[nodiscard]] Overwrite opening(BufferId id) const {
    const View& view = views_[id];
    return {id, constantExpr(addressType(), view.firstFrom(view.starts.low)),
            constantExpr(addressType(), view.firstFrom(view.starts.high))};
  }

  [[nodiscard]] Overwrite remembering(BufferId id) const {
    View present = views_[id];
    present.access.moment = 0;
    const std::optional<BufferId> source = finder_.find(present);
    if (!source)
      return opening(id);
    const Rational shift = views_[*source].firstFrom(present.origin());
    const auto ends = [](const Rational& moved) {
      return std::vector{constantExpr(addressType(), moved - farBytes),
                         constantExpr(addressType(), moved + farBytes)};
    };
    const bool isInStep = views_[*source].starts.stride == present.starts.stride;
    return {id, ends(0)[0], ends(0)[1],
            isInStep ? convert(present.type, element(*source, ends(shift))) : nullptr};
  }

  /// Puts the Overwrites for an effect after it, so that its operands are read before them.
  void follow(const Effect& effect, std::vector<Statement>& out) {
    const auto [places, bytes] =
        writesBytes(effect) ? pointsTo_->writtenBy(effect) : std::pair(Targets(), std::int64_t{0});
    std::optional<Effect> held;
    std::vector<Statement> overwrites;
    // These come last, since a Copy reads its source before it changes that.
    std::vector<Statement> losses;
    for (BufferId id = 0; id < views_.size(); ++id) {
      const View& view = views_[id];
      if (view.access.moment != 0 || (open_.contains(id) && isSpelledInput(effect))) {
        if (effect.kind == Effect::Kind::Remember && effect.moment == view.access.moment)
          overwrites.emplace_back(remembering(id));
        continue;
      }
      const auto hit = places.objects.find(view.object);
      const bool isHit = hit != places.objects.end() &&
                         Span{hit->second, bytes}.overlaps({view.starts, view.access.bytes});
      const bool isMet = finder_.mayMeet(effect, places, view);
      if (mayChangeAll(effect, places, view) || (isMet && isSpelledInput(effect))) {
        losses.emplace_back(opening(id));
        open_.insert(id);
      } else if (isMet || isHit) {
        held = held ? held : withOperandsHeld(effect, out);
        if (isMet)
          losses.emplace_back(grazing(id, *held));
        else
          overwrite(id, *held, {hit->second, bytes}, overwrites);
      }
    }
    out.emplace_back(effect);
    std::ranges::move(overwrites, std::back_inserter(out));
    std::ranges::move(losses, std::back_inserter(out));
  }

  [[nodiscard]] bool mayChangeAll(const Effect& effect, const Targets& places,
                                  const View& view) const {
    const Object& object = program_->objects[view.object];
    // A parameter may be the address of the device.
    const bool isReached =
        places.isOutside || (places.isDevice && object.kind == Object::Kind::Pointee);
    return (opens(effect) && effect.object == view.object) ||
           (effect.kind == Effect::Kind::Write && places.isEmpty()) ||
           (isReached && pointsTo_->exposed().contains(view.object) && !object.isReadOnly);
  }

  /// Opens the elements that have a byte of a write which may lie anywhere among them.
  [[nodiscard]] Overwrite grazing(BufferId id, const Effect& effect) const {
    const View& view = views_[id];
    const auto stride = static_cast<std::uint64_t>(view.starts.stride);
    if (!std::has_single_bit(stride))
      return opening(id);
    const auto elementAt = [&](const Expr& offset) {
      return stride == 1 ? offset : arithmetic(Op::ShiftRight, offset, std::countr_zero(stride));
    };
    const Expr gap = bytesBetween(addressOf(view.object, view.origin()), effect.address);
    const Expr size = effect.access ? addressExpr(effect.access->bytes) : effect.size;
    return {id, elementAt(arithmetic(Op::Add, gap, view.starts.stride - view.access.bytes)),
            elementAt(arithmetic(Op::Add, gap, arithmetic(Op::Subtract, size, 1)))};
  }

  Effect withOperandsHeld(Effect effect, std::vector<Statement>& out) {
    effect.address = pointsTo_->ifValid(effect.address);
    if (effect.kind == Effect::Kind::Copy)
      effect.value = pointsTo_->ifValid(effect.value);
    for (Expr* operand : {&effect.address, &effect.value, &effect.size})
      if (*operand)
        *operand = withPartsHeld(*operand, [&](const Expr& part) {
          return readsMemory(part) ? holdIn(*program_, out, part) : part;
        });
    return effect;
  }

  /// `span` has all that the effect may write in the buffer's object.
  void overwrite(BufferId id, const Effect& effect, const Span& span,
                 std::vector<Statement>& out) const {
    const View& view = views_[id];
    const std::int64_t bytes = view.access.bytes;
    if (effect.access && view.isInStep(span.starts) &&
        areAlike(view.type, view.access, effect.value->type, *effect.access)) {
      out.emplace_back(
          Overwrite{id, view.indexOf(effect.address), nullptr, convert(view.type, effect.value)});
      return;
    }
    const Expr filled = effect.kind == Effect::Kind::Set && effect.value
                            ? filledWith(view.type, view.access, effect.value)
                            : nullptr;
    if (!effect.access && view.isInStep(span.starts) && view.starts.stride == bytes) {
      const Expr first = view.indexOf(effect.address);
      const Expr whole = arithmetic(Op::Divide, effect.size, bytes);
      const Expr last = arithmetic(Op::Add, first, arithmetic(Op::Subtract, whole, 1));
      out.emplace_back(Overwrite{id, first, last, filled ? filled : copied(effect, view, whole)});
      // An element that it writes in part.
      const Expr begun =
          arithmetic(Op::Subtract,
                     arithmetic(Op::Divide, arithmetic(Op::Add, effect.size, bytes - 1), bytes), 1);
      if (bytes > 1 && !(isConstant(whole) && whole->value * bytes == effect.size->value))
        out.emplace_back(
            Overwrite{id, arithmetic(Op::Add, first, whole), arithmetic(Op::Add, first, begun)});
      return;
    }
    const auto upTo = [&](std::int64_t offset) {
      return constantExpr(addressType(), view.firstFrom(offset) - 1);
    };
    const auto from = [&](std::int64_t offset) {
      return constantExpr(addressType(), view.firstFrom(offset));
    };
    out.emplace_back(Overwrite{id, from(span.starts.low - bytes + 1), upTo(span.end())});
    if (filled && effect.address->op == Op::Address && isConstant(effect.size))
      out.emplace_back(Overwrite{id, from(span.starts.low), upTo(span.end() - bytes + 1), filled});
  }

  /// The elements that an effect copies, or null.
  [[nodiscard]] Expr copied(const Effect& effect, const View& view, const Expr& count) const {
    const std::optional<View> source =
        effect.kind == Effect::Kind::Copy ? finder_.sourceOf(effect, view) : std::nullopt;
    const std::optional<BufferId> id = source ? finder_.find(*source) : std::nullopt;
    // Another view of the same object may have had its Overwrite already.
    if (!id || (source->object == view.object && &views_[*id] != &view))
      return nullptr;
    const Expr first = views_[*id].indexOf(effect.value);
    return convert(
        view.type,
        element(*id, {first, arithmetic(Op::Add, first, arithmetic(Op::Subtract, count, 1))}));
  }

  Lowered* lowered_;
  Program* program_;
  const Cells* cells_;
  const PointsTo* pointsTo_;
  Views finder_;
  std::span<const View> views_;
  /// The buffers that this block has left open, and not read or written since.
  std::set<BufferId> open_;
};

} // namespace

bool describeBuffers(Lowered& lowered, const Cells& cells, const PointsTo& pointsTo) {
  return BufferMaker(lowered, cells, pointsTo).run();
}

} // namespace invgen::frontend
