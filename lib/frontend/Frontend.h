#pragma once

#include "program/Program.h"

namespace invgen::frontend {

enum class DataModel : std::uint8_t { Target, LP64, ILP32 };

struct Options {
  /// `--float=real`: floating types are real numbers, and their decimal literals are exact.
  bool realFloats = false;
  DataModel dataModel = DataModel::Target;
  bool checkOverflow = false;
  bool checkFloat = false;
  bool checkMemory = false;
  /// Gives a program the loops that certificates of version 1 speak of: none of a Module's earlier
  /// calls, no peeled round, and none over a short buffer of samples.
  bool isVersion1 = false;
  /// The only entry point, if not empty.
  std::string function;
  /// The compiler as a command names it. If empty, it may be GCC or Clang.
  std::string compiler;
  /// In the spelling of that compiler.
  std::vector<std::string> compilerFlags;
  /// Where relative paths in the flags start. The working directory, if empty.
  std::string directory;
  /// `--assert`: macros and functions whose first argument is a property.
  std::vector<std::string> assertions;
  /// Keeps what a replay is written from.
  bool keepsTokens = false;
  /// A file of C++ is no error, but counts as not checked.
  bool skipsCxx = false;
  /// The file takes part in the programs of others, but its own entry points are not verified.
  bool isOnlyLinked = false;
  /// A note that tells this build of a file from its others, if not empty.
  std::string buildNote;

  /// Whether code has properties that it does not state.
  [[nodiscard]] bool addsChecks() const { return checkOverflow || checkFloat || checkMemory; }
};

struct Diagnostic {
  enum class Severity : std::uint8_t { Note, Warning, Error };
  Severity severity = Severity::Error;
  std::string message;
  /// Line 0 stands for the whole file.
  Place place;
  /// A warning that a proof may not fit the program as its owner builds it.
  bool doubtsBuild = false;
  /// A warning that tells why its place is among Unit::unchecked.
  bool saysNotChecked = false;
  auto operator<=>(const Diagnostic&) const = default;
};

/// One C file, translated.
struct Unit {
  /// One for each entry point, in source order; none after an error. A program may have no
  /// property. Properties of different programs with the same kind and place are the same.
  std::vector<Program> programs;
  /// In source order, each once.
  std::vector<Diagnostic> diagnostics;
  /// The files that it includes, directly or not, but for the standard headers.
  std::set<std::string> headers;
  /// Set, with a warning, if `Options::function` is not defined in this file.
  bool lacksFunction = false;
  /// The properties in its code that none of its programs checks, and those that cannot be read.
  /// Each has a warning at its place.
  std::set<Place> unchecked;
  /// The triple for which it was read.
  std::string target;

  [[nodiscard]] bool hasErrors() const;
};

struct TranslationUnit;

/// C files that form one program, as a linker would see them. Each is parsed once.
class Project {
public:
  /// Parses a file. If it cannot be read, its Unit has the error and it defines nothing.
  void add(const std::string& path, const Options& options);
  /// As if the file `name` held the text.
  void add(const std::string& name, const std::string& text, const Options& options);

  /// The programs from the entry points of one file, by the order in which files were added.
  [[nodiscard]] Unit translate(std::size_t file) const;
  [[nodiscard]] const std::vector<std::shared_ptr<const TranslationUnit>>& trees() const {
    return trees_;
  }

private:
  std::vector<std::shared_ptr<const TranslationUnit>> trees_;
};

/// A file by itself.
Unit loadFile(const std::string& path, const Options& options = {});
/// As if the file `name` held the text.
Unit loadSource(const std::string& text, const Options& options = {},
                const std::string& name = "input.c");

} // namespace invgen::frontend
