#pragma once

#include "frontend/clang/Sources.h"

namespace clang {
class ASTContext;
} // namespace clang

namespace invgen::frontend {

/// Copies Clang's tree, with the annotations, into the unit. Throws InputError past a limit.
void importUnit(clang::ASTContext& context, Sources& sources, TranslationUnit& unit,
                const Options& options);

} // namespace invgen::frontend
