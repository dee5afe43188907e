#pragma once

#include "frontend/build/Words.h"
#include "frontend/syntax/Tree.h"

#include <span>

// What the names of functions mean.

namespace invgen::frontend {

/// What our <assert.h> makes of `assert`.
constexpr std::string_view assertName = "__invgen_assert";
constexpr std::string_view disabledAssertName = "__invgen_disabled_assert";

/// The built-in functions that stand for inline assembly which is known only by its operands.
constexpr std::string_view assemblyName = "invgen_assembly";
constexpr std::string_view memoryAssemblyName = "invgen_assembly_on_memory";

/// What the first argument of a macro or function is, however the project defines it.
enum class CheckWord : std::uint8_t { None, Property, NegatedProperty, Assumption };
CheckWord checkWord(std::string_view name, const Options& options);

/// A function of Frama-C that gives any value from its first argument to its second.
struct IntervalFunction {
  std::string_view name;
  std::string_view type;
};
std::span<const IntervalFunction> intervalFunctions();

/// Warns of a property that cannot be read, and counts it as not checked.
void reportUnchecked(TranslationUnit& unit, std::string message, const Extent& extent);

/// The role of a function that this file does not define.
Function::Role conventionalRole(std::string_view name);

/// Gives each helper that the file defines, such as `__VERIFIER_assert`, its conventional role
/// if its body has just that meaning. One with a CheckWord needs only do nothing when that holds.
void recogniseHelpers(TranslationUnit& unit);

/// The name without `__builtin_`.
std::string_view libraryName(std::string_view name);
/// Whether the C library has the function, for files that declare it themselves or not at all.
bool isWellKnown(std::string_view name);
bool isLibraryVariable(std::string_view name);
/// Whether the C library would call a function of the program that has this name.
bool isCalledByLibrary(std::string_view name);
/// Such as `HAL_UART_RxCpltCallback`, or `vApplicationTickHook`.
bool isHookName(std::string_view name);
/// Such as `_ebss`, or `heap_start`.
bool isLinkerSymbolName(std::string_view name);

/// The name of a function with the role Math, without the suffix that tells its type.
std::optional<std::string_view> mathFunction(std::string_view name);

} // namespace invgen::frontend
