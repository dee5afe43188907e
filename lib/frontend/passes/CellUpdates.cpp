#include "frontend/passes/CellUpdates.h"

#include "frontend/passes/Bits.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// No scalar has more bytes.
constexpr std::int64_t widestCell = 16;
/// The most addresses that are told apart for the target of a Copy.
constexpr std::int64_t mostCopyTargets = 32;

Expr addressOfCell(const Cell& cell) { return addressOf(cell.object, cell.offset); }
Expr valueOf(const Cell& cell) { return variableExpr(cell.type, cell.variable); }

/// As bytes, whatever the source says of the cell.
Expr readLike(const Cell& cell, const Expr& address) {
  Access access = cell.access;
  access.path.clear();
  access.isGhost = true;
  return readExpr(address, cell.type, std::make_shared<const Access>(std::move(access)));
}

Expr reloaded(const Cell& cell) { return settled(readLike(cell, addressOfCell(cell))); }

/// Whether an access that starts `gap` bytes after another has a bit of it.
bool sharesBit(const Access& access, std::int64_t gap, const Access& other) {
  const auto width = [](const Access& one) {
    return one.bitWidth > 0 ? one.bitWidth : 8 * one.bytes;
  };
  const std::int64_t first = (8 * gap) + access.bitOffset;
  return first < other.bitOffset + width(other) && other.bitOffset < first + width(access);
}

bool liesIn(const ByteRange& range, ObjectId object, const Span& span) {
  return range.begin->id == object && range.end->id == object &&
         range.begin->value <= span.starts.low && span.end() <= range.end->value;
}

} // namespace

CellUpdates::CellUpdates(Lowered& lowered, const PointsTo& pointsTo, const Cells& cells,
                         const Cells& older)
    : lowered_(&lowered), program_(&lowered.program), pointsTo_(&pointsTo), cells_(&cells) {
  for (const Cells* some : {&cells, &older})
    for (const auto& [place, cell] : *some)
      variables_.insert(cell.variable);
}

void CellUpdates::addTo(BlockId block, const Block& before) {
  writtenHere_.clear();
  std::size_t index = 0;
  replaceStatements(program_->blocks[block], [&](Statement statement, std::vector<Statement>& out) {
    if (const auto* effect = std::get_if<Effect>(&before.statements[index++]))
      follow(std::get<Effect>(std::move(statement)), *effect, out);
    else
      out.push_back(std::move(statement));
  });
  if (block == 0)
    writtenFirst_ = writtenHere_;
}

std::vector<const Cell*> CellUpdates::cellsIn(ObjectId object, const Span& span) const {
  std::vector<const Cell*> found;
  for (auto entry = cells_->lower_bound({object, span.starts.low - widestCell});
       entry != cells_->end() && entry->first < std::pair(object, span.end()); ++entry)
    if (span.overlaps({Offsets::just(entry->second.offset), entry->second.access.bytes}))
      found.push_back(&entry->second);
  return found;
}

void CellUpdates::open(const Cell& cell, const std::string& what, const Place& place,
                       std::vector<Statement>& out) {
  const Expr value = approximateIn(*program_, out, cell.type, what, place);
  out.emplace_back(Assign{cell.variable, narrowed(value, cell.access.bitWidth)});
}

