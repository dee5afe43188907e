#include "frontend/replay/Editor.h"

#include "frontend/build/Words.h"

namespace invgen::frontend::replay {

namespace {

/// The longest range in a table that begins where `within` does and lies inside it.
template <class Table>
auto longestAt(Table& table, const TokenRange& within) {
  const auto next = table.upper_bound(within);
  return next != table.begin() && std::prev(next)->first.begin == within.begin ? std::prev(next)
                                                                               : table.end();
}

} // namespace

const std::string& Editor::spelling(std::size_t token) const {
  static const std::string none;
  return token < tokens_.size() ? tokens_[token].spelling : none;
}

std::size_t Editor::find(std::size_t token, std::string_view separators) const {
  for (int depth = 0; token < tokens_.size(); ++token) {
    if (depth <= 0 && isOneOf(spelling(token), separators))
      break;
    depth += isOneOf(spelling(token), "( [ {") ? 1 : isOneOf(spelling(token), ") ] }") ? -1 : 0;
  }
  return token;
}

void Editor::replace(const TokenRange& range, std::function<std::string()> text) {
  if (range.begin < range.end)
    replacements_.emplace(range, std::move(text));
}

std::string Editor::gapBefore(std::size_t token) const {
  const Extent& last = tokens_[token - 1].extent;
  const Extent& next = tokens_[token].extent;
  if (!tokens_[token - 1].isGhost && !tokens_[token].isGhost && last.file == next.file &&
      last.end != 0 && last.end <= next.begin &&
      Extent{last.file, last.end, next.begin}.text().empty() &&
      (last.end < next.begin || next.end != 0))
    return last.file->text().substr(last.end, next.begin - last.end);
  const auto [line, column] = next.file->lineAndColumn(next.begin);
  if (last.file != next.file || last.file->lineAndColumn(last.begin).first != line)
    return "\n" + std::string(column - 1, ' ');
  return isOneOf(spelling(token - 1), "( [") || isOneOf(spelling(token), ") ] , ;") ? "" : " ";
}

std::string Editor::render(const TokenRange& range, const Substitutions& substitutions) {
  std::string text;
  for (std::uint32_t token = range.begin; token < range.end;) {
    if (token > range.begin)
      text += gapBefore(token);
    if (auto insertion = insertions_.extract(token))
      text += insertion.mapped();
    const TokenRange rest{token, range.end};
    if (const auto given = longestAt(substitutions, rest); given != substitutions.end()) {
      text += " " + given->second + " ";
      token = given->first.end;
    } else if (const auto found = longestAt(replacements_, rest); found != replacements_.end()) {
      // While it is out of the table, it can render its own range.
      auto replacement = replacements_.extract(found);
      text += replacement.mapped()();
      token = replacement.key().end;
      replacements_.insert(std::move(replacement));
    } else {
      text += spelling(token++);
    }
  }
  return text;
}

std::string Editor::renderAll() {
  return render({0, static_cast<std::uint32_t>(tokens_.size())}) + "\n";
}

} // namespace invgen::frontend::replay
