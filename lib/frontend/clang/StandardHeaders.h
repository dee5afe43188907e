#pragma once

#include <llvm/Support/VirtualFileSystem.h>

namespace invgen::frontend {

/// It exists only in memory.
constexpr std::string_view builtInDirectory = "/invgen-headers/";
llvm::IntrusiveRefCntPtr<llvm::vfs::FileSystem> filesWithBuiltInHeaders();

/// Whether a file lies where the system or a cross compiler installs headers.
bool isInSystemDirectory(std::string_view path);

/// Whether it is also one of the compiler, ISO C or POSIX. A vendor's header may lie beside those,
/// and has assertions and contracts like any other code.
bool isStandardHeader(std::string_view path);

} // namespace invgen::frontend
