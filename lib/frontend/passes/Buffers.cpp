// As a cell's variable does, a Buffer only follows memory: each effect that may touch it gets an
// Overwrite, and what that cannot say exactly it leaves arbitrary.

#include "frontend/passes/Bits.h"
#include "frontend/passes/Names.h"
#include "frontend/passes/Passes.h"

#include <algorithm>

namespace invgen::frontend {
namespace {

/// The most objects among which one read may choose.
constexpr std::size_t mostBufferTargets = 4;

/// Where the elements of a Buffer lie.
struct View {
  ObjectId object = 0;
  Offsets starts;
  Type type;
  Access access;

  /// Whether each of some offsets is that of an element, if the elements went on for ever.
  [[nodiscard]] bool isInStep(const Offsets& offsets) const {
    return (offsets.low - starts.low) % starts.stride == 0 && offsets.stride % starts.stride == 0;
  }
  [[nodiscard]] Expr indexOf(const Expr& address) const {
    return elementsBetween(addressOf(object, starts.low), address, starts.stride);
  }
  /// The first element that starts at an offset or after it.
  [[nodiscard]] Rational firstFrom(std::int64_t offset) const {
    return Rational(offset - starts.low, starts.stride).ceil();
  }
};

class BufferMaker {
public:
  BufferMaker(Lowered& lowered, const PointsTo& pointsTo)
      : lowered_(&lowered), program_(&lowered.program), pointsTo_(&pointsTo) {}

  bool run() {
    findViews();
    if (views_.empty())
      return false;
    declare();
    for (Block& block : program_->blocks)
      replaceStatements(block, [&](Statement statement, std::vector<Statement>& out) {
        if (const auto* effect = std::get_if<Effect>(&statement))
          follow(*effect, out);
        else
          out.push_back(std::move(statement));
      });
    rewrite(*program_, [&](const ExprNode& node, const std::vector<Expr>& operands) {
      return node.op == Op::Read ? explain(node, operands[0]) : nullptr;
    });
    return true;
  }

private:
  /// Empty unless all may have buffers.
  [[nodiscard]] std::map<ObjectId, Offsets> placesOf(const ExprNode& read) const {
    const Targets targets = pointsTo_->of(read.operands[0], *read.access);
    const bool isPlain = !read.access->isPointer && read.access->bitWidth == 0 &&
                         !(read.id == settledId && isFixed(read.operands[0])) &&
                         !targets.isOutside && !targets.isDevice &&
                         targets.objects.size() <= mostBufferTargets;
    const auto mayHaveBuffer = [&](const auto& target) { return isOnItsOwn(target.first); };
    return isPlain && std::ranges::all_of(targets.objects, mayHaveBuffer)
               ? targets.objects
               : std::map<ObjectId, Offsets>();
  }

  /// Whether only effects that name it, or that go through outside pointers, change an object.
  [[nodiscard]] bool isOnItsOwn(ObjectId object) const {
    const Object::Kind kind = program_->objects[object].kind;
    return kind != Object::Kind::Allocations && kind != Object::Kind::Pointee &&
           !pointsTo_->isShared(object) && pointsTo_->overlapping(object).empty();
  }

  [[nodiscard]] std::optional<BufferId> find(ObjectId object, const Offsets& offsets, Type type,
                                             const Access& access) const {
    for (BufferId id = 0; id < views_.size(); ++id)
      if (const View& view = views_[id];
          view.object == object && view.isInStep(offsets) && view.starts.low <= offsets.low &&
          offsets.high <= view.starts.high && areAlike(view.type, view.access, type, access))
        return id;
    return std::nullopt;
  }

  /// Adds a view, unless an older one holds all its elements.
  void add(View view) {
    const std::int64_t bytes = view.access.bytes;
    const std::int64_t size = program_->objects[view.object].size;
    if (find(view.object, view.starts, view.type, view.access))
      return;
    if (view.starts.isExact())
      view.starts = Offsets::multiples({0, (size > 0 ? size : farBytes) / bytes - 1}, bytes) +
                    Offsets::just(view.starts.low % bytes);
    if (view.starts.stride >= bytes)
      views_.push_back(std::move(view));
  }

  void findViews() {
    std::multimap<std::int64_t, View, std::greater<>> bySize;
    for (const Block& block : program_->blocks)
      forEachNodeIn(block, [&](const ExprNode& node) {
        if (node.op == Op::Read)
          for (const auto& [object, offsets] : placesOf(node))
            bySize.emplace(offsets.count(), View{object, offsets, node.type, *node.access});
      });
    for (const auto& [count, view] : bySize)
      add(view);
    // What is copied into a buffer needs one too.
    for (std::size_t count = 0; std::exchange(count, views_.size()) < views_.size();)
      for (const Block& block : program_->blocks)
        forEachEffect(block, [&](const Effect& effect) {
          if (effect.kind == Effect::Kind::Copy)
            for (BufferId id = 0; id < count; ++id)
              if (const std::optional<View> source = sourceOf(effect, views_[id]))
                add(*source);
        });
  }

