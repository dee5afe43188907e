#include "report/Formats.h"
#include "report/Wording.h"
#include "support/Escape.h"

#include <fmt/core.h>

namespace invgen::report {
namespace {

/// The terminal's code for a severity or verdict.
const char* styleOf(const std::string& label) {
  if (label == "proved" || label == "inferred")
    return "1;32";
  if (label == "refuted" || label == "error")
    return "1;31";
  return label == "note" ? "1;36" : "1;33";
}

std::string line(const Location& location, const std::string& label, const std::string& text,
                 Colour colour) {
  const std::string place = escapeUnprintable(toText(location));
  if (colour == Colour::Off)
    return fmt::format("{}: {}: {}\n", place, label, escapeUnprintable(text));
  return fmt::format("\x1b[1m{}:\x1b[0m \x1b[{}m{}:\x1b[0m {}\n", place, styleOf(label), label,
                     escapeUnprintable(text));
}

std::string fileText(const FileReport& file, Colour colour) {
  std::string text;
  // Proofs share invariants and assumptions, which need to be read only once.
  std::set<std::string> said;
  const auto addNotes = [&](const std::vector<Message>& notes, bool once) {
    for (const Message& note : notes)
      if (const std::string noteText = toText(note, colour); !once || said.insert(noteText).second)
        text += noteText;
  };
  for (const PropertyReport& property : file.properties) {
    text += line(property.location, verdictOf(property), claimOf(property), colour);
    addNotes(explain(property), std::holds_alternative<Proved>(property.verdict));
  }
  for (const LoopReport& loop : file.loops) {
    text += line(loop.location, "inferred", "loop reached from " + loop.entryPoint, colour);
    addNotes(explain(loop), false);
  }
  addNotes(file.messages, false);
  return text;
}

} // namespace

std::string toText(const Message& message, Colour colour) {
  return line(message.location, nameOf(message.severity), message.text, colour);
}

std::string toText(const Report& report, Colour colour) {
  std::string text;
  for (const FileReport& file : report.files)
    text += fileText(file, colour);
  for (const Message& message : report.messages)
    text += toText(message, colour);
  if (const std::optional<Message> objection = strictObjection(report))
    text += toText(*objection, colour);
  return text + escapeUnprintable(summaryOf(report)) + "\n";
}

} // namespace invgen::report
