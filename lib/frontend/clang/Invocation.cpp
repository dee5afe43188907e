#include "frontend/clang/Invocation.h"

#include "frontend/clang/StandardHeaders.h"

#include <clang/Basic/TargetInfo.h>
#include <clang/Basic/Version.h>
#include <clang/Frontend/CompilerInstance.h>
#include <clang/Frontend/TextDiagnosticBuffer.h>

namespace invgen::frontend {

namespace {

/// Old programs use what Clang 19 rejects by default, and GCC still takes.
constexpr std::string_view ownFlags =
    "-w -Wno-implicit-function-declaration -Wno-implicit-int -Wno-int-conversion "
    "-Wno-incompatible-function-pointer-types -Wno-return-type -Wno-return-mismatch "
    "-fbracket-depth=4000 -ferror-limit=10 -fno-spell-checking -fno-caret-diagnostics";

/// The types of a file that GCC has preprocessed.
constexpr auto gccTypes = std::to_array<std::string_view>(
    {"-D_Float32=float", "-D_Float64=double", "-D_Float32x=double", "-D_Float64x=long double",
     "-D_Float128=long double", "-D__malloc__(...)=__malloc__"});

/// The keywords of IAR's and Keil's compilers that Clang has another word for. Any other is an
/// error.
constexpr auto vendorKeywords = std::to_array<std::string_view>(
    {"-D__weak=__attribute__((__weak__))", "-D__root=__attribute__((__used__))",
     "-D__irq=__attribute__((__interrupt__))", "-D__noreturn=_Noreturn", "-D__forceinline=__inline",
     "-D__ramfunc=", "-D__intrinsic=", "-D__nounwind="});

Words clangFlags(const std::string& file, const Build& build, DataModel dataModel) {
  const std::string builtIn(builtInDirectory);
  Words flags{"-isystem", builtIn + "first"};
  append(flags, splitAt(ownFlags, " "));
  if (file.ends_with(".i"))
    flags.insert(flags.end(), gccTypes.begin(), gccTypes.end());
  if (build.family == Family::Iar || build.family == Family::Armcc)
    flags.insert(flags.end(), vendorKeywords.begin(), vendorKeywords.end());
  if (!build.triple.empty())
    flags.push_back("--target=" + build.triple);
  append(flags, build.flags);
  append(flags, build.tentativeFlags);
  if (dataModel != DataModel::Target)
    flags.emplace_back(dataModel == DataModel::ILP32 ? "-m32" : "-m64");

  Words libraries = build.libraryDirectories;
  if (build.needsOwnLibrary()) {
    libraries.push_back(builtIn + "small");
    if (!hasOneOf(flags, "--sysroot"))
      flags.emplace_back("-nostdlibinc");
  } else {
    append(libraries, {builtIn + "last", "/usr/include/" INVGEN_MULTIARCH, "/usr/include"});
  }
  for (const std::string& library : libraries)
    append(flags, {"-idirafter", library});
  return flags;
}

/// Null, with Clang's reason, if it refuses the flags or the target.
std::shared_ptr<clang::CompilerInvocation> tryFlags(const Words& flags, std::string& reason) {
  // Holds Clang's own headers, such as <stddef.h>.
  const std::string resources =
      INVGEN_LLVM_PREFIX "/lib/clang/" + std::to_string(CLANG_VERSION_MAJOR);
  // The driver finds GCC's installation from its own path, and the caller replaces the input.
  std::vector<const char*> arguments{"/usr/bin/clang", "-resource-dir", resources.c_str(),
                                     "file.c"};
  for (const std::string& flag : flags)
    arguments.push_back(flag.c_str());

  clang::TextDiagnosticBuffer said;
  clang::CreateInvocationOptions setup;
  setup.Diags =
      clang::CompilerInstance::createDiagnostics(new clang::DiagnosticOptions, &said, false);
  const std::shared_ptr<clang::CompilerInvocation> invocation =
      clang::createInvocation(arguments, setup);
  llvm::IntrusiveRefCntPtr<clang::TargetInfo> target;
  if (invocation)
    target = clang::TargetInfo::CreateTargetInfo(
        *setup.Diags, std::make_shared<clang::TargetOptions>(invocation->getTargetOpts()));
  const bool hasErrors = said.err_begin() != said.err_end();
  reason = hasErrors ? said.err_begin()->second : "";
  return target && !hasErrors ? invocation : nullptr;
}

} // namespace

std::shared_ptr<clang::CompilerInvocation> invocationFor(const std::string& file, Build& build,
                                                         DataModel dataModel) {
  std::string reason;
  const auto attempt = [&] { return tryFlags(clangFlags(file, build, dataModel), reason); };
  // Clang's driver would only warn that these are of no use to the host.
  for (const std::string& flag : build.tentativeFlags)
    if (build.triple.empty() && isOneOf(INVGEN_MULTIARCH, "x86_64* i386*") &&
        isOneOf(flag, "-mcpu=* -mmcu=* -mfpu=* -mfloat-abi=* -mthumb -marm -mips* -march=arm* "
                      "-march=rv* -march=mips*")) {
      build.errors.push_back("'" + flag +
                             "' is not for this machine: name the target with --target");
      return nullptr;
    }
  std::shared_ptr<clang::CompilerInvocation> invocation = attempt();
  if (invocation)
    return invocation;

  const Words tentative = std::exchange(build.tentativeFlags, {});
  invocation = attempt();
  const std::string firstReason = reason;
  for (const std::string& flag : tentative) {
    build.tentativeFlags.push_back(flag);
    if (auto better = attempt()) {
      invocation = std::move(better);
    } else {
      build.tentativeFlags.pop_back();
      build.doubt("'" + flag + "'");
    }
  }
  if (!invocation)
    build.errors.push_back("this build is not modelled: " + firstReason);
  return invocation;
}

} // namespace invgen::frontend
