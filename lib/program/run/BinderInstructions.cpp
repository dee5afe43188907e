// The part of Machine that executes the instructions which only annotations need.

#include "program/run/Machine.h"

namespace invgen::run {
namespace {

/// What one binder may take, with all inside it. Past either, its value is not known.
constexpr std::uint64_t binderWork = std::uint64_t{1} << 24U;
constexpr std::size_t mostSavedNumbers = std::size_t{1} << 16U;

constexpr std::uint64_t recallWork = 10;
constexpr std::uint64_t savedNumberWork = 10;

} // namespace

void Machine::remember(std::uint32_t moment) {
  work_ += memory_.footprint() / 16;
  remembered_[moment] = std::make_shared<const Bytes>(memory_);
}

bool Machine::recall(const Instruction& instruction) {
  const ExprNode& node = *instruction.node;
  const auto memory = remembered_.find(node.access->moment);
  if (memory == remembered_.end())
    return false;
  work_ += recallWork;
  auto result = memory->second->read(words_[instruction.left], *node.access,
                                     storedType(node.type, *node.access));
  auto* value = std::get_if<Bytes::Scalar>(&result);
  if (auto* number = std::get_if<Enclosure>(value))
    numbers_[instruction.target] = std::move(*number);
  else if (value != nullptr)
    words_[instruction.target] = std::get<Word>(*value);
  return value != nullptr;
}

void Machine::allow(std::uint64_t work) {
  // A fault leaves a Recursion with no Leave.
  savedWords_.clear();
  savedNumbers_.clear();
  allowedWork_ = work + binderWork;
}

bool Machine::isSpent(std::uint64_t work) const {
  return work > allowedWork_ || savedNumbers_.size() > mostSavedNumbers;
}

void Machine::enter(const Instruction& instruction) {
  const Frame& frame = code_->frames[instruction.left];
  for (const Register word : frame.words)
    savedWords_.push_back(words_[word]);
  for (const Register number : frame.numbers) {
    savedNumbers_.push_back(numbers_[number]);
    work_ += savedNumberWork + (numbers_[number].centre.bitSize() / 64);
  }
  savedWords_.push_back(instruction.jump);
  work_ += frame.words.size();
}

std::uint32_t Machine::leaveFrame(const Instruction& instruction) {
  const Frame& frame = code_->frames[instruction.left];
  const auto pop = [](auto& stack) {
    auto top = std::move(stack.back());
    stack.pop_back();
    return top;
  };
  const auto next = static_cast<std::uint32_t>(pop(savedWords_));
  for (std::size_t i = frame.words.size(); i-- > 0;)
    words_[frame.words[i]] = pop(savedWords_);
  for (std::size_t i = frame.numbers.size(); i-- > 0;)
    numbers_[frame.numbers[i]] = pop(savedNumbers_);
  return next;
}

} // namespace invgen::run
