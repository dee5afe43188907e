#include "frontend/Dependencies.h"

#include "frontend/clang/Reader.h"

namespace invgen::frontend {

namespace {

class DependencyWalk {
public:
  explicit DependencyWalk(const Project& project) {
    for (std::size_t file = 0; file < project.trees().size(); ++file) {
      const TranslationUnit& tree = *project.trees()[file];
      for (const Function* function : tree.definitions)
        functions_[function->name].emplace_back(file, function);
      for (const Declaration& object : tree.declarations)
        if (object.isExternal && object.initialisers)
          objects_[object.name].emplace_back(file, &object);
    }
  }

  std::set<std::size_t> from(const TranslationUnit& tree) {
    for (const Function* function : tree.definitions)
      if (tree.options.function.empty() || function->name == tree.options.function)
        add(*function);
    while (!pending_.empty()) {
      const Node* next = pending_.back();
      pending_.pop_back();
      walk(*next, [&](const Node& node) {
        if (node.function != nullptr)
          add(*node.function);
        if (node.declaration != nullptr && node.declaration->isStatic())
          add(*node.declaration);
      });
    }
    return files_;
  }

private:
  template <class Entity>
  using Definitions = std::map<std::string, std::vector<std::pair<std::size_t, const Entity*>>>;

  template <class Entity>
  void addAll(const std::vector<std::pair<std::size_t, const Entity*>>& definitions) {
    for (const auto& [file, definition] : definitions) {
      files_.insert(file);
      add(*definition);
    }
  }

  void add(const Function& function) {
    if (!seen_.insert(&function).second)
      return;
    if (function.body != nullptr)
      pending_.push_back(function.body);
    else
      addAll(functions_[function.name]);
  }

  void add(const Declaration& object) {
    if (!seen_.insert(&object).second)
      return;
    if (!object.initialisers)
      addAll(objects_[object.name]);
    else
      for (const Initialiser& initialiser : *object.initialisers)
        pending_.push_back(initialiser.value);
  }

  Definitions<Function> functions_;
  Definitions<Declaration> objects_;
  std::set<const void*> seen_;
  std::vector<const Node*> pending_;
  std::set<std::size_t> files_;
};

} // namespace

std::set<std::size_t> filesUsedBy(const Project& project, std::size_t file) {
  std::set<std::size_t> files;
  if (project.trees().size() > 1)
    withLargeStack([&] { files = DependencyWalk(project).from(*project.trees().at(file)); });
  files.erase(file);
  return files;
}

Unit parsingOf(const Project& project, std::size_t file) {
  const TranslationUnit& tree = *project.trees().at(file);
  return {.diagnostics = tree.diagnostics, .headers = tree.headers, .unchecked = tree.unchecked};
}

} // namespace invgen::frontend
