#include "frontend/Annotate.h"

#include "frontend/Rewriting.h"
#include "frontend/Translations.h"
#include "frontend/build/Words.h"
#include "frontend/passes/Names.h"

#include <fmt/format.h>

namespace invgen::frontend {

namespace {

/// What each loop may write, from all entry points.
std::map<const Node*, LoopWrites> loopWritesOf(const Project& project,
                                               const TranslationUnit& unit) {
  std::map<const Node*, LoopWrites> all;
  forEachTranslation(project, unit, [&](const Linker&, const Translation& translation) {
    addLoopWrites(translation.literal, all);
  });
  return all;
}

std::vector<std::string> clausesOf(const Node& loop, const std::vector<std::string>& invariants,
                                   const LoopWrites& writes) {
  std::vector<std::string> clauses;
  std::set<std::string> present;
  if (loop.annotation != nullptr)
    for (const Clause& invariant : loop.annotation->invariants)
      present.insert(invariant.extent.text());
  for (const std::string& invariant : invariants)
    if (present.insert(invariant).second)
      clauses.push_back("loop invariant " + invariant + ";");
  // With no such clause a loop may write anything, which is the only true one for the others.
  if (writes.isComplete && (loop.annotation == nullptr || !loop.annotation->assigns))
    clauses.push_back(writes.locations.empty()
                          ? "loop assigns \\nothing;"
                          : fmt::format("loop assigns {};", fmt::join(writes.locations, ", ")));
  return clauses;
}

/// Where to insert what. Frama-C takes one comment a loop, so an existing one is extended.
std::pair<std::size_t, std::string> insertion(const Node& loop,
                                              const std::vector<std::string>& clauses) {
  const std::string& text = loop.extent.file->text();
  const std::size_t offset =
      loop.annotation != nullptr ? loop.annotation->firstClause.begin : loop.extent.begin;
  const std::size_t lineStart = offset - (loop.extent.file->lineAndColumn(offset).second - 1);
  std::string indent = text.substr(lineStart, offset - lineStart);
  const bool startsLine = indent.find_first_not_of(" \t") == std::string::npos;
  for (char& c : indent)
    c = c == '\t' ? c : ' ';
  const std::string newline = (text.find("\r\n") != std::string::npos ? "\r\n" : "\n") + indent;
  if (loop.annotation != nullptr) {
    const std::string gap = text[loop.annotation->comment.begin + 1] == '*' ? newline : " ";
    return {offset, fmt::format("{}{}", fmt::join(clauses, gap), gap)};
  }
  if (!startsLine)
    return {offset, fmt::format("/*@ {} */ ", fmt::join(clauses, " "))};
  return {offset, fmt::format("/*@ {} */{}", fmt::join(clauses, newline + "    "), newline)};
}

std::string annotate(const Project& project, const TranslationUnit& unit,
                     const std::vector<LoopInvariants>& loops) {
  std::map<Place, std::vector<std::string>> invariants;
  for (const LoopInvariants& loop : loops)
    append(invariants[loop.loop], loop.invariants);
  const SourceFile& file = unit.files.front();
  std::map<std::size_t, std::string> insertions;
  for (const auto& [loop, writes] : loopWritesOf(project, unit)) {
    const auto found = invariants.find(loop->extent.place());
    const bool hasPlace = loop->isPlain && loop->extent.file == &file &&
                          (loop->annotation == nullptr || loop->annotation->comment.file == &file);
    if (found == invariants.end() || !hasPlace)
      continue;
    if (const auto clauses = clausesOf(*loop, found->second, writes); !clauses.empty())
      insertions.insert(insertion(*loop, clauses));
  }
  std::string result;
  std::size_t copied = 0;
  for (const auto& [offset, text] : insertions) {
    result.append(file.saved(), copied, offset - copied).append(text);
    copied = offset;
  }
  return result.append(file.saved(), copied);
}

} // namespace

std::variant<std::string, Diagnostic> annotateFile(const Project& project, std::size_t file,
                                                   const std::vector<LoopInvariants>& loops) {
  const TranslationUnit& unit = *project.trees().at(file);
  return rewrite([&] { return annotate(project, unit, loops); });
}

} // namespace invgen::frontend
