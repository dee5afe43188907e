#pragma once

#include "frontend/syntax/Tree.h"

namespace invgen::frontend {

/// Resolves names across the files of a project, for the programs that start in one of them.
///
/// A file's own definition comes first, unless it is weak or tentative; then that of the home
/// file; then the only one elsewhere. If several others define a name, it has no definition.
class Linker {
public:
  /// Of each other file that is built in several ways, the way number `build` takes part, unless
  /// one has the flags of the home file.
  Linker(const Project& project, const TranslationUnit& home, std::size_t build = 0);

  [[nodiscard]] const TranslationUnit& home() const { return *home_; }
  /// The home file, and the others that are not programs of their own.
  [[nodiscard]] const std::vector<const TranslationUnit*>& files() const { return files_; }
  /// In how many ways a file could take part.
  [[nodiscard]] std::size_t buildsOf(const TranslationUnit& unit) const;

  /// What a name stands for, with aliases followed. One declaration stands for all that have no
  /// definition.
  [[nodiscard]] const Declaration& resolve(const Declaration& variable) const;
  /// The same, but it stops at a weak alias, which a file outside the project may replace.
  [[nodiscard]] const Function& resolve(const Function& function) const;
  /// The function that runs for a resolved one, unless it is replaced.
  [[nodiscard]] const Function& defaultOf(const Function& function) const;
  /// Whether a weak alias may give the function a second name.
  [[nodiscard]] bool hasWeakAlias(const Function& function) const;
  /// Whether hardware or a library may call a definition, though no code gives its address away.
  [[nodiscard]] bool isKept(const Function& function) const;
  /// Whether a call of an inline definition may as well go to a different external one.
  [[nodiscard]] bool hasRival(const Function& function) const;
  /// The definitions that stand in for parts of the C library, such as `malloc` or `_write`.
  [[nodiscard]] const std::vector<const Function*>& replacements() const { return replacements_; }

  /// The declarations whose contracts bind a function that is called as `named`, each text once.
  [[nodiscard]] std::vector<const Function*> contractsOf(const Function& function,
                                                         const Function* named = nullptr) const;

private:
  template <class Entity>
  using Table = std::map<std::string, std::vector<const Entity*>>;

  template <class Entity>
  const Entity* choose(const Entity* named, const Table<Entity>& table) const;
  template <class Entity>
  const Entity* withoutAliases(const Entity* entity, std::deque<Entity> TranslationUnit::* entities,
                               const Table<Entity>& table) const;
  void add(const TranslationUnit& unit);

  const TranslationUnit* home_;
  std::vector<const TranslationUnit*> files_;
  std::map<const TranslationUnit*, std::size_t> builds_;
  Table<Declaration> variables_;
  Table<Function> functions_;
  std::set<std::string> weaklyAliased_;
  std::vector<const Function*> replacements_;
};

bool definesMain(const TranslationUnit& unit);

} // namespace invgen::frontend
