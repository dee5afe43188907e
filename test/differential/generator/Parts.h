// What the files of the generator write. A statement may declare things in the current scope, and
// nests others to at most `depth`.

#pragma once

#include "Draft.h"

namespace invgen::differential {

void writeStatements(Draft& draft, std::uint64_t count, int depth);
void writeDeclaration(Draft& draft);
void writeLoop(Draft& draft, int depth);
/// Perhaps an input, or a side effect that only some runs have.
std::string choice(Draft& draft);
/// A statement of a feature that has statements of its own.
void writeFeature(Draft& draft, Feature feature, int depth);

void writePointerStatement(Draft& draft, int depth);
void writeUnionStatement(Draft& draft);
void writeByteStatement(Draft& draft);
void writeHeapStatement(Draft& draft, int depth);
void writeArrayStatement(Draft& draft);
void writeInvalidRead(Draft& draft);
/// An invalid read by a loop over an array.
void writeOverrun(Draft& draft);

// These define functions at file scope, and add them to those of the draft.
void writeScalarFunction(Draft& draft);
void writePointerFunction(Draft& draft);
void writeCallbacks(Draft& draft);
void writeRecursion(Draft& draft);
/// A static function with the same name in each file.
void writeNamesake(Draft& draft);
/// Calls each function that nothing calls yet.
void writeFirstCalls(Draft& draft);

} // namespace invgen::differential
