#include "frontend/build/Build.h"

#include "frontend/build/Steps.h"

#include <filesystem>

namespace invgen::frontend {

bool Build::needsOwnLibrary() const {
  return isOneOf(triple, "avr* msp430*") || triple.find("-windows") != std::string::npos ||
         triple.find("-mingw") != std::string::npos;
}

void Build::doubtUnlessFile(const std::string& word) {
  if (word.starts_with('-') || word.find_first_of("=$`") != std::string::npos ||
      !isOneOf(std::filesystem::path(word).extension().string(),
               ".c .i .o .obj .d .a .so .s .S .ld .lst .cpp .cc .cxx"))
    doubt("'" + word + "'");
}

void Build::doubt(const std::string& quoted) {
  doubts.push_back(quoted + " is not understood: verdicts hold for a build without it");
  floats.mayHaveFma |= isOneOf(quoted, "'-m* '-target* '--cpu* '--fpu* '--core*");
}

void Build::refuse(const std::string& quoted) {
  errors.push_back(quoted + " changes what the program means, in a way that is not modelled");
}

bool isCxxName(const std::string& file) {
  return isOneOf(std::filesystem::path(file).extension().string(),
                 ".cpp .cc .cxx .c++ .cp .C .CPP .ii .hpp .hh .hxx .cppm .ixx .mm .cu");
}

Build readBuild(const std::string& file, const Options& options) {
  Build build{.language = isCxxName(file) ? Language::Cxx : Language::C};
  Words given;
  for (FlagReader reader(options.compilerFlags, options.directory); !reader.atEnd();)
    given.push_back(reader.pop());
  Words flags = identifyCompiler(build, options, given);
  append(flags, inGccSpelling(build, given, options.directory));
  sortFlags(build, flags, options.directory);
  settleTriple(build, options);

  if (build.family != Family::Unknown)
    return build;
  const std::string unknown = "the compiler '" + options.compiler + "' is not known";
  if (build.triple.empty() && build.errors.empty())
    build.errors.push_back(unknown + ": name a target with the same types, as in '-- "
                                     "--target=arm-none-eabi'");
  build.doubts.push_back(unknown + ": verdicts hold for Clang's types and macros");
  build.floats.mayHaveFma = true;
  return build;
}

} // namespace invgen::frontend
