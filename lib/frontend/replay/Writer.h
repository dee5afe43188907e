#pragma once

#include "frontend/replay/ClausePrinter.h"
#include "frontend/replay/Editor.h"
#include "frontend/replay/Inputs.h"
#include "frontend/replay/Joining.h"

namespace invgen::frontend::replay {

/// Writes one replay: the runtime, the inputs, the user's code with its changes, and a `main`.
class Writer {
public:
  /// The run has the inputs of the literal program.
  Writer(const Linker& linker, const Lowered& lowered, PropertyId property,
         const std::vector<ReplayInput>& run, std::optional<std::uint8_t> fill);

  std::string write();

private:
  // Instrument.cpp: the changes to the user's code.
  void instrument(const Function& function);
  void instrumentDeclaration(const Declaration& local);
  void instrumentJumps();
  /// The checks of the `requires` that a declaration states, if they are the property.
  std::string preconditionChecks(const Function& declaration);
  void instrumentCall(const Node& call);
  void instrumentLoop(const Node& loop, const std::string& test);
  /// Keeps the values that the annotation reads there.
  void instrumentLabel(const Label& label);
  void instrumentExpression(const Node& node);
  std::string conventionalCall(const Node& call);
  std::string ordinaryCall(const Node& call);
  std::string resultOf(const Node& site);
  std::string arithmeticCheck(const Node& site, const Editor::Substitutions& operands);
  std::string floatCheck(const Node& site, const Editor::Substitutions& operands);
  /// The C for what the importer has made of inline assembly.
  std::string assemblyText(const Node& node);
  /// Declarations that evaluate the children of a node in order, and the names that they get.
  std::string evaluateChildren(const Node& node, Editor::Substitutions& names);
  /// Runs an expression before the statement that starts at a token, wherever that stands.
  void runBefore(std::size_t token, const std::string& expression);

  // Sanitising.cpp
  [[nodiscard]] bool needsSanitiser() const;
  [[nodiscard]] std::string sanitiserRuntime() const;
  /// Of the lvalue whose access is the property.
  void instrumentAccess(const Node& lvalue);
  /// A call that may be one of `malloc`, once it is to succeed.
  std::string allocation(const Node& call);
  /// Moves what `alloca` gives to the heap, where its death shows. Gives a declaration for that.
  std::string instrumentStack(const Function& function);
  /// Has the call of the library that is the property made as it stands, whatever a compiler knows.
  void hideCallee(const Node& call, Editor::Substitutions& names);
  /// Statements that poison all behind the parameters that the preconditions do not call valid.
  std::string confinement();

  // Writer.cpp
  [[nodiscard]] bool isTarget(const Node& site) const;
  /// An expression that fails the replay unless the condition holds.
  [[nodiscard]] std::string check(const std::string& condition) const;
  /// Expressions, each followed by a comma, that set cells or note their addresses.
  [[nodiscard]] static std::string settings(const Inputs::Sources& sources);
  [[nodiscard]] std::string registrations(const Declaration& root, bool ofPointee) const;
  [[nodiscard]] std::string preamble(const std::string& code) const;
  std::string watchFunction();
  /// The code of one file, and a function that sets its globals.
  std::string codeOf(const TranslationUnit& unit, std::size_t index);
  std::string parameters(std::vector<std::string>& names);
  /// The loop of calls that come before the entry point.
  std::string history();
  std::string driver();

  const Linker* linker_;
  Joining joining_;
  /// The file that is being written.
  const TranslationUnit* unit_;
  const Function* entry_;
  const Lowered* lowered_;
  const Property* property_;
  const PropertyOrigin* origin_;
  Inputs inputs_;
  std::optional<std::uint8_t> fill_;
  Editor editor_;
  ClausePrinter printer_;
};

/// `file:line:column: failed: text`, as a C string.
std::string failureMessage(const Place& place, const std::string& text);

} // namespace invgen::frontend::replay