void CellUpdates::follow(Effect effect, const Effect& before, std::vector<Statement>& out) {
  if (effect.kind == Effect::Kind::Create || effect.kind == Effect::Kind::Forget) {
    out.emplace_back(effect);
    const Input input =
        effect.input ? program_->inputs[*effect.input] : Input{Input::Kind::Uninitialised};
    for (const Cell* cell : cellsIn(effect.object, Span::all()))
      if (input.kind == Input::Kind::Uninitialised)
        out.emplace_back(Assign{cell->variable, indeterminate(cell->type, "uninitialised memory")});
      else
        open(*cell,
             input.kind == Input::Kind::Parameter ? "what '" + input.name + "' holds at the start"
                                                  : input.name,
             input.place, out);
    return;
  }
  const auto [places, bytes] =
      writesBytes(before) ? pointsTo_->writtenBy(before) : std::pair(Targets(), std::int64_t{0});
  const std::vector<Contact> contacts = contactsOf(before, places, bytes);
  // The updates come after the effect and one after another, so they need its operands held.
  const auto hold = [&](const Expr& part) {
    const bool mayChange = anyNode(part, [&](const ExprNode& node) {
      return node.op == Op::Read || (node.op == Op::Variable && variables_.contains(node.id));
    });
    return mayChange || !part->operands.empty() ? holdIn(*program_, out, part) : part;
  };
  for (Expr* operand : {&effect.address, &effect.value, &effect.size})
    if (*operand && !contacts.empty())
      *operand = withPartsHeld(*operand, hold);
  std::vector<Statement> updates;
  // A pointer from `malloc` may be null, but not in a valid write.
  Effect valid = effect;
  if (effect.access && !contacts.empty())
    valid.address = pointsTo_->ifValid(effect.address);
  for (const Contact& contact : contacts)
    if (const Expr value =
            effect.access ? afterWrite(valid, contact) : afterBulk(effect, contact, out))
      updates.emplace_back(Assign{contact.cell->variable, value});
  out.emplace_back(effect);
  std::ranges::move(updates, std::back_inserter(out));
  if (effect.kind == Effect::Kind::Write && !effect.access->isGhost && places.isExact())
    writtenHere_.emplace(places.objects.begin()->first, places.objects.begin()->second.low);
  // A store that cannot be valid might land anywhere.
  if (effect.kind == Effect::Kind::Write && places.isEmpty())
    for (const auto& [place, cell] : *cells_)
      open(cell, "what a store through an invalid pointer changes", effect.access->place, out);
}

/// For a cell of another object, which `object` may overlap.
bool CellUpdates::mayMeet(const Effect& effect, ObjectId object, const Span& span,
                          const Cell& cell) const {
  const auto isRestrict = [&](ObjectId id) {
    return program_->objects[id].kind == Object::Kind::Pointee &&
           lowered_->objects[id].declaration->type->isRestrict;
  };
  // `restrict` speaks only of what the code accesses, and an annotation may read more.
  const std::pair place(cell.object, cell.offset);
  const bool isAccessed =
      !cell.access.isGhost || writtenFirst_.contains(place) || writtenHere_.contains(place);
  if (effect.kind != Effect::Kind::Offer && isAccessed &&
      (isRestrict(object) || isRestrict(cell.object)))
    return false;
  const Span own{Offsets::just(cell.offset), cell.access.bytes};
  for (const auto& [a, b] : lowered_->separated)
    if ((liesIn(a, object, span) && liesIn(b, cell.object, own)) ||
        (liesIn(b, object, span) && liesIn(a, cell.object, own)))
      return false;
  return pointsTo_->typesMayMeet(effect.access ? effect.access->path : "", cell.access.path);
}

std::vector<CellUpdates::Contact>
CellUpdates::contactsOf(const Effect& effect, const Targets& places, std::int64_t bytes) const {
  std::map<VariableId, Contact> contacts;
  const auto writableCells = [&](ObjectId object) {
    const bool isWritable = object != outsideMemory && !program_->objects[object].isReadOnly;
    return isWritable ? cellsIn(object, Span::all()) : std::vector<const Cell*>();
  };
  for (const auto& [object, offsets] : places.objects)
    for (const Cell* cell : cellsIn(object, {offsets, bytes}))
      contacts[cell->variable] = {cell, offsets, places.isExact()};
  for (const auto& [object, offsets] : places.objects)
    for (const ObjectId other : pointsTo_->overlapping(object))
      for (const Cell* cell : writableCells(other))
        if (mayMeet(effect, object, {offsets, bytes}, *cell))
          contacts[cell->variable] = {.cell = cell,
                                      .isTyped = lowered_->target.hasStrictAliasing &&
                                                 effect.access && !effect.access->path.empty() &&
                                                 !cell->access.path.empty() &&
                                                 !places.objects.contains(other)};
  if (places.isOutside)
    for (const ObjectId object : pointsTo_->exposed())
      for (const Cell* cell : writableCells(object))
        contacts[cell->variable] = {cell};
  // A parameter may be the address of the device.
  for (const ObjectId object : places.isDevice ? pointsTo_->exposed() : Objects())
    if (object != outsideMemory && program_->objects[object].kind == Object::Kind::Pointee)
      for (const Cell* cell : writableCells(object))
        contacts[cell->variable] = {cell};
  std::vector<Contact> result;
  for (const auto& [variable, contact] : contacts)
    result.push_back(contact);
  return result;
}

