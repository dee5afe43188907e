#pragma once

#include "frontend/lower/Lowered.h"
#include "frontend/replay/Editor.h"

namespace invgen::frontend::replay {

/// Makes one C file of several. Macros give each file names of its own, so that statics and the
/// types of shared headers do not clash, and assembler names then link them as the Linker did.
class Joining {
public:
  Joining(const Linker& linker, const Lowered& lowered);

  /// Those that take part. The first has the entry point, and keeps its names.
  [[nodiscard]] const std::vector<const TranslationUnit*>& units() const { return units_; }
  /// Makes declarations of the weak and tentative definitions that another file replaces.
  void dropReplacedDefinitions(const TranslationUnit& unit, Editor& editor) const;
  /// The code of one file, between the directives that rename and link it.
  [[nodiscard]] std::string keptApart(const TranslationUnit& unit, const std::string& code) const;
  /// Defines what the files only declare, whatever its type.
  [[nodiscard]] std::string missingDefinitions() const;
  /// What a name of another file than the entry point's becomes.
  [[nodiscard]] std::string renamed(const TranslationUnit& unit, const std::string& name) const;

private:
  [[nodiscard]] bool isDefined(const Symbol& symbol) const;
  template <class Entity>
  [[nodiscard]] std::string link(const Entity& entity) const;

  const Linker* linker_;
  std::vector<const TranslationUnit*> units_;
};

} // namespace invgen::frontend::replay
