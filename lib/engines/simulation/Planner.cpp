#include "engines/simulation/Planner.h"

#include <algorithm>
#include <array>
#include <limits>

namespace invgen::engines {
namespace {

using run::Domain;
using run::Status;
using Shape = Signal::Shape;

/// Those that something must equal, such as the bytes of a protocol, come several times.
std::vector<double> constantsOf(const Program& program) {
  std::set<double> found{0, 1};
  std::set<double> awaited;
  const auto collect = [&](const std::vector<Expr>& expressions) {
    for (const Expr& expr : expressions)
      forEachNode(expr, [&](const ExprNode& node) {
        if (node.op == Op::Constant)
          found.insert(std::clamp(node.value.toDouble(), -1e308, 1e308));
        if ((node.op == Op::Equal || node.op == Op::NotEqual) &&
            node.operands[1]->op == Op::Constant && node.operands[1]->type.isIntegral())
          awaited.insert(node.operands[1]->value.toDouble());
      });
  };
  for (const Block& block : program.blocks) {
    for (const Statement& statement : block.statements)
      collect(expressionsOf(statement));
    collect(expressionsOf(block.terminator));
  }
  std::vector<double> constants(found.begin(), found.end());
  while (!awaited.empty() && constants.size() < 2 * found.size())
    constants.insert(constants.end(), awaited.begin(), awaited.end());
  return constants;
}

bool isBounded(const Domain& domain) { return domain.hasLowerBound() && domain.hasUpperBound(); }

/// The value `count` places further on among those of the type.
Word neighbour(const Domain& domain, Word word, std::int64_t count) {
  const Type type = domain.type();
  if (type.isIntegral())
    return domain.clamp(run::normalise(word + static_cast<Word>(count), type));
  if (!std::isfinite(run::asDouble(word)))
    return word;
  const unsigned bits = type.isFloat() ? type.bits : 64;
  return domain.nearest(run::fromOrdinal(run::ordinalOf(run::asDouble(word), bits) + count, bits));
}

} // namespace

Planner::Planner(const CutGraph& graph, const run::Dataflow& dataflow, std::uint64_t seed)
    : domains_(run::inputDomains(graph, dataflow)), repeats_(domains_.size()),
      hasChoice_(graph.cuts().size()), constants_(constantsOf(graph.program())), dice_(seed) {
  const Program& program = graph.program();
  const auto isChoice = [&](InputId id) {
    const Domain& domain = domains_[id];
    return domain.use() != Domain::Use::None &&
           (domain.mayBeNan() || run::isLess(domain.low(), domain.high(), domain.type()));
  };
  for (InputId id = 0; id < domains_.size(); ++id)
    if (isChoice(id))
      choices_.push_back(id);
  for (const InputId id : choices_) {
    if (program.inputs[id].isAliasing)
      aliasing_.insert(id);
    if (program.inputs[id].kind != Input::Kind::Uninitialised)
      properChoices_.push_back(id);
  }
  for (CutId cut = 0; cut < graph.cuts().size(); ++cut)
    for (const BlockId block : graph.cuts()[cut].segment)
      for (const Statement& statement : program.blocks[block].statements)
        if (const auto* havoc = std::get_if<Havoc>(&statement)) {
          repeats_[havoc->input] = repeats_[havoc->input] || cut != entryCut;
          hasChoice_[cut] = hasChoice_[cut] || isChoice(havoc->input);
        }
}

InputId Planner::pickChoice() {
  const bool isAny = properChoices_.empty() || properChoices_ == choices_ || dice_.oneIn(4);
  return dice_.pick(isAny ? choices_ : properChoices_);
}

Word Planner::value(InputId input, const Taste& taste) {
  const Domain& domain = domains_[input];
  // Few runs are valid in which several pointers have special places.
  if (isFlag(input) && aliasing_.contains(input))
    return domain.nearest(dice_.oneIn(aliasing_.size() + 1) ? 1 : 0);
  if (isFlag(input))
    return domain.nearest(static_cast<double>(dice_.below(2)));
  if (taste.kind == Taste::Kind::Wild)
    return wildValue(domain);
  const bool upper = dice_.oneIn(2);
  const bool isNarrow = domain.type().isIntegral() && domain.size() <= 65536;
  if (taste.kind == Taste::Kind::Ends &&
      (isNarrow || (upper ? domain.hasUpperBound() : domain.hasLowerBound())))
    // The end of a strict bound is itself outside.
    return neighbour(domain, upper ? domain.high() : domain.low(),
                     dice_.oneIn(8) ? (upper ? -1 : 1) : 0);
  return smallValue(domain, taste.radius);
}

Word Planner::smallValue(const Domain& domain, double radius) {
  const double centre = domain.toDouble(domain.nearest(0));
  const double low = std::max(domain.toDouble(domain.low()), centre - radius);
  const double high = std::min(domain.toDouble(domain.high()), centre + radius);
  if (!domain.type().isIntegral()) {
    const double value = std::lerp(low, high, static_cast<double>(dice_.below(65)) / 64);
    return domain.nearest(!isBounded(domain) && dice_.oneIn(2) ? std::round(value) : value);
  }
  // Most programs do more with a positive number.
  const double from = dice_.oneIn(2) ? low : centre;
  return domain.nearest(from + std::floor(dice_.fraction() * (high - from + 1)));
}

Word Planner::wildValue(const Domain& domain) {
  const Type type = domain.type();
  const auto near = [&](Word word) {
    return neighbour(domain, word,
                     dice_.oneIn(2) ? 0 : static_cast<std::int64_t>(dice_.below(5)) - 2);
  };
  const double sign = domain.toDouble(domain.low()) < 0 && dice_.oneIn(3) ? -1 : 1;
  const double low = domain.toDouble(domain.low());
  const double high = domain.toDouble(domain.high());
  const std::uint64_t bits = type.isIntegral() && type.bits > 0 ? type.bits : 64;
  switch (dice_.below(10)) {
  case 0:
  case 1:
    return near(domain.nearest(sign * dice_.pick(constants_)));
  case 2:
    return near(domain.nearest(sign * std::ldexp(1, static_cast<int>(dice_.below(bits + 1)))));
  case 3:
    if (type.isIntegral() || isBounded(domain))
      return near(dice_.oneIn(2) ? domain.low() : domain.high());
    return specialValue(domain);
  case 4:
  case 5:
    if (type.isIntegral())
      return Signal{Shape::Noise, domain.low(), domain.high(), 1, dice_.bits()}.at(0, type);
    if (isBounded(domain))
      return domain.nearest(std::lerp(low, high, dice_.fraction()));
    [[fallthrough]];
  case 6:
    return domain.nearest(sign * std::exp2(dice_.fraction() * static_cast<double>(bits)));
  case 7:
    if (!type.isIntegral())
      return dice_.oneIn(2) ? specialValue(domain)
                            : domain.nearest(sign * std::exp2(-40 * dice_.fraction()));
    [[fallthrough]];
  default:
    return smallValue(domain, static_cast<double>(dice_.scale(300)));
  }
}

Word Planner::specialValue(const Domain& domain) {
  const bool single = domain.type() == Type::floating(32);
  const int largest = single ? 127 : 1023;
  const int smallest = single ? -149 : -1074;
  if (domain.mayBeNan() && dice_.oneIn(5))
    return run::wordOf(std::numeric_limits<double>::quiet_NaN());
  const std::array magnitudes{
      0.0, std::numeric_limits<double>::infinity(),
      single ? std::numeric_limits<float>::max() : std::numeric_limits<double>::max(),
      std::ldexp(1, smallest),
      std::ldexp(1 + dice_.fraction(),
                 smallest + static_cast<int>(dice_.below(largest - smallest)))};
  return domain.nearest(dice_.sign() * dice_.pick(magnitudes));
}

Signal Planner::flagSignal(const Domain& domain, std::uint64_t length) {
  Signal signal{.first = domain.nearest(1), .second = domain.nearest(0), .seed = dice_.bits()};
  if (dice_.oneIn(4))
    std::swap(signal.first, signal.second);
  constexpr std::array shapes{Shape::Hold, Shape::Hold, Shape::Hold,   Shape::Hold,
                              Shape::Coin, Shape::Coin, Shape::Switch, Shape::Square};
  signal.shape = dice_.pick(shapes);
  signal.period = dice_.scale(length);
  if (signal.shape == Shape::Coin)
    signal.period = dice_.oneIn(2) ? 2 : signal.period + 1;
  return signal;
}

Signal Planner::signal(InputId input, const Taste& taste, std::uint64_t length) {
  if (!repeats_[input])
    return Signal::hold(value(input, taste));
  const Domain& domain = domains_[input];
  if (isFlag(input))
    return flagSignal(domain, length);
  Signal signal{.first = value(input, taste), .second = value(input, taste), .seed = dice_.bits()};
  for (int tries = 0; tries < 3 && signal.first == signal.second; ++tries)
    signal.second = value(input, taste);
  constexpr std::array shapes{Shape::Hold,   Shape::Hold, Shape::Switch, Shape::Square,
                              Shape::Square, Shape::Coin, Shape::Noise,  Shape::Noise};
  const bool isSmall = taste.kind == Taste::Kind::Small;
  signal.shape = isSmall && dice_.oneIn(2) ? Shape::Noise : dice_.pick(shapes);
  signal.period = signal.shape == Shape::Coin ? 1 + dice_.scale(8) : dice_.scale((length / 2) + 1);
  if (signal.shape == Shape::Noise && run::isLess(signal.second, signal.first, domain.type()))
    std::swap(signal.first, signal.second);
  return signal;
}

Plan Planner::plan(const Taste& taste, std::uint64_t length) {
  Plan plan(domains_, length);
  // An input that reaches no condition can still be a divisor, or overflow.
  const auto idle = static_cast<double>(dice_.below(2));
  for (InputId id = 0; id < domains_.size(); ++id)
    if (domains_[id].use() == Domain::Use::None)
      plan.signals[id].first = domains_[id].nearest(idle);
  // With many wild values at once, one of them nearly always ends the run.
  const bool tames = taste.kind == Taste::Kind::Wild && dice_.oneIn(2);
  for (const InputId id : choices_)
    plan.signals[id] = signal(id, tames && dice_.oneIn(2) ? Taste() : taste, length);
  // Some paths need a row of equal values, such as the bytes that a protocol must escape. The other
  // inputs then go on changing, for enough steps to try many messages.
  if (taste.kind == Taste::Kind::Wild && choices_.size() > 2 && dice_.oneIn(4)) {
    const double common = dice_.pick(constants_);
    for (const InputId id : choices_) {
      const Domain& domain = domains_[id];
      if (const Word word = domain.nearest(common);
          !isFlag(id) && domain.toDouble(word) == common && !dice_.oneIn(8))
        plan.signals[id] = Signal::hold(word);
      else if (!isFlag(id) && repeats_[id] && isBounded(domain))
        plan.signals[id] = {Shape::Noise, domain.low(), domain.high(), 1, dice_.bits()};
    }
    plan.length *= 8;
  }
  return plan;
}

Status Planner::step(run::Machine& machine, Plan& plan, const Taste& taste, std::uint64_t& work) {
  const std::uint64_t step = machine.step();
  const std::uint64_t before = machine.work();
  const auto source = [&](std::uint64_t at, InputId input) {
    if (std::ranges::binary_search(choices_, input))
      consumed_.push_back(input);
    return plan(at, input);
  };
  // A table of values is too long to be worth it after this.
  const bool mayRetry = hasChoice_[machine.cut()] && step < 10'000;
  if (mayRetry)
    saved_ = machine;
  for (std::size_t tries = 0;; ++tries) {
    consumed_.clear();
    const Status status = machine.run({.step = step + 1}, source);
    work += machine.work() - before + (mayRetry ? 20 + (machine.bytes() / 32) : 0);
    // To stop before any loop is how a program without `assume` rejects its inputs.
    const bool isRejected = status == Status::Blocked || status == Status::Excluded ||
                            (status == Status::Stopped && step == 0 && hasChoice_.size() > 1);
    // The further a run has come, the more it is worth saving.
    const std::size_t patience = 12 + (4 * consumed_.size()) + std::min<std::size_t>(2 * step, 64);
    if (!isRejected || !mayRetry || consumed_.empty() || tries >= patience)
      return status;
    redraw(plan, step, taste, machine.lastGap());
    machine = *saved_;
    work += 40;
  }
}

/// The last input is the likeliest culprit. Moving one by the gap of the last comparison solves
/// many an equation, and many an inequality far from 0.
void Planner::redraw(Plan& plan, std::uint64_t step, const Taste& taste, double gap) {
  const auto put = [&](InputId input, Word word) {
    if (repeats_[input])
      plan.set(step, input, word);
    else
      plan.signals[input] = Signal::hold(word);
  };
  const InputId input = dice_.oneIn(2) ? consumed_.back() : dice_.pick(consumed_);
  const Domain& domain = domains_[input];
  if (dice_.oneIn(8)) {
    for (const InputId each : consumed_)
      put(each, value(each, taste));
  } else if (std::isfinite(gap) && !isFlag(input) && dice_.oneIn(3)) {
    const double beyond = dice_.oneIn(2) ? 0 : std::ceil(dice_.fraction() * taste.radius);
    put(input, domain.nearest(domain.toDouble(plan(step, input)) +
                              (dice_.sign() * (std::abs(gap) + beyond))));
  } else {
    put(input, value(input, taste));
  }
}

} // namespace invgen::engines
