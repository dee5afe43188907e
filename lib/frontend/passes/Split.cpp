// A cell keeps its place in memory, and its variable follows it: see CellUpdates. So a cell can be
// split off by itself, whatever else is done to its object, and at any time.

#include "frontend/passes/CellUpdates.h"
#include "frontend/passes/Names.h"

#include <algorithm>
#include <ranges>

namespace invgen::frontend {

namespace {

/// An address that is not fixed may choose among this many variables.
constexpr std::int64_t mostChoicesToRead = 256;
constexpr std::int64_t mostChoicesToWrite = 32;
/// Where a parameter is indexed freely, this many elements get variables.
constexpr std::int64_t pointeeChoices = 8;

using Position = std::pair<ObjectId, std::int64_t>;

/// The cells among which a Read chooses.
struct Choice {
  std::vector<Position> places;
  /// No valid read falls elsewhere.
  bool isComplete = true;
  /// It has no index, so it falls on one of them, or else its pointer is null.
  bool isCertain = true;
};

class Splitter {
public:
  Splitter(Lowered& lowered, Cells& cells, Reads reads, const SampleBuffers& samples)
      : lowered_(&lowered), program_(&lowered.program), pointsTo_(lowered), cells_(&cells),
        reads_(reads), samples_(&samples) {}

  bool run() {
    for (const Block& block : program_->blocks)
      forEachNodeIn(block, [&](const ExprNode& node) { consider(node); });
    leaveCrowdedPlaces();
    if (choices_.empty())
      return false;
    for (const ExprNode* read : order_)
      if (const auto choice = choices_.find(read); choice != choices_.end())
        for (const Position& place : choice->second.places)
          provide(place, *read);
    CellUpdates updates(*lowered_, pointsTo_, fresh_, *cells_);
    cells_->insert(fresh_.begin(), fresh_.end());
    // Nodes are known by their addresses, so the old ones must live to the end.
    const std::vector<Block> before = program_->blocks;
    for (BlockId id = 0; id < before.size(); ++id) {
      Rewriter rewriter(*program_, [&](const ExprNode& node, const std::vector<Expr>& operands) {
        const auto choice = choices_.find(&node);
        return choice != choices_.end() ? chosen(node, operands[0], choice->second) : nullptr;
      });
      Block& block = program_->blocks[id];
      rewriter.apply(block);
      updates.addTo(id, before[id]);
    }
    return true;
  }

private:
  void consider(const ExprNode& read) {
    if (read.op != Op::Read || read.id == settledId || choices_.contains(&read))
      return;
    const Targets targets = pointsTo_.of(read.operands[0], *read.access);
    if ((reads_ == Reads::Exact && !targets.isExact()) || holdsSamples(*samples_, targets))
      return;
    Choice choice{.isComplete = !targets.isOutside && !targets.isDevice};
    for (const auto& [object, offsets] : targets.objects) {
      // A Buffer serves numbers at any index.
      const Offsets starts =
          read.access->isPointer || read.access->bitWidth > 0 ||
                  lowered_->entry->symbol.unit->options.isVersion1
              ? firstElements(*lowered_, object, {offsets}, pointeeChoices).starts
              : offsets;
      const bool maySplit = !pointsTo_.isShared(object) &&
                            program_->objects[object].kind != Object::Kind::Allocations &&
                            std::ssize(choice.places) + starts.count() <= mostChoicesToRead;
      choice.isComplete &= maySplit && starts == offsets;
      choice.isCertain &= offsets.isExact();
      for (std::int64_t i = 0; maySplit && i < starts.count(); ++i)
        choice.places.emplace_back(object, starts.low + (i * starts.stride));
    }
    if (choice.places.empty())
      return;
    choices_[&read] = std::move(choice);
    order_.push_back(&read);
  }

