#pragma once

#include "frontend/Frontend.h"
#include "frontend/build/Words.h"

namespace invgen::frontend {

/// Compilers that spell their flags alike, and predefine the same macros.
enum class Family : std::uint8_t { Unnamed, Unknown, Gcc, Clang, Iar, Ti, Armcc, Msvc };
enum class Language : std::uint8_t { C, Cxx, Other };

/// The predefined macros, where they differ from Clang's. The lists hold patterns for `isOneOf`.
struct Predefined {
  std::map<std::string, std::string> defined;
  /// Clang's, which the real compiler lacks.
  std::string hidden;
  /// Those whose value is a guess.
  std::string guessed;
  /// Those that the real compiler may define.
  std::string missing;
  bool operator==(const Predefined&) const = default;
};

/// What the flags say of floating arithmetic.
struct FloatFlags {
  /// `-ffp-contract`
  std::optional<bool> contracts;
  /// `-std=c11` and its like, under which GCC does not contract.
  bool isIsoMode = false;
  bool isOptimised = false;
  /// Set if Clang cannot tell what the processor has.
  bool mayHaveFma = false;
  /// `-mfpmath`
  std::string unit;
  /// The flags themselves ask for 32-bit x86, and not just `--data-model`.
  bool asksForI386 = false;
  /// What frees the compiler from IEEE-754, if not empty.
  std::string looseCause;
  bool operator==(const FloatFlags&) const = default;
};

/// How the owner compiles one file, in the terms of Clang. Harmless flags leave no trace.
struct Build {
  Family family = Family::Unnamed;
  /// Clang, with the flags of Visual C++.
  bool isClangCl = false;
  Language language = Language::C;
  /// Empty for the host.
  std::string triple;
  /// The real target, if Clang lacks it and `triple` only has the same types.
  std::string realTriple;
  /// Flags that Clang must take.
  Words flags;
  /// Flags that Clang may refuse, as it does a processor that it does not know.
  Words tentativeFlags;
  /// Where the target's C library may be installed.
  Words libraryDirectories;
  Predefined macros;
  FloatFlags floats;
  /// What makes a plain `int` bit-field unsigned, if not empty. Clang cannot follow that.
  std::string unsignedBitFieldsCause;
  /// `double` is as `float`, and `long double` stays as it is.
  bool hasShortDouble = false;
  /// Warnings that a proof may not fit this build.
  Words doubts;
  /// Why nothing can be proved of this build.
  Words errors;

  bool operator==(const Build&) const = default;
  [[nodiscard]] bool mayBeGcc() const { return family <= Family::Gcc; }
  /// Whether the compiler's flags and macros are neither GCC's nor Clang's.
  [[nodiscard]] bool isVendors() const { return family >= Family::Iar; }
  /// Whether the host's C library would give the target wrong types.
  [[nodiscard]] bool needsOwnLibrary() const;
  /// For a word of the command that no table has.
  void doubtUnlessFile(const std::string& word);
  /// Each takes a flag, pragma or attribute in quotes.
  void doubt(const std::string& quoted);
  void refuse(const std::string& quoted);
};

bool isCxxName(const std::string& file);

/// Throws InputError for a response file that cannot be read.
Build readBuild(const std::string& file, const Options& options);

} // namespace invgen::frontend
