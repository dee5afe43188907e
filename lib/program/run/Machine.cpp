#include "program/run/Machine.h"

#include <array>

namespace invgen::run {
namespace {

void append(std::string& bytes, Word word) {
  const auto raw = std::bit_cast<std::array<char, sizeof word>>(word);
  bytes.append(raw.data(), raw.size());
}

/// False if the value is not exact.
bool appendValue(std::string& bytes, Word word) {
  append(bytes, word);
  return true;
}

bool appendValue(std::string& bytes, const Enclosure& number) {
  bytes += (number.isNan ? "nan" : number.centre.toString()) + ';';
  return number.isExact();
}

template <class T>
bool appendValue(std::string& bytes, const std::optional<T>& element) {
  bytes += element ? 'k' : 'u';
  return !element || appendValue(bytes, *element);
}

} // namespace

Machine::Machine(const Code& code)
    : code_(&code), words_(code.words), numbers_(code.numbers),
      wordArrays_(code.program().arrays.size()),
      numberArrays_(code.numbers.empty() ? 0 : wordArrays_.size()), memory_(code.program()),
      gaps_(code.sites.size()) {}

Machine::Machine(const Code& code, CutId cut, std::span<const Value> state) : Machine(code) {
  cut_ = cut;
  next_ = code.cutStarts[cut];
  for (std::size_t i = 0; i < state.size(); ++i)
    set(code.graph->cuts()[cut].state[i].index, state[i]);
}

void Machine::set(VariableId variable, const Value& value) {
  const Type type = code_->program().variables[variable].type;
  const Register target = code_->variables[variable];
  if (code_->isNumber(type))
    numbers_[target] = Enclosure::of(nearestValue(toRational(value).value_or(0), type));
  else
    words_[target] = toWord(value, code_->computed(type));
}

void Machine::supply(Word word) {
  const VariableId variable = code_->instructions[next_++].target;
  const Type type = code_->program().variables[variable].type;
  if (code_->isNumber(type))
    set(variable, toValue(word, type));
  else
    words_[code_->variables[variable]] = normalise(word, type);
}

void Machine::supply(const Value& value) { set(code_->instructions[next_++].target, value); }

std::optional<Value> Machine::value(VariableId variable) const {
  if (const std::optional<Register> flag = code_->unknownFlags[variable];
      flag && words_[*flag] != 0)
    return std::nullopt;
  const Type type = code_->program().variables[variable].type;
  if (!code_->isNumber(type))
    return toValue(word(variable), code_->computed(type));
  const Enclosure& number = numbers_[code_->variables[variable]];
  if (number.isNan)
    return std::numeric_limits<double>::quiet_NaN();
  return number.isExact() ? Value(number.centre) : Value(number.centre.toDouble());
}

std::optional<std::vector<Value>> Machine::state() const {
  std::vector<Value> values;
  values.reserve(code_->graph->cuts()[cut_].state.size());
  for (const Var var : code_->graph->cuts()[cut_].state) {
    std::optional<Value> known = value(var.index);
    if (!known)
      return std::nullopt;
    values.push_back(std::move(*known));
  }
  return values;
}

std::optional<std::string> Machine::fingerprint(std::span<const std::size_t> live) const {
  const Program& program = code_->program();
  std::string bytes;
  append(bytes, cut_);
  bool exact = true;
  const auto add = [&](const auto& value) { exact = appendValue(bytes, value) && exact; };
  const auto addArray = [&](const auto& cells) {
    append(bytes, cells.written.size());
    for (const auto& element : cells.written)
      add(element);
    add(cells.rest);
  };
  for (const std::size_t location : live) {
    if (location == code_->dataflow->memory()) {
      exact = memory_.appendFingerprint(bytes) && exact;
      for (const auto& [moment, memory] : remembered_) {
        bytes += '@' + std::to_string(moment) + ':';
        exact = memory->appendFingerprint(bytes) && exact;
      }
    }
    if (location >= code_->dataflow->memory())
      continue;
    if (location >= program.variables.size()) {
      const std::size_t array = location - program.variables.size();
      if (code_->isNumber(program.arrays[array].element) && !numberArrays_.empty())
        addArray(numberArrays_[array]);
      else
        addArray(wordArrays_[array]);
      continue;
    }
    if (const std::optional<Register> flag = code_->unknownFlags[location])
      add(words_[*flag]);
    if (code_->isNumber(program.variables[location].type))
      add(numbers_[code_->variables[location]]);
    else
      add(words_[code_->variables[location]]);
  }
  return exact ? std::optional(std::move(bytes)) : std::nullopt;
}

std::size_t Machine::bytes() const {
  std::size_t total = sizeof *this + (words_.size() * sizeof(Word)) +
                      (numbers_.size() * sizeof(Enclosure)) + (gaps_.size() * sizeof(Gap)) +
                      memory_.footprint();
  for (const auto& [moment, memory] : remembered_)
    total += memory->footprint();
  for (const Cells<Word>& cells : wordArrays_)
    total += sizeof cells + (cells.written.size() * sizeof cells.rest);
  for (const Cells<Enclosure>& cells : numberArrays_)
    total += sizeof cells + (cells.written.size() * sizeof cells.rest);
  return total;
}

} // namespace invgen::run
