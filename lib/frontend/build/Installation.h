#pragma once

#include "frontend/build/Words.h"

#include <filesystem>

namespace invgen::frontend {

/// What the files of a compiler tell about it, if it is installed here.
class Installation {
public:
  Installation(const std::string& compiler, const std::string& directory);

  /// Whether the name, such as `cc`, leads to Clang.
  [[nodiscard]] bool isClang() const;
  /// As many of the three numbers as can be found. The triple is empty for the host.
  [[nodiscard]] Words gccVersion(const std::string& triple) const;
  [[nodiscard]] Words libraryDirectories(const std::string& triple) const;

private:
  std::filesystem::path named_;
  /// With links resolved. Empty if it is not installed.
  std::filesystem::path program_;
};

} // namespace invgen::frontend
