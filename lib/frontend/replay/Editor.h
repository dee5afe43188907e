#pragma once

#include "frontend/syntax/Tree.h"

namespace invgen::frontend::replay {

/// Prints the preprocessed tokens of a file, with changes. It keeps the layout and the comments
/// wherever no macro or directive was involved.
class Editor {
public:
  using Substitutions = std::map<TokenRange, std::string>;

  explicit Editor(std::vector<CToken> tokens) : tokens_(std::move(tokens)) {}

  [[nodiscard]] const std::string& spelling(std::size_t token) const;
  /// The first of some separators that is outside all brackets that open from `token` on.
  [[nodiscard]] std::size_t find(std::size_t token, std::string_view separators) const;

  /// Insertions at one token keep their order.
  void insertBefore(std::size_t token, const std::string& text) { insertions_[token] += text; }
  /// `text` may render parts of the range, or all of it. The first change to a range wins.
  void replace(const TokenRange& range, std::function<std::string()> text);

  std::string render(const TokenRange& range, const Substitutions& substitutions = {});
  std::string renderAll();

private:
  [[nodiscard]] std::string gapBefore(std::size_t token) const;

  std::vector<CToken> tokens_;
  std::map<std::size_t, std::string> insertions_;
  std::map<TokenRange, std::function<std::string()>> replacements_;
};

} // namespace invgen::frontend::replay
