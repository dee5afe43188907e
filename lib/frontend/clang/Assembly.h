#pragma once

#include <functional>
#include <string>
#include <vector>

namespace invgen::frontend {

/// One line of inline assembly, in lower case.
struct Instruction {
  std::string mnemonic;
  /// The statement's operands are spelt `%0`, `%1` and so on.
  std::vector<std::string> operands;
};

/// `names` are those of the statement's operands, as in `%[name]`. Labels are left out.
std::vector<Instruction> parseAssembly(std::string text, const std::vector<std::string>& names);

/// Whether it only waits, orders accesses, or sets which interrupts may come.
bool isInert(const Instruction& instruction);

/// Whether it calls the system, which may then do what any outside code does.
bool callsSystem(const Instruction& instruction);

/// Whether assembly can do no more than its operands and clobbers say: it names no symbol, jumps
/// nowhere else, and leaves the stack and the rounding of floats alone.
bool keepsToOperands(const std::string& text, const std::vector<Instruction>& instructions,
                     const std::function<bool(const std::string&)>& isDeclared);

} // namespace invgen::frontend
