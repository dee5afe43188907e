#include "frontend/Replay.h"

#include "frontend/Rewriting.h"
#include "frontend/replay/Writer.h"

#include <algorithm>

namespace invgen::frontend {

std::variant<std::string, Diagnostic> writeReplay(const Project& project, std::size_t file,
                                                  const Program& program, PropertyId property,
                                                  const std::vector<ReplayInput>& inputs) {
  const TranslationUnit& unit = *project.trees().at(file);
  const Function& entry =
      **std::ranges::find(unit.definitions, program.entryPoint, &Function::name);
  return rewrite([&] {
    // Lowering is repeatable, and this time we keep where each input and property came from.
    const Lowered lowered = lower(unit, entry, unit.options);
    return replay::Writer(unit, entry, lowered, property, inputs).write();
  });
}

} // namespace invgen::frontend
