#pragma once

#include "frontend/passes/Translate.h"

namespace invgen::frontend {

/// Gets an entry point that is past a limit, and tells whether to go on with the others.
using FailureHandler = std::function<bool(const Function& entry, const InputError& error)>;

/// Translates each entry point of a file, and each function whose address leaves the program from
/// there, once for each way in which the files that it uses are built.
void forEachTranslation(const Project& project, const TranslationUnit& home,
                        const std::function<void(const Linker&, Translation)>& take,
                        const FailureHandler& fail = nullptr);

} // namespace invgen::frontend