  /// Drops the reads of places among too many of which one write would have to choose.
  void leaveCrowdedPlaces() {
    std::map<ObjectId, std::set<std::int64_t>> wanted;
    for (const auto& [read, choice] : choices_)
      for (const auto& [object, offset] : choice.places)
        wanted[object].insert(offset);
    std::map<ObjectId, std::set<Span>> wide;
    for (const Block& block : program_->blocks)
      forEachEffect(block, [&](const Effect& effect) {
        if (effect.kind == Effect::Kind::Write)
          for (const auto& [object, offsets] : pointsTo_.writtenBy(effect).first.objects)
            if (offsets.count() > mostChoicesToWrite)
              wide[object].insert({offsets, effect.access->bytes});
      });
    std::set<Position> crowded;
    for (const auto& [object, spans] : wide)
      for (const Span& span : spans) {
        std::vector<Position> hit;
        for (const std::int64_t offset : wanted[object])
          if (span.overlaps({Offsets::just(offset), 1}))
            hit.emplace_back(object, offset);
        if (std::ssize(hit) > mostChoicesToWrite)
          crowded.insert(hit.begin(), hit.end());
      }
    std::erase_if(choices_, [&](const auto& entry) {
      return std::ranges::any_of(entry.second.places,
                                 [&](const Position& place) { return crowded.contains(place); });
    });
  }

  /// What the source says of an lvalue matters only where objects may overlap.
  [[nodiscard]] Access demandOf(ObjectId object, const ExprNode& read) const {
    Access access = *read.access;
    if (pointsTo_.overlapping(object).empty()) {
      access.path.clear();
      access.isGhost = false;
    }
    access.isGhost &= hasRestrict_;
    return access;
  }

  /// A cell whose variable follows every write that this read could see.
  [[nodiscard]] const Cell* find(const Position& place, const ExprNode& read) const {
    const Access wanted = demandOf(place.first, read);
    for (auto [entry, end] = cells_->equal_range(place); entry != end; ++entry)
      if (const Cell& cell = entry->second; areAlike(cell.type, cell.access, read.type, wanted) &&
                                            wanted.path.ends_with(cell.access.path) &&
                                            (cell.access.isGhost || !wanted.isGhost))
        return &cell;
    return nullptr;
  }

  void provide(const Position& place, const ExprNode& read) {
    if (find(place, read) != nullptr)
      return;
    const Access wanted = demandOf(place.first, read);
    for (auto [entry, end] = fresh_.equal_range(place); entry != end; ++entry)
      if (Access& access = entry->second.access;
          areAlike(entry->second.type, access, read.type, wanted)) {
        access.isGhost |= wanted.isGhost;
        if (!wanted.path.ends_with(access.path))
          access.path = access.path.ends_with(wanted.path) ? wanted.path : "";
        return;
      }
    const std::optional<Leaf> leaf =
        leafAt(*lowered_, place.first, place.second, read.type, wanted);
    const Type type = leaf ? leaf->type->scalar : read.type;
    fresh_.insert(
        {place, {place.first, place.second, type, wanted, addTemporary(*program_, type)->id}});
  }

  [[nodiscard]] Expr chosen(const ExprNode& read, const Expr& address, const Choice& choice) const {
    Expr value;
    if (!choice.isComplete)
      value = settled(readExpr(address, read.type, read.access));
    else if (!choice.isCertain)
      value = indeterminate(read.type, "");
    for (const Position& place : std::views::reverse(choice.places)) {
      const Cell& cell = *find(place, read);
      const Expr own = convert(read.type, variableExpr(cell.type, cell.variable));
      value =
          value ? choose(liesWithin(addressOf(cell.object, cell.offset), address, 0, 0), own, value)
                : own;
    }
    return value;
  }

  Lowered* lowered_;
  Program* program_;
  PointsTo pointsTo_;
  Cells* cells_;
  Reads reads_;
  const SampleBuffers* samples_;
  bool hasRestrict_ = std::ranges::any_of(
      lowered_->entry->parameters, [](const Declaration* one) { return one->type->isRestrict; });
  std::unordered_map<const ExprNode*, Choice> choices_;
  std::vector<const ExprNode*> order_;
  Cells fresh_;
};

} // namespace

bool splitObjects(Lowered& lowered, Cells& cells, Reads reads, const SampleBuffers& samples) {
  return !lowered.program.objects.empty() && Splitter(lowered, cells, reads, samples).run();
}

} // namespace invgen::frontend
