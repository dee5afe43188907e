#include "frontend/Replay.h"

#include "frontend/Rewriting.h"
#include "frontend/Translations.h"
#include "frontend/replay/Writer.h"

namespace invgen::frontend {

std::variant<std::string, Diagnostic> writeReplay(const Project& project, std::size_t file,
                                                  const Program& program, PropertyId property,
                                                  const std::vector<ReplayInput>& inputs,
                                                  std::optional<std::uint8_t> fill) {
  return rewrite([&] {
    // Translation is repeatable, and this time we keep where each input and property came from.
    const std::string listing = toText(program);
    std::string text;
    forEachTranslation(
        project, *project.trees().at(file),
        [&](const Linker& linker, const Translation& translation) {
          if (!text.empty() || translation.simple.entryPoint != program.entryPoint ||
              translation.simple.properties.size() != program.properties.size() ||
              toText(translation.simple) != listing)
            return;
          std::vector<ReplayInput> literal = inputs;
          for (ReplayInput& input : literal)
            input.input = *program.inputs.at(input.input).literal;
          text = replay::Writer(linker, translation.literal, property, literal, fill).write();
        });
    return text;
  });
}

} // namespace invgen::frontend
