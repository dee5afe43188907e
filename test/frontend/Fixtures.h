#pragma once

#include "frontend/Frontend.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>

namespace invgen::frontend {

inline bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

/// Each diagnostic as `line:column: severity: message`, one a line.
inline std::string diagnosticsOf(const Unit& unit) {
  std::string text;
  for (const auto& [severity, message, place, doubtsBuild, saysNotChecked] : unit.diagnostics)
    text += std::to_string(place.line) + ":" + std::to_string(place.column) + ": " +
            std::array{"note", "warning", "error"}[static_cast<int>(severity)] + ": " + message +
            "\n";
  return text;
}

inline std::string diagnosticsOf(const std::string& source, const Options& options = {}) {
  return diagnosticsOf(loadSource(source, options));
}

/// The program of the first entry point.
inline Program programOf(const std::string& source, const Options& options = {}) {
  const Unit unit = loadSource(source, options);
  EXPECT_FALSE(unit.hasErrors()) << diagnosticsOf(unit);
  return unit.programs.at(0);
}

template <class Kind>
std::vector<Kind> statementsOf(const Program& program) {
  std::vector<Kind> found;
  for (const Block& block : program.blocks)
    for (const Statement& statement : block.statements)
      if (const auto* wanted = std::get_if<Kind>(&statement))
        found.push_back(*wanted);
  return found;
}

/// Whether the program asserts something, and constant folding alone shows it all.
inline bool foldsToTrue(const std::string& source, const Options& options = {}) {
  const std::vector<Assert> asserts = statementsOf<Assert>(programOf(source, options));
  return !asserts.empty() && std::ranges::all_of(asserts, [](const Assert& assertion) {
    return assertion.condition->op == Op::Constant && !assertion.condition->value.isZero();
  });
}

inline std::string repeated(const std::string& text, std::size_t times) {
  std::string result;
  for (std::size_t i = 0; i < times; ++i)
    result += text;
  return result;
}

/// A test with a directory of its own.
class WithFiles : public testing::Test {
protected:
  void SetUp() override {
    directory = (std::filesystem::temp_directory_path() / "invgen-frontend-XXXXXX").string();
    ASSERT_NE(mkdtemp(directory.data()), nullptr);
  }
  void TearDown() override { std::filesystem::remove_all(directory); }

  /// Gives the file's path.
  std::string write(const std::string& name, const std::string& text) {
    const std::filesystem::path path = std::filesystem::path(directory) / name;
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path, std::ios::binary) << text;
    return path;
  }

  std::string directory;
};

} // namespace invgen::frontend
