#pragma once

#include "frontend/link/Module.h"

namespace invgen::frontend {

inline const std::string validAccesses =
    "array indices are in bounds, and pointers are valid when used";

/// A scalar in a variable, or in what a parameter of the entry point points to.
struct CellName {
  const Declaration* root = nullptr;
  /// What follows the root's name in C: `.z[1]`, or for a pointee `[0].z[1]`.
  std::string path;
  const CType* type = nullptr;
  auto operator<=>(const CellName&) const = default;
};

/// Where the real program gets the value of an Input.
struct InputOrigin {
  enum class Kind : std::uint8_t {
    None,   ///< An Approximation, or a choice that every counterexample makes alike
    Entry,  ///< `cell`, before the entry point runs
    Alias,  ///< Whether the parameter `cell.root` is what `cell.path` spells, or else its Device
    Device, ///< The address of a device that the parameter `cell.root` may be
    Declaration, ///< `cell`, where it is declared
    Jump,        ///< `cell`, whose declaration `site` jumps past to `label`
    Result,      ///< The value of the call or volatile lvalue `site`, or its part `cell.path`
    Write,       ///< `cell`, which the call `site` writes
    Caller,      ///< Whether the Module's function with the body `site` is called next
    Argument,    ///< The parameter `cell.root` of such a call
    Choice,      ///< Whether the call `site` takes place
  };
  Kind kind = Kind::None;
  const Node* site = nullptr;
  const Label* label = nullptr;
  CellName cell;
  /// Tells the inlined copies of a call apart.
  std::size_t copy = 0;
};

/// What the source says of a Property.
struct PropertyOrigin {
  /// The call, annotation, operation or loop. Null for the contract of the entry point.
  const Node* site = nullptr;
  const Clause* clause = nullptr;
  const AssignsClause* assigns = nullptr;
  /// For the precondition of a call, the declarations that state it.
  std::vector<const Function*> contracts;
  /// Further sites with the same place, as a macro makes them.
  std::set<const Node*> otherSites;
  /// The scalars that may be written although `assigns` might not list them.
  std::set<CellName> unlisted;
};

/// What the source says of an Object.
struct ObjectOrigin {
  /// The variable, or for a Pointee the parameter. It may be null or have no name.
  const Declaration* declaration = nullptr;
  /// Of a Pointee, that of one element. Null if nothing declares one.
  const CType* type = nullptr;
  /// The callers of the entry point may know its address.
  bool isOutside = false;
  /// Hardware or start-up code knows it, and so it has left the program from the start.
  bool isKept = false;
  /// It may change with no statement of the program.
  bool isVolatile = false;
  /// For a Pointee, the variable that holds its address.
  VariableId base = 0;
  /// For a Function, what a call by outside code could touch: see Footprint.
  const Function* function = nullptr;
  std::vector<ObjectId> changed;
  std::vector<ObjectId> read;
  bool callsOutside = false;
  /// How many variables came before it.
  VariableId rank = 0;

