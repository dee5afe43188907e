#include "frontend/clang/Invocation.h"

#include "frontend/clang/CommandLine.h"

#include <clang/Basic/TargetInfo.h>
#include <clang/Basic/Version.h>
#include <clang/Frontend/CompilerInstance.h>
#include <clang/Frontend/TextDiagnosticBuffer.h>

namespace invgen::frontend {

namespace {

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
