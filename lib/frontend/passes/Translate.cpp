#include "frontend/passes/Translate.h"

#include "frontend/passes/Floats.h"
#include "frontend/passes/Passes.h"
#include "frontend/passes/Validity.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

constexpr unsigned mostLowerings = 64;
/// Each round can follow one more pointer, copy or level of loops. What is left stays in memory.
constexpr unsigned mostRounds = 48;
constexpr unsigned mostCleanUps = 8;
/// How deep recursion on constants is inlined.
constexpr unsigned deepestRecursion = 128;
/// And how many blocks all attempts to go deeper may have together.
constexpr std::size_t mostDeepenedBlocks = 50'000;

/// An entry point may be within the limits by itself, where the earlier calls of its file are not.
Lowered lowerWithinLimits(const Linker& linker, const Function& entry, Guidance& guidance) {
  try {
    return lower(linker, entry, guidance);
  } catch (const InputError&) {
    if (moduleOf(linker, entry).callers.empty() || std::exchange(guidance.skipsHistory, true))
      throw;
    return lower(linker, entry, guidance);
  }
}

/// Lowers again until the Guidance is confirmed, and then completes the program.
Lowered literally(const Linker& linker, const Function& entry, Guidance& guidance) {
  for (unsigned attempt = 0; attempt < mostLowerings; ++attempt) {
    Lowered lowered = lowerWithinLimits(linker, entry, guidance);
    const PointsTo pointsTo(lowered);
    if (!confirmCallees(lowered, pointsTo, guidance) ||
        !confirmOrder(lowered, pointsTo, guidance) || !confirmModule(lowered, pointsTo, guidance))
      continue;
    checkAssigns(lowered, pointsTo);
    spellOutInputs(lowered, pointsTo);
    return lowered;
  }
  throw InputError("the calls of '" + entry.name + "' do not settle within the limit of " +
                       std::to_string(mostLowerings) + " attempts",
                   entry.extent);
}

/// The passes, in their order.
class Simplifier {
public:
  Simplifier(Lowered literal, const PassObserver& observe)
      : draft_(std::move(literal)), observe_(&observe) {}

  /// Each of these makes work for the others.
  void turnMemoryIntoVariables() {
    done("lower");
    loosenFloats(draft_.program, draft_.target);
    done("loosenFloats");
    done("doubtReusedLocals", doubtReusedLocals(draft_));
    const bool keepsLoops = draft_.entry->symbol.unit->options.isVersion1;
    std::optional<SampleBuffers> samples;
    std::set<std::uint32_t> peeled;
    for (unsigned round = 0; round < mostRounds; ++round) {
      propagateConstants(draft_.program);
      done("propagateConstants");
      if (done("pinAllocations", pinAllocations(draft_)))
        continue;
      done("unfoldBinders", unfoldBinders(draft_.program));
      done("pinEarlierReads", pinEarlierReads(draft_.program));
      if (!samples)
        samples = keepsLoops ? SampleBuffers() : findSampleBuffers(draft_);
      if (!done("splitObjects", splitObjects(draft_, cells_, Reads::Exact, *samples)) &&
          !done("unrollLoops", unrollLoops(draft_, *samples)) &&
          !done("splitObjects", splitObjects(draft_, cells_, Reads::Choosing, *samples)) &&
          !done("peelFirstRounds", !keepsLoops && peelFirstRounds(draft_, peeled)))
        break;
    }
    done("separatePointers", separatePointers(draft_, cells_));
    if (done("resolveComparisons", resolveComparisons(draft_, PointsTo(draft_))))
      propagateConstants(draft_.program);
    done("indexPointers", !keepsLoops && indexPointers(draft_, cells_));
    done("resolveValidity", resolveValidity(draft_));
    tidyBlocks(draft_.program);
  }