  [[nodiscard]] bool isNamed() const {
    return declaration != nullptr && !declaration->name.empty();
  }
};

/// Where a C variable lives. Only a local scalar whose address nothing takes is a Variable.
struct Home {
  std::optional<VariableId> variable;
  ObjectId object = 0;
};

/// One chain of inlined calls.
using FrameId = std::uint32_t;
/// A node in one inlined copy of its function.
using Site = std::pair<FrameId, const Node*>;

/// The blocks from `first` up to `end`, which one piece of source became.
struct BlockRange {
  BlockId first = 0;
  BlockId end = 0;
  [[nodiscard]] bool contains(BlockId block) const { return first <= block && block < end; }
};

/// The bytes from `begin` up to `end`.
struct ByteRange {
  Expr begin;
  Expr end;
};

/// A loop, or a label that may be the head of one.
struct LoopOrigin {
  const Node* node = nullptr;
  const Function* function = nullptr;
  bool isInEntryPoint = false;
  std::map<const Declaration*, Home> locals;
  /// The variables that keep a value from the start of the function, and their lvalues.
  std::map<VariableId, const Node*> olds;
  BlockRange blocks;
  /// The Access::moment of the start of the function, if it has one.
  std::uint32_t start = 0;
};

/// An `assigns` or a `loop assigns`, to be checked for the memory that some blocks write.
struct AssignsCheck {
  PropertyId property = 0;
  Expr guard;
  std::vector<ByteRange> listed;
  /// The ranges that a loop moves, at the start and at the end of a round.
  std::vector<ByteRange> beforeRound;
  std::vector<ByteRange> afterRound;
  /// If there are any, an empty block at the start of each round.
  BlockId round = 0;
  /// It lists more, but nothing for certain.
  bool isPartial = false;
  /// The first of the blocks is empty, and so is `last`, where the clause must hold.
  BlockRange blocks;
  BlockId last = 0;
};

/// Operands that were lowered in one order, although C leaves it open.
struct Unsequenced {
  struct Operand {
    std::size_t index = 0;
    BlockRange blocks;
    /// The outermost calls in it, with which nothing else interleaves.
    std::vector<BlockRange> calls;
    /// It has no effect, and was put first for the sake of its checks.
    bool comesFirst = false;
  };
  Site site;
  std::vector<Operand> operands;
};

struct IndirectCall {
  Site site;
  Expr pointer;
};

/// A recursive call that was not inlined. Its first block copies the arguments that count down.
struct DeepCall {
  FrameId frame = 0;
  /// How many copies of the function are around it, and how many calls of itself it has.
  unsigned depth = 0;
  unsigned breadth = 0;
  std::vector<VariableId> arguments;
};

/// What lowering must be told, since only its own result shows it. See `translate`.
struct Guidance {
  /// Operands whose order of evaluation matters.
  struct Conflict {
    std::set<std::size_t> operands;
    /// Even their parts might be evaluated in turns.
    bool interleaves = false;
    /// The order decides only whether a check is reached before the run ends.
    bool isOnControlAlone = true;
  };
  /// What a call through a pointer may call. Null stands for any function outside the program.
  std::map<Site, std::vector<const Function*>> callees;
  std::map<Site, Conflict> conflicts;
  /// For a recursive call, how many copies of its function may lie around those that follow.
  std::map<FrameId, unsigned> depths;
  std::map<std::pair<Site, const Function*>, FrameId> frames;
  /// The variables of the Module whose addresses leave it.
  std::set<const Declaration*> exposed;
  /// The calls of the Module cannot be followed, so proofs take all its variables as arbitrary.
  bool skipsHistory = false;
  /// The entry point never returns, so it is none of its own earlier calls.
  bool isEndless = false;
};

/// A literal program, and how it relates to the source.
struct Lowered {
  Program program;
  const Function* entry = nullptr;
  /// The loosest of those of the files that take part.
  Target target;
  std::set<const TranslationUnit*> units;

  /// The variables that are arguments of a function with no body.
  std::set<VariableId> givenAway;
  Module module;
  /// Its earlier calls.
  BlockRange history;
  std::map<const Function*, BlockRange> earlierCalls;

  // In the order of the program's own tables.
  std::vector<InputOrigin> inputs;
  std::vector<PropertyOrigin> properties;
  std::vector<ObjectOrigin> objects;
  /// By LoopSite::origin.
  std::vector<LoopOrigin> loops;
  /// By each declaration that the code uses.
  std::vector<std::pair<const Declaration*, ObjectId>> statics;

  std::vector<AssignsCheck> assignsChecks;
  std::vector<Unsequenced> unsequenced;
  std::vector<IndirectCall> indirectCalls;
  std::vector<DeepCall> deepCalls;
  /// The recursive calls that are Unmodelled, as they may come to a property.
  std::set<Place> unfollowedRecursion;
  /// What the entry point requires to share no byte. These addresses are fixed.
  std::vector<std::pair<ByteRange, ByteRange>> separated;

  // For replays.
  /// Expressions whose operands share a source of inputs, and so must be evaluated in our order.
  std::set<const Node*> ordered;
  /// Volatile lvalues that are written through a pointer, which may lead to a device.
  std::set<const Node*> deviceWrites;

  [[nodiscard]] bool startsAtMain() const { return entry->name == "main"; }
};

/// Translates statement by statement, with calls inlined. Throws InputError past a limit.
Lowered lower(const Linker& linker, const Function& entry, Guidance& guidance);

} // namespace invgen::frontend
