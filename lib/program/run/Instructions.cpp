// The part of Machine that executes instructions.

#include "program/run/Machine.h"

#include <cmath>

namespace invgen::run {
namespace {

/// A run that writes further into an array than this is given up.
constexpr Word elementLimit = Word{1} << 22U;

/// What slow things cost, in instructions.
constexpr std::uint64_t pauseWork = 8;
constexpr std::uint64_t callWork = 10;
constexpr std::uint64_t numberWork = 60;

Word wrapSigned(Word word, unsigned unused) {
  return static_cast<Word>(asSigned(word << unused) >> unused);
}
Word wrapUnsigned(Word word, unsigned unused) { return word << unused >> unused; }

/// The result of a signed operation, which `overflows` 64 bits or not, if its type has it.
std::optional<Word> fitted(bool overflows, std::int64_t result, unsigned unused) {
  const auto word = static_cast<Word>(result);
  return overflows || wrapSigned(word, unused) != word ? std::nullopt : std::optional(word);
}

std::optional<Word> addSigned(Word a, Word b, unsigned unused) {
  std::int64_t sum = 0;
  const bool overflows = __builtin_add_overflow(asSigned(a), asSigned(b), &sum);
  return fitted(overflows, sum, unused);
}

std::optional<Word> subtractSigned(Word a, Word b, unsigned unused) {
  std::int64_t difference = 0;
  const bool overflows = __builtin_sub_overflow(asSigned(a), asSigned(b), &difference);
  return fitted(overflows, difference, unused);
}

std::optional<Word> multiplySigned(Word a, Word b, unsigned unused) {
  std::int64_t product = 0;
  const bool overflows = __builtin_mul_overflow(asSigned(a), asSigned(b), &product);
  return fitted(overflows, product, unused);
}

/// C defines a % b only where it defines a / b.
bool hasQuotient(Word a, Word b, unsigned unused) {
  return b != 0 && (asSigned(b) != -1 || subtractSigned(0, a, unused));
}

/// Truncates, if the result lies in [low, limit).
std::optional<Word> truncated(double value, double low, double limit) {
  const double whole = std::trunc(value);
  if (std::isnan(whole) || whole < low || whole >= limit)
    return std::nullopt;
  return whole < 0 ? static_cast<Word>(static_cast<std::int64_t>(whole)) : static_cast<Word>(whole);
}

double powerOfTwo(unsigned exponent) { return asDouble(Word{exponent + 1023} << 52U); }

/// A double has so many more bits than a float that rounding a sum, product or quotient twice
/// gives the same as rounding it once. A conversion from an integer must round once.
template <class T>
Word rounded(T value, bool single) {
  return wordOf(single ? static_cast<float>(value) : static_cast<double>(value));
}

/// Writes a ball whose centre is a rounded result. The factor covers the rounding of the radius
/// itself, and the smallest normal number any underflow.
void setBall(Word* ball, double centre, double radius) {
  ball[0] = wordOf(centre);
  ball[1] = wordOf(((radius + (std::abs(centre) * 0x1p-52)) * (1 + 0x1p-48)) +
                   std::numeric_limits<double>::min());
}

void multiplyBalls(Word* product, const Word* a, const Word* b) {
  const double x = asDouble(a[0]);
  const double y = asDouble(b[0]);
  setBall(product, x * y,
          (std::abs(x) * asDouble(b[1])) + ((std::abs(y) + asDouble(b[1])) * asDouble(a[1])));
}

bool areSeparate(const Word* a, const Word* b) {
  const double distance = std::abs(asDouble(a[0]) - asDouble(b[0]));
  const double radius = asDouble(a[1]) + asDouble(b[1]);
  return std::isfinite(distance) && (radius == 0 || distance > 2 * radius);
}

double integerGap(Word a, Word b, bool isLess) {
  return isLess ? -static_cast<double>(b - a) : static_cast<double>(a - b);
}

} // namespace

// One flat switch, as the speed of every run depends on it.
// NOLINTNEXTLINE(readability-function-cognitive-complexity,readability-function-size)
Status Machine::advance(const Limit& limit) {
  const Instruction* const start = code_->instructions.data();
  const Instruction* next = start + next_;
  Word* const words = words_.data();
  const Limit until = limit;
  std::uint64_t step = step_;
  std::uint64_t work = 0;
  const auto leave = [&](Status status, const Instruction* at) {
    next_ = static_cast<std::uint32_t>(at - start);
    step_ = step;
    work_ += work + pauseWork;
    return status;
  };
  for (;;) {
    const Instruction& i = *next++;
    ++work;
    const auto a = [&] { return words[i.left]; };
    const auto b = [&] { return words[i.right]; };
    const auto x = [&] { return asDouble(a()); };
    const auto y = [&] { return asDouble(b()); };
    const auto put = [&](Word word) { words[i.target] = word; };
    const auto jumpIf = [&](bool condition) {
      if (condition) [[unlikely]]
        next = start + i.jump;
    };
    const auto putOrFault = [&](std::optional<Word> result) {
      if (result)
        put(*result);
      jumpIf(!result);
    };
    switch (i.opcode) {
    case Opcode::Jump:
      next = start + i.jump;
      break;
    case Opcode::Cut:
      next = start + i.jump;
      cut_ = i.left;
      if (++step >= until.step || work_ + work >= until.work || i.left == until.cut)
        return leave(Status::AtCut, next);
      break;
    case Opcode::Input:
      return leave(Status::NeedsInput, &i);
    case Opcode::End:
      return leave(static_cast<Status>(i.left), &i);
    case Opcode::IfEqual:
      jumpIf((a() == b()) == i.flag);
      break;
    case Opcode::IfLessSigned:
      jumpIf((asSigned(a()) < asSigned(b())) == i.flag);
      break;
    case Opcode::IfLessUnsigned:
      jumpIf((a() < b()) == i.flag);
      break;
    case Opcode::IfEqualFloat:
      jumpIf((x() == y()) == i.flag);
      break;
    case Opcode::IfLessFloat:
      jumpIf((x() < y()) == i.flag);
      break;
    case Opcode::IfLessEqualFloat:
      jumpIf((x() <= y()) == i.flag);
      break;
    case Opcode::Move:
      put(a());
      break;
    case Opcode::AddSigned:
      putOrFault(addSigned(a(), b(), i.unused));
      break;
    case Opcode::SubtractSigned:
      putOrFault(subtractSigned(a(), b(), i.unused));
      break;
    case Opcode::MultiplySigned:
      putOrFault(multiplySigned(a(), b(), i.unused));
      break;
    case Opcode::DivideSigned:
      putOrFault(hasQuotient(a(), b(), i.unused) ? fitted(false, asSigned(a()) / asSigned(b()), 0)
                                                 : std::nullopt);
      break;
    case Opcode::RemainderSigned:
      putOrFault(hasQuotient(a(), b(), i.unused) ? fitted(false, asSigned(a()) % asSigned(b()), 0)
                                                 : std::nullopt);
      break;
    case Opcode::ShiftLeftSigned:
      putOrFault(fitted(a() > (Word{INT64_MAX} >> b()), asSigned(a() << b()), i.unused));
      break;
    case Opcode::ShiftRightSigned:
      put(static_cast<Word>(asSigned(a()) >> b()));
      break;
    case Opcode::WrapSigned:
      put(wrapSigned(a(), i.unused));
      break;
    case Opcode::AddUnsigned:
      put(wrapUnsigned(a() + b(), i.unused));
      break;
    case Opcode::SubtractUnsigned:
      put(wrapUnsigned(a() - b(), i.unused));
      break;
    case Opcode::MultiplyUnsigned:
      put(wrapUnsigned(a() * b(), i.unused));
      break;
    case Opcode::DivideUnsigned:
      putOrFault(b() != 0 ? std::optional(a() / b()) : std::nullopt);
      break;
    case Opcode::RemainderUnsigned:
      putOrFault(b() != 0 ? std::optional(a() % b()) : std::nullopt);
      break;
    case Opcode::ShiftLeftUnsigned:
      put(wrapUnsigned(a() << b(), i.unused));
      break;
    case Opcode::ShiftRightUnsigned:
      put(a() >> b());
      break;
    case Opcode::And:
      put(a() & b());
      break;
    case Opcode::Or:
      put(a() | b());
      break;
    case Opcode::Xor:
      put(a() ^ b());
      break;
    case Opcode::AddFloat:
      put(rounded(x() + y(), i.flag));
      break;
    case Opcode::SubtractFloat:
      put(rounded(x() - y(), i.flag));
      break;
    case Opcode::MultiplyFloat:
      put(rounded(x() * y(), i.flag));
      break;
    case Opcode::DivideFloat:
      put(rounded(x() / y(), i.flag));
      break;
    case Opcode::SignedToFloat:
      put(rounded(asSigned(a()), i.flag));
      break;
    case Opcode::UnsignedToFloat:
      put(rounded(a(), i.flag));
      break;
    case Opcode::Call:
      call(i);
      break;
    case Opcode::FloatToSigned:
      putOrFault(truncated(x(), -powerOfTwo(63U - i.unused), powerOfTwo(63U - i.unused)));
      break;
    case Opcode::FloatToUnsigned:
      putOrFault(truncated(x(), 0, powerOfTwo(64U - i.unused)));
      break;
    case Opcode::AddBall:
      setBall(words + i.target, x() + y(),
              asDouble(words[i.left + 1]) + asDouble(words[i.right + 1]));
      break;
    case Opcode::MultiplyBall:
      multiplyBalls(words + i.target, words + i.left, words + i.right);
      break;
    case Opcode::SeparateBalls:
      jumpIf(!areSeparate(words + i.left, words + i.right));
      break;
    case Opcode::Load:
    case Opcode::Store:
    case Opcode::Fill:
    case Opcode::Forget:
    case Opcode::Clear:
      jumpIf(!accessArray(i));
      break;
    case Opcode::Inspect: {
      const std::optional<Bytes::Fault> fault = inspect(i);
      if (fault == Bytes::Fault::Invalid)
        return leave(Status::Inconclusive, &i);
      jumpIf(fault.has_value());
      break;
    }
    case Opcode::Apply:
      jumpIf(!apply(code_->changes[i.left]));
      break;
    case Opcode::MoveNumber:
      numbers_[i.target] = numbers_[i.right];
      break;
    case Opcode::Evaluate:
      if (const std::optional<Status> ending = evaluateNode(i))
        return leave(*ending, &i);
      break;
    case Opcode::Remember:
      remember(i.left);
      break;
    case Opcode::Recall:
      jumpIf(!recall(i));
      break;
    case Opcode::Allow:
      allow(work_ + work);
      break;
    case Opcode::Spend:
      jumpIf(isSpent(work_ + work));
      break;
    case Opcode::Enter:
      enter(i);
      break;
    case Opcode::Leave:
      next = start + leaveFrame(i);
      break;
    case Opcode::GapSigned:
    case Opcode::GapUnsigned:
    case Opcode::GapFloat:
    case Opcode::GapNumber:
      recordGap(i, step);
      break;
    default:
      __builtin_unreachable();
    }
  }
}

/// False on a fault.
template <class T>
bool Machine::accessArray(const Instruction& instruction, std::vector<Cells<T>>& arrays,
                          std::vector<T>& registers) {
  const Word index = words_[instruction.left];
  if (instruction.opcode == Opcode::Load) {
    const Cells<T>& cells = arrays[instruction.right];
    const std::optional<T>& element =
        index < cells.written.size() ? cells.written[index] : cells.rest;
    if (element)
      registers[instruction.target] = *element;
    return element.has_value();
  }
  Cells<T>& cells = arrays[instruction.target];
  std::optional<T> value;
  if (instruction.opcode == Opcode::Store || instruction.opcode == Opcode::Fill)
    value = registers[instruction.right];
  if (instruction.opcode == Opcode::Fill || instruction.opcode == Opcode::Clear) {
    cells.written.clear();
    cells.rest = std::move(value);
    return true;
  }
  if (index >= elementLimit)
    return false;
  if (index >= cells.written.size()) {
    work_ += index - cells.written.size();
    cells.written.resize(index + 1, cells.rest);
  }
  cells.written[index] = std::move(value);
  return true;
}

bool Machine::accessArray(const Instruction& instruction) {
  if (!instruction.flag)
    return accessArray(instruction, wordArrays_, words_);
  numberArrays_.resize(wordArrays_.size());
  return accessArray(instruction, numberArrays_, numbers_);
}

Enclosure Machine::operand(Register source, bool isNumber, Type type) const {
  return isNumber ? numbers_[source]
                  : Enclosure::of(toValue(words_[source], code_->computed(type)));
}

/// How the run ends, if it does.
std::optional<Status> Machine::evaluateNode(const Instruction& instruction) {
  const ExprNode& node = *instruction.node;
  const Type left = node.operands.front()->type;
  const Type right = node.operands.back()->type;
  const Enclosure a = operand(instruction.left, instruction.flag || code_->isNumber(left), left);
  const Enclosure b =
      node.operands.size() == 1 ? a : operand(instruction.right, code_->isNumber(right), right);
  work_ += numberWork + ((a.centre.bitSize() + b.centre.bitSize()) / 2);
  dependsOnLibrary_ = dependsOnLibrary_ || (node.op == Op::Library && node.name != "pow");

  std::variant<Enclosure, Doubt> result = evaluate(node, a, b, code_->options.precision);
  if (const auto* doubt = std::get_if<Doubt>(&result))
    return *doubt == Doubt::Imprecise ? Status::Imprecise : Status::Inconclusive;
  auto& number = std::get<Enclosure>(result);
  if (code_->isNumber(node.type))
    numbers_[instruction.target] = std::move(number);
  else if (number.isNan)
    words_[instruction.target] = wordOf(std::numeric_limits<double>::quiet_NaN());
  else if (node.type.isFloat() && number.centre.isZero() && a.centre.sign() < 0)
    words_[instruction.target] = wordOf(-0.0);
  else
    words_[instruction.target] = toWord(number.centre, code_->computed(node.type));
  return std::nullopt;
}

void Machine::call(const Instruction& instruction) {
  const LibraryFunction& function = *instruction.function;
  const double x = asDouble(words_[instruction.left]);
  const double y = asDouble(words_[instruction.right]);
  words_[instruction.target] =
      wordOf(instruction.flag ? function.inSingle(static_cast<float>(x), static_cast<float>(y))
                              : function.inDouble(x, y));
  work_ += callWork;
  dependsOnLibrary_ = dependsOnLibrary_ || !function.isExact(x, y);
}

void Machine::recordGap(const Instruction& instruction, std::uint64_t step) {
  double value = 0;
  if (instruction.opcode == Opcode::GapNumber) {
    value = (numbers_[instruction.left].centre - numbers_[instruction.right].centre).toDouble();
  } else {
    const Word a = words_[instruction.left];
    const Word b = words_[instruction.right];
    value = instruction.opcode == Opcode::GapFloat
                ? asDouble(a) - asDouble(b)
                : integerGap(a, b,
                             instruction.opcode == Opcode::GapSigned ? asSigned(a) < asSigned(b)
                                                                     : a < b);
  }
  Gap& gap = gaps_[instruction.target];
  gap.last = lastGap_ = value;
  if (value < gap.lowest) {
    gap.lowest = value;
    gap.lowestStep = step;
  }
  if (value > gap.highest) {
    gap.highest = value;
    gap.highestStep = step;
  }
  if (std::abs(value) < gap.closest) {
    gap.closest = std::abs(value);
    gap.closestStep = step;
  }
}

} // namespace invgen::run
