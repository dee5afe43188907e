#include "frontend/Replay.h"

#include "frontend/Rewriting.h"
#include "frontend/replay/Writer.h"

#include <algorithm>

namespace invgen::frontend {

std::variant<std::string, Diagnostic> writeReplay(const std::string& path, const Options& options,
                                                  const Program& program, PropertyId property,
                                                  const std::vector<ReplayInput>& inputs) {
  return rewriteFile(path, options, Tokens::Keep, [&](const TranslationUnit& unit) {
    const auto changed = [&] {
      return InputError("the file has changed since it was verified", Place{.file = path});
    };
    const auto entry = std::ranges::find(unit.definitions, program.entryPoint, &Function::name);
    if (entry == unit.definitions.end())
      throw changed();
    // Lowering is repeatable, and this time we keep where each input and property came from.
    const Lowered lowered = lower(unit, **entry, options);
    if (lowered.program.inputs.size() != program.inputs.size() ||
        lowered.program.properties.size() != program.properties.size())
      throw changed();
    return replay::Writer(unit, **entry, lowered, property, inputs).write();
  });
}

} // namespace invgen::frontend
