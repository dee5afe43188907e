#include "frontend/Translations.h"

#include "frontend/link/EntryPoints.h"

#include <algorithm>

namespace invgen::frontend {

void forEachTranslation(const Project& project, const TranslationUnit& home,
                        const std::function<void(const Linker&, Translation)>& take,
                        const FailureHandler& fail) {
  for (std::size_t build = 0, builds = 1; build < builds; ++build) {
    const Linker linker(project, home, build);
    std::vector<const Function*> entries = entryPoints(linker);
    std::set<const Function*> seen(entries.begin(), entries.end());
    for (std::size_t next = 0; next < entries.size(); ++next) {
      try {
        Translation translation = translate(linker, *entries[next]);
        for (const Function* callback : translation.callbacks)
          if (const Function& function = linker.defaultOf(*callback);
              function.body != nullptr && function.role == Function::Role::Ordinary &&
              !isLeftToMain(linker, *entries[next], function) && seen.insert(&function).second)
            entries.push_back(&function);
        std::size_t ways = 1;
        for (const TranslationUnit* unit : translation.literal.units)
          ways = std::max(ways, linker.buildsOf(*unit));
        builds = std::max(builds, ways);
        if (build < ways)
          take(linker, std::move(translation));
      } catch (const InputError& error) {
        if (fail && !fail(*entries[next], error))
          return;
      }
    }
  }
}

} // namespace invgen::frontend