Expr CellUpdates::afterWrite(const Effect& effect, const Contact& contact) const {
  const Cell& cell = *contact.cell;
  const Access& access = *effect.access;
  const auto startsAt = [&](std::int64_t low, std::int64_t high) {
    return contact.isCertain ? truth(true)
                             : liesWithin(addressOfCell(cell), effect.address, low, high);
  };
  const bool isAlike = areAlike(effect.value->type, access, cell.type, cell.access);
  bool mayHit = false;
  bool mayGraze = false;
  for (std::int64_t gap = 1 - access.bytes; gap < cell.access.bytes; ++gap) {
    const bool isPossible = contact.starts ? contact.starts->contains(cell.offset + gap)
                                           : gap == 0 || !contact.isTyped || !isAlike;
    if (isPossible && sharesBit(access, gap, cell.access))
      (gap == 0 && isAlike ? mayHit : mayGraze) = true;
  }
  Expr value = valueOf(cell);
  if (mayGraze && contact.isCertain)
    if (const Expr bits = overlaid(value, cell.access, effect.value, access,
                                   contact.starts->low - cell.offset, program_->isBigEndian))
      return explained(reloaded(cell), bits);
  if (mayGraze)
    value = choose(startsAt(1 - access.bytes, cell.access.bytes - 1), reloaded(cell), value);
  if (mayHit)
    value = choose(startsAt(0, 0), convert(cell.type, effect.value), value);
  return mayHit || mayGraze ? value : nullptr;
}

Expr CellUpdates::afterBulk(const Effect& effect, const Contact& contact,
                            std::vector<Statement>& out) {
  const Cell& cell = *contact.cell;
  const Expr address =
      contact.isCertain ? addressOf(cell.object, contact.starts->low) : effect.address;
  const Expr gap = bytesBetween(address, addressOfCell(cell));
  const Expr touches = both(
      compare(Op::Less, addressExpr(-cell.access.bytes), gap),
      both(compare(Op::Less, gap, effect.size), compare(Op::Less, addressExpr(0), effect.size)));
  const auto covers = [&](const Expr& at) {
    return both(compare(Op::LessEqual, addressExpr(0), at),
                compare(Op::LessEqual, arithmetic(Op::Add, at, cell.access.bytes), effect.size));
  };
  if (!effect.value) {
    const Input input = program_->inputs[*effect.input];
    const Expr any = approximateIn(*program_, out, cell.type, input.name, input.place);
    return choose(touches, narrowed(any, cell.access.bitWidth), valueOf(cell));
  }
  Expr value = choose(touches, reloaded(cell), valueOf(cell));
  if (effect.kind == Effect::Kind::Set) {
    const Expr filled = filledWith(cell.type, cell.access, effect.value);
    return filled ? choose(covers(gap), filled, value) : value;
  }
  const std::optional<Offsets> starts =
      contact.starts
          ? contact.starts->within(
                isConstant(effect.size) ? cell.offset - *effect.size->value.toInt64() : -farBytes,
                cell.offset)
          : std::nullopt;
  for (std::int64_t i = 0; starts && starts->count() <= mostCopyTargets && i < starts->count();
       ++i) {
    const std::int64_t start = starts->low + (i * starts->stride);
    const Expr isCopied = both(covers(addressExpr(cell.offset - start)),
                               liesWithin(addressOf(cell.object, start), address, 0, 0));
    const Expr source = readLike(cell, plusBytes(effect.value, cell.offset - start));
    if (!isFalse(isCopied))
      value = choose(isCopied, holdIn(*program_, out, source), value);
  }
  return value;
}

} // namespace invgen::frontend
