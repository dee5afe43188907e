#include "frontend/passes/Passes.h"
#include "frontend/syntax/Conventions.h"

namespace invgen::frontend {

void noteAssumptions(Lowered& lowered, const PointsTo& pointsTo,
                     std::vector<Diagnostic>& warnings) {
  Program& program = lowered.program;
  const auto note = [&](const Expr& address, const Access& access) {
    const Targets targets = pointsTo.of(address, access);
    if (targets.isEmpty() && !access.isGhost && !program.checksMemory)
      warnings.push_back({Diagnostic::Severity::Warning,
                          "this is an access out of bounds, or through a null or uninitialised "
                          "pointer, if it is reached",
                          access.place});
    if (targets.isDevice)
      program.assumptions.insert(
          {"no variable lies at an address that the code gives as a number"});
  };
  for (const Block& block : program.blocks) {
    forEachNodeIn(block, [&](const ExprNode& node) {
      if (node.op == Op::Read)
        note(node.operands[0], *node.access);
      if (node.op == Op::Library && node.type.isFloat() &&
          !isOneOf(node.name, "round rint nearbyint fmod copysign"))
        program.assumptions.insert({"each function of <math.h> is right to within " +
                                    std::to_string(libraryUlps) + " units in the last place"});
    });
    forEachEffect(block, [&](const Effect& effect) {
      if (effect.kind == Effect::Kind::Write)
        note(effect.address, *effect.access);
      if (effect.kind == Effect::Kind::Outside)
        program.assumptions.insert(
            {"code outside the program calls only its handlers, and those of "
             "its functions whose address it is given"});
    });
  }
  for (ObjectId id = 0; id < program.objects.size(); ++id)
    if (program.objects[id].kind == Object::Kind::Pointee && lowered.target.hasStrictAliasing)
      program.assumptions.insert({"pointer parameters alias only as C's rules on types allow"});
}

} // namespace invgen::frontend
