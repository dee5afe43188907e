#include "frontend/clang/Assembly.h"

#include "frontend/syntax/Conventions.h"

#include <algorithm>
#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Regex.h>

namespace invgen::frontend {
namespace {

/// Each may leave the statement, or change the stack or the rounding mode.
constexpr std::string_view unruly =
    "^(blx?|bx|bxns|blxns|blr?|br|[er]?i?call|l?call|e?i?jmp|jalr?|jr|[imsu]?ret|reti|eret|leave|"
    "enter|tb[bh]|"
    "pop|push|vmsr|fmxr|v?ldmxcsr|fldcw|fldenv|f?x?rstor.*|fn?init|fs[cr][sm].*|c?tc1|mtfs.*|wur|"
    "wsr|[.].*)"
    "(eq|ne|cs|hs|cc|lo|mi|pl|vs|vc|hi|ls|ge|lt|gt|le|al|[lqw])?([.].*)?$";
constexpr std::string_view plainWords =
    "^([a-z][0-9]{1,2}|%*[a-z]{2,3}[0-9]{1,2}|%+[a-z]{2,3}|%[a-z]?[0-9]+|[#$]?[0-9][0-9a-fx]*|lsl|"
    "lsr|asr|ror|rrx|ip|zero|"
    "eq|ne|cs|hs|cc|lo|mi|pl|hi|ls|ge|lt|gt|le|sy|ish|ishst|osh|[if]|[iax]psr|primask|faultmask|"
    "basepri(_max)?|"
    "m(status|ie|ip|cause|epc|tval|hartid)|m?(cycle|instret|time)h?)$";

} // namespace

std::vector<Instruction> parseAssembly(std::string text, const std::vector<std::string>& names) {
  for (std::size_t i = 0; i < names.size(); ++i)
    for (std::size_t at = 0;
         (at = text.find("[" + names[i] + "]")) != std::string::npos && !names[i].empty();)
      text.replace(at, names[i].size() + 2, std::to_string(i));
  text = llvm::StringRef(text).lower();
  llvm::SmallVector<llvm::StringRef> lines;
  llvm::SplitString(text, lines, "\n;");
  std::vector<Instruction> instructions;
  for (const llvm::StringRef line : lines) {
    llvm::SmallVector<llvm::StringRef> words;
    llvm::SplitString(line, words, " \t\r,");
    auto* first =
        std::ranges::find_if(words, [](llvm::StringRef word) { return !word.ends_with(":"); });
    if (first != words.end())
      instructions.push_back({first->str(), {first + 1, words.end()}});
  }
  return instructions;
}

bool isInert(const Instruction& instruction) {
  const std::string target = instruction.operands.empty() ? "" : instruction.operands.front();
  return isOneOf(instruction.mnemonic,
                 "nop dmb dsb isb wfi wfe sev yield pause mfence lfence sfence fence clrex") ||
         (isOneOf(instruction.mnemonic, "cpsid cpsie") && target == "f") ||
         (instruction.mnemonic == "msr" && isOneOf(target, "basepri basepri_max faultmask"));
}

bool callsSystem(const Instruction& instruction) {
  return isOneOf(instruction.mnemonic,
                 "svc swi smc hvc bkpt ecall ebreak int syscall sysenter trap");
}

bool keepsToOperands(const std::string& text, const std::vector<Instruction>& instructions,
                     const std::function<bool(const std::string&)>& isDeclared) {
  static const llvm::Regex leaves(unruly);
  static const llvm::Regex isPlain(plainWords);
  static const llvm::Regex isLabel("^[0-9]+[bf]$");
  static const llvm::Regex isSpecial("^(%*[er]?(sp|bp)|%+[er]?ip|%*pc|r1[135]|x(2|29|30)|%+lr)$");
  for (const Instruction& instruction : instructions) {
    const bool isBranch =
        instruction.mnemonic.starts_with('j') ||
        llvm::Regex("^r?(b|jmp)(eq|ne|cs|hs|cc|lo|mi|pl|vs|vc|hi|ls|ge|lt|gt|le)?([.].*)?$")
            .match(instruction.mnemonic);
    if (leaves.match(instruction.mnemonic) &&
        !llvm::Regex("^bl[sote]$").match(instruction.mnemonic))
      return false;
    for (const std::string& operand : instruction.operands) {
      llvm::SmallVector<llvm::StringRef> words;
      llvm::SplitString(operand, words, "[](){}!+-*");
      for (const llvm::StringRef word : words) {
        const bool isOwnLabel =
            isLabel.match(word) && text.find(word.drop_back().str() + ":") != std::string::npos;
        const bool readsSpecial =
            instruction.mnemonic == "mrs" && &operand != &instruction.operands.front();
        if (!isOwnLabel && !readsSpecial && word != "#" &&
            (isBranch || isLabel.match(word) || !isPlain.match(word) || isSpecial.match(word) ||
             isDeclared(word.str())))
          return false;
      }
    }
  }
  return true;
}

} // namespace invgen::frontend
