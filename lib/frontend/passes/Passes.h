#pragma once

#include "frontend/passes/PointsTo.h"

// Each pass takes a program and gives one that has all its runs: on the same inputs, in the same
// order, it ends in the same way. A pass acts only where it has shown its condition. Those that
// give a bool tell whether they changed anything. Translate.cpp has them in their order.

namespace invgen::frontend {

// These confirm what lowering took for granted, or else add to its Guidance and give false.

/// Each call through a pointer lists all that the pointer may lead to.
bool confirmCallees(const Lowered& lowered, const PointsTo& pointsTo, Guidance& guidance);
/// No two operands that were lowered in a fixed order notice each other.
bool confirmOrder(const Lowered& lowered, const PointsTo& pointsTo, Guidance& guidance);

/// No other code can learn the address of a variable that the Module takes to be its own.
bool confirmModule(const Lowered& lowered, const PointsTo& pointsTo, Guidance& guidance);

// These complete the literal program with what needs the targets of pointers.

/// Checks each `assigns` and `loop assigns` for memory.
void checkAssigns(Lowered& lowered, const PointsTo& pointsTo);
/// Says which objects outside code changes, and gives inputs to the open bytes that are read.
void spellOutInputs(Lowered& lowered, const PointsTo& pointsTo);

// These simplify.

/// Replaces each variable that has one value where it is read, and drops the edges that no run
/// takes.
void propagateConstants(Program& program);
/// Gives a fixed address to each allocation that runs only once, and a size to what has just one.
bool pinAllocations(Lowered& lowered);

/// Writes out each Exists, Sum and Recursion over memory that has a few constant instances.
bool unfoldBinders(Program& program);
/// Reads at the Remember itself what is read of a moment at a fixed address.
bool pinEarlierReads(Program& program);

/// The arrays through which an endless loop passes blocks of inputs. They are best left whole, and
/// the loops over them as they are, so that a proof takes a sample at a time. Any choice is sound.
using SampleBuffers = std::multimap<ObjectId, Span>;
SampleBuffers findSampleBuffers(const Lowered& lowered);
/// Whether all targets lie in those.
bool holdsSamples(const SampleBuffers& samples, const Targets& targets);

/// A scalar in memory, and the variable that always has its value.
struct Cell {
  ObjectId object = 0;
  std::int64_t offset = 0;
  Type type;
  Access access;
  VariableId variable = 0;
};
using Cells = std::multimap<std::pair<ObjectId, std::int64_t>, Cell>;
/// Which reads become variables: those of one place, or also those that choose among a few.
enum class Reads : std::uint8_t { Exact, Choosing };
/// Gives variables to cells, and reads those in place of memory. It drops no store.
bool splitObjects(Lowered& lowered, Cells& cells, Reads reads, const SampleBuffers& samples);

/// Copies the rounds of each short loop whose counter leads to addresses.
bool unrollLoops(Lowered& lowered, const SampleBuffers& samples);
/// Copies the first round of a loop that sets something up when it first needs it. `peeled` has the
/// origins of the loops that have had their turn.
bool peelFirstRounds(Lowered& lowered, std::set<std::uint32_t>& peeled);
/// Gives each separate use of a pointer variable a variable of its own.
bool separatePointers(Lowered& lowered, const Cells& cells);
/// Replaces each pointer that walks through one object by an index.
bool indexPointers(Lowered& lowered, const Cells& cells);
/// Says in plain arithmetic when C fixes how two pointers compare.
bool resolveComparisons(Lowered& lowered, const PointsTo& pointsTo);
/// Lists what proofs about the program take for granted of pointers, and warns where it is false.
void noteAssumptions(Lowered& lowered, const PointsTo& pointsTo, std::vector<Diagnostic>& warnings);
/// Names the variables of cells, and says what is visible at each loop.
void nameVariables(Lowered& lowered, const Cells& cells, const PointsTo& pointsTo);
/// Says which of those are scratch or spent, while all their uses are still there.
void markDeadVariables(Lowered& lowered);

/// Makes every variable arbitrary at the start, so that none can be read before it is written.
void openVariables(Program& program);
/// Drops the assignments that nothing reads, if they hide no overflow, but for those to `kept`.
bool removeDeadWrites(Program& program, const std::set<VariableId>& kept = {});
/// Drops the effects on objects that nothing reads any more.
bool removeDeadEffects(Program& program, const PointsTo& pointsTo);
/// That an address does not start from null.
Expr hasBase(const Program& program, const Expr& address);
/// For a Require in place of an effect that goes.
Expr validityOf(const Program& program, const PointsTo& pointsTo, const Effect& effect);
/// Makes each read arbitrary that may meet an object which changes by itself, and names the others.
void explainReads(Program& program, const PointsTo& pointsTo);
/// Tells proofs of the reads and writes of what is left in memory, as those of Buffers.
bool describeBuffers(Lowered& lowered, const Cells& cells, const PointsTo& pointsTo);
/// Turns an object that is used as an array of one type, and in no other way, into an Array.
void makeArrays(Program& program, const PointsTo& pointsTo);
/// Replaces each Address by its number.
void placeObjects(Lowered& lowered);
/// Replaces each Advance and Index by plain arithmetic, which checks nothing.
void flattenAddresses(Program& program);
/// Computes the addresses and indices under a binder in Integers. A signed overflow there would
/// exclude runs for a value that only the annotation tries.
void widenBoundIndices(Program& program);

/// Drops the blocks that no path reaches, and merges those that always follow one another.
void tidyBlocks(Program& program);
/// `t = e; x = t` becomes `x = e`, and a variable that is always one constant is visible nowhere.
void tidyVariables(Program& program);
/// Drops the variables and inputs that nothing uses, and puts the others in the source's order.
void renumber(Lowered& lowered, const Cells& cells);

} // namespace invgen::frontend