  void finish(Translation& result) {
    Program& program = draft_.program;
    // From here on stores go, and so pointers could not be followed afresh.
    const PointsTo pointsTo(draft_);
    if (!stopsAtRecursion())
      result.callbacks = pointsTo.callbacks();
    noteAssumptions(draft_, pointsTo, result.warnings);
    nameVariables(draft_, cells_, pointsTo);
    markDeadVariables(draft_);
    done("nameVariables");
    explainReads(program, pointsTo);
    done("explainReads");
    done("describeBuffers", describeBuffers(draft_, cells_, pointsTo));
    std::set<VariableId> bases;
    for (ObjectId id = 0; id < program.objects.size(); ++id)
      if (program.objects[id].kind == Object::Kind::Pointee)
        bases.insert(draft_.objects[id].base);
    for (unsigned round = 0; round < mostCleanUps; ++round) {
      const bool hasWrites = done("removeDeadWrites", removeDeadWrites(program, bases));
      if (!done("removeDeadEffects", removeDeadEffects(program, pointsTo)) && !hasWrites)
        break;
    }
    makeArrays(program, pointsTo);
    done("makeArrays");
    placeObjects(draft_);
    done("placeObjects");
    openVariables(program);
    removeDeadWrites(program);
    done("openVariables");
    for (unsigned round = 0; round < mostCleanUps; ++round) {
      tidyBlocks(program);
      done("tidyBlocks");
      tidyVariables(program);
      done("tidyVariables");
      if (!done("removeDeadWrites", removeDeadWrites(program)) && round > 0)
        break;
    }
    flattenAddresses(program);
    done("flattenAddresses");
    widenBoundIndices(program);
    done("widenBoundIndices");
    markFusedSums(program, draft_.target);
    done("markFusedSums");
    renumber(draft_, cells_);
    done("renumber");
    result.simple = std::move(program);
  }

  /// Lets the recursive calls go deeper that a run still comes to with a constant argument.
  bool deepenRecursion(Guidance& guidance) const {
    std::set<VariableId> constant;
    for (const Block& block : draft_.program.blocks)
      for (const Statement& statement : block.statements)
        if (const auto* assign = std::get_if<Assign>(&statement);
            assign && isConstant(assign->value))
          constant.insert(assign->target);
    bool isDeeper = false;
    for (const DeepCall& call : draft_.deepCalls) {
      const unsigned depth = std::min(call.depth + (call.breadth > 1 ? 2 : 16), deepestRecursion);
      if (std::ranges::any_of(call.arguments,
                              [&](VariableId id) { return constant.contains(id); }) &&
          depth > call.depth)
        isDeeper |= std::exchange(guidance.depths[call.frame], depth) != depth;
    }
    return isDeeper;
  }

private:
  /// Then its properties are unknown, and the functions that it seems to give away may only be
  /// those that the recursion calls.
  [[nodiscard]] bool stopsAtRecursion() const {
    return !draft_.program.properties.empty() &&
           std::ranges::any_of(draft_.program.blocks, [&](const Block& block) {
             const auto* gap = std::get_if<Unmodelled>(&block.terminator);
             return gap != nullptr && draft_.unfollowedRecursion.contains(gap->place);
           });
  }

  bool done(std::string_view pass, bool hasChanged = true) const {
    if (hasChanged && *observe_)
      (*observe_)(pass, draft_);
    return hasChanged;
  }

  Lowered draft_;
  Cells cells_;
  const PassObserver* observe_;
};

std::shared_ptr<const Program> readyToRun(Lowered literal) {
  tidyBlocks(literal.program);
  placeObjects(literal);
  return std::make_shared<const Program>(std::move(literal.program));
}

} // namespace

Translation translate(const Linker& linker, const Function& entry, const PassObserver& observe) {
  std::size_t blocks = 0;
  for (Guidance guidance;;) {
    Translation result{literally(linker, entry, guidance)};
    Simplifier simplifier(result.literal, observe);
    simplifier.turnMemoryIntoVariables();
    blocks += result.literal.program.blocks.size();
    if (blocks < mostDeepenedBlocks && simplifier.deepenRecursion(guidance))
      continue;
    simplifier.finish(result);
    result.simple.literal = readyToRun(result.literal);
    return result;
  }
}

Translation translate(const Linker& linker, const Function& entry) {
  return translate(linker, entry, nullptr);
}

} // namespace invgen::frontend
