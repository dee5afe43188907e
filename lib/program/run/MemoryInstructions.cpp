// The part of Machine that executes instructions on memory.

#include "program/run/Machine.h"

namespace invgen::run {
namespace {

constexpr std::uint64_t memoryWork = 10;

} // namespace

std::optional<Bytes::Fault> Machine::inspect(const Instruction& instruction) {
  const ExprNode& node = *instruction.node;
  const Word a = words_[instruction.left];
  const Word b = words_[instruction.right];
  work_ += memoryWork;
  if (node.op == Op::Advance) {
    const std::optional<Word> moved = memory_.advanced(a, b, *node.value.toInt64());
    words_[instruction.target] = moved.value_or(0);
    return moved ? std::nullopt : std::optional(Bytes::Fault::Invalid);
  }
  if (node.op == Op::Valid) {
    const std::optional<bool> isValid = memory_.allows(static_cast<Use>(node.id), a, asSigned(b));
    words_[instruction.target] = isValid.value_or(false);
    return isValid ? std::nullopt : std::optional(Bytes::Fault::Unknown);
  }
  if (node.op != Op::Read) {
    words_[instruction.target] =
        node.op == Op::Newest ? memory_.newest(node.id) : memory_.areComparable(node.op, a, b);
    return std::nullopt;
  }
  auto result = memory_.read(a, *node.access, storedType(node.type, *node.access));
  if (const auto* fault = std::get_if<Bytes::Fault>(&result))
    return *fault;
  if (auto* number = std::get_if<Enclosure>(&std::get<Bytes::Scalar>(result)))
    numbers_[instruction.target] = std::move(*number);
  else
    words_[instruction.target] = std::get<Word>(std::get<Bytes::Scalar>(result));
  if (!node.access->text.empty() && !code_->isNumber(node.type))
    lastReads_[&node] = words_[instruction.target];
  return std::nullopt;
}

std::optional<Value> Machine::lastValue(const ExprNode& read) const {
  const auto last = lastReads_.find(&read);
  return last != lastReads_.end() ? std::optional(toValue(last->second, read.type)) : std::nullopt;
}

/// A rough Real takes the room of the floating type that it stands for.
Type Machine::storedType(Type type, const Access& access) const {
  return code_->computed(type) == type ? type : Type::floating(access.bytes == 4 ? 32 : 64);
}

bool Machine::write(const Change& change) {
  const Effect& effect = *change.effect;
  const Type type = effect.value->type;
  std::optional<Bytes::Scalar> value;
  if (change.value && code_->isNumber(type))
    value = numbers_[*change.value];
  else if (change.value)
    value = words_[*change.value];
  return memory_.write(words_[change.address], *effect.access, storedType(type, *effect.access),
                       value);
}

bool Machine::apply(const Change& change) {
  const Effect& effect = *change.effect;
  const Word address = words_[change.address];
  const std::int64_t size = asSigned(words_[change.size]);
  const auto value = [&] {
    return change.value ? std::optional(words_[*change.value]) : std::nullopt;
  };
  const bool isBulk = effect.kind == Effect::Kind::Set || effect.kind == Effect::Kind::Copy;
  work_ += memoryWork + (isBulk ? std::min<Word>(size, memory_.footprint() / 16) : 0);
  switch (effect.kind) {
  case Effect::Kind::Create:
    return memory_.create(effect.object, size, code_->options.zeroFill) &&
           (!code_->options.fillsLocals || !effect.input ||
            code_->program().inputs[*effect.input].kind != Input::Kind::Uninitialised ||
            memory_.set(baseOf(effect.object), size, fillByte));
  case Effect::Kind::Free:
    return memory_.free(address);
  case Effect::Kind::Write:
    return write(change);
  case Effect::Kind::Offer:
    return !memory_.isExposed(address, effect.access->bytes) || write(change);
  case Effect::Kind::Set:
    return memory_.set(address, size, value());
  case Effect::Kind::Copy:
    return change.value && memory_.copy(address, *value(), size);
  case Effect::Kind::Require:
    return value().value_or(0) != 0;
  case Effect::Kind::Grant:
    return memory_.grant(address, size, value().value_or(0) != 0);
  case Effect::Kind::Destroy:
    memory_.destroy(effect.object);
    break;
  case Effect::Kind::Expose:
    memory_.expose(address);
    break;
  case Effect::Kind::Outside:
    work_ += memory_.footprint() / 16;
    memory_.followExposedPointers();
    break;
  case Effect::Kind::Forget:
    memory_.forget(effect.object);
    break;
  case Effect::Kind::Reveal:
  case Effect::Kind::Scatter:
  case Effect::Kind::Library:
  case Effect::Kind::Remember:
    break;
  }
  return true;
}

} // namespace invgen::run