  /// All of the one object that a Copy to a view reads, as elements like the view's.
  [[nodiscard]] std::optional<View> sourceOf(const Effect& copy, const View& view) const {
    const Targets sources = pointsTo_->of(copy.value);
    const std::int64_t bytes = view.access.bytes;
    if (!pointsTo_->of(copy.address).objects.contains(view.object) || sources.isOutside ||
        sources.isDevice || sources.objects.size() != 1 || view.starts.stride != bytes)
      return std::nullopt;
    const auto& [object, offsets] = *sources.objects.begin();
    const std::int64_t size = program_->objects[object].size;
    const View source{object,
                      Offsets::multiples({0, (size > 0 ? size : farBytes) / bytes - 1}, bytes),
                      view.type, view.access};
    return isOnItsOwn(object) && source.starts.stride == bytes && source.isInStep(offsets)
               ? std::optional(source)
               : std::nullopt;
  }

  void declare() {
    std::string index = "k";
    while (std::ranges::count(program_->variables, index, &Variable::name) > 0)
      index += "k";
    program_->anyIndex = addTemporary(*program_, Type::integer(), index)->id;
    for (const View& view : views_) {
      const std::optional<std::string> name = nameOf(view, index);
      program_->buffers.push_back(
          {addTemporary(*program_, view.type, name.value_or("element"))->id,
           {0, view.starts.high < farBytes / 2 ? std::optional<Rational>(view.starts.count() - 1)
                                               : std::nullopt}});
      if (!name)
        continue;
      program_->variables.back().temporary = false;
      program_->variables.back().isStatic = lowered_->objects[view.object].declaration->isStatic();
      for (Block& block : program_->blocks)
        if (block.loop && Scope(*lowered_, *pointsTo_, lowered_->loops[block.loop->origin])
                              .objects.contains(view.object))
          block.loop->buffers.try_emplace(program_->buffers.size() - 1);
    }
  }

  /// Such as `filter.taps[k]`, if the elements are those of one declared array.
  [[nodiscard]] std::optional<std::string> nameOf(const View& view,
                                                  const std::string& index) const {
    const auto spelling = [&](std::int64_t offset) {
      return leafAt(*lowered_, view.object, offset, view.type, view.access)
          .value_or(Leaf())
          .spelling;
    };
    const std::string first = spelling(view.starts.low);
    for (std::size_t at = first.find("[0]"); at != std::string::npos;
         at = first.find("[0]", at + 1)) {
      const auto with = [&](const std::string& text) {
        return std::string(first).replace(at + 1, 1, text);
      };
      if (lowered_->objects[view.object].isNamed() &&
          spelling(view.starts.high) == with(std::to_string(view.starts.count() - 1)))
        return program_->objects[view.object].name + with(index);
    }
    return std::nullopt;
  }

  [[nodiscard]] Expr element(BufferId id, std::vector<Expr> indices) const {
    return makeExpr(
        {.op = Op::Element, .type = views_[id].type, .operands = std::move(indices), .id = id});
  }

  [[nodiscard]] Expr explain(const ExprNode& node, const Expr& address) const {
    Expr value;
    for (const auto& [object, offsets] : placesOf(node)) {
      const std::optional<BufferId> id = find(object, offsets, node.type, *node.access);
      if (!id)
        return nullptr;
      const Expr own =
          convert(node.type, element(*id, {views_[*id].indexOf(pointsTo_->ifValid(address))}));
      value = value ? choose(liesWithin(addressOf(object), address, 0, farBytes), own, value) : own;
    }
    ExprNode read = node;
    read.operands = {address};
    return value ? explained(makeExpr(std::move(read)), value) : nullptr;
  }

  /// Puts the Overwrites for an effect after it, so that its operands are read before them.
  void follow(const Effect& effect, std::vector<Statement>& out) {
    const bool opens = effect.kind == Effect::Kind::Create || effect.kind == Effect::Kind::Forget;
    const auto [places, bytes] =
        writesBytes(effect) ? pointsTo_->writtenBy(effect) : std::pair(Targets(), std::int64_t{0});
    std::optional<Effect> held;
    std::vector<Statement> overwrites;
    for (BufferId id = 0; id < views_.size(); ++id) {
      const View& view = views_[id];
      const auto hit = places.objects.find(view.object);
      const bool mayBeAnywhere = (effect.kind == Effect::Kind::Write && places.isEmpty()) ||
                                 (places.isOutside && pointsTo_->exposed().contains(view.object) &&
                                  !program_->objects[view.object].isReadOnly);
      if (mayBeAnywhere || (opens && effect.object == view.object)) {
        overwrites.emplace_back(
            Overwrite{id, addressExpr(0), addressExpr(view.starts.count() - 1)});
      } else if (hit != places.objects.end() &&
                 Span{hit->second, bytes}.overlaps({view.starts, view.access.bytes})) {
        held = held ? held : withOperandsHeld(effect, out);
        overwrite(id, *held, {hit->second, bytes}, overwrites);
      }
    }
    out.emplace_back(effect);
    std::ranges::move(overwrites, std::back_inserter(out));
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

  /// Any of the elements that an effect copies, or null.
  [[nodiscard]] Expr copied(const Effect& effect, const View& view, const Expr& count) const {
    const std::optional<View> source =
        effect.kind == Effect::Kind::Copy ? sourceOf(effect, view) : std::nullopt;
    const std::optional<BufferId> id =
        source ? find(source->object, source->starts, view.type, view.access) : std::nullopt;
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
  const PointsTo* pointsTo_;
  /// By BufferId.
  std::vector<View> views_;
};

} // namespace

bool describeBuffers(Lowered& lowered, const PointsTo& pointsTo) {
  return BufferMaker(lowered, pointsTo).run();
}

} // namespace invgen::frontend
