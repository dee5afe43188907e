#include "engines/simulation/Plan.h"

#include "engines/simulation/Dice.h"

namespace invgen::engines {

Word Signal::at(std::uint64_t step, Type type) const {
  if (step < table.size())
    return table[step];
  switch (shape) {
  case Shape::Hold:
    return first;
  case Shape::Switch:
    return step <= period ? first : second;
  case Shape::Square:
    return (step / period) % 2 == 0 ? first : second;
  case Shape::Coin:
    return scramble(seed + step) % period == 0 ? second : first;
  case Shape::Noise:
    break;
  }
  const std::uint64_t bits = scramble(seed + step);
  if (type.isIntegral())
    return second - first == UINT64_MAX ? bits : first + (bits % (second - first + 1));
  // On a grid, so that sums of a few values are exact.
  const double share = static_cast<double>(bits % 257) / 256;
  return run::wordOf(std::lerp(run::asDouble(first), run::asDouble(second), share));
}

Plan::Plan(const std::vector<run::Domain>& domains, std::uint64_t steps)
    : length(steps), domains_(&domains) {
  signals.reserve(domains.size());
  for (const run::Domain& domain : domains)
    signals.push_back(Signal::hold(domain.nearest(0)));
}

Word Plan::operator()(std::uint64_t step, InputId input) const {
  const run::Domain& domain = (*domains_)[input];
  const Signal& signal = signals[input];
  step += step > 0 ? skipped : 0;
  if (step > length && step >= signal.table.size() && domain.use() == run::Domain::Use::ZeroOrNot)
    return domain.nearest(static_cast<double>(scramble(((step - length) << 20U) + input) % 2));
  return signal.at(step, domain.type());
}

void Plan::set(std::uint64_t step, InputId input, Word value) {
  std::vector<Word>& table = signals[input].table;
  while (table.size() <= step)
    table.push_back((*this)(table.size(), input));
  table[step] = value;
}

std::uint64_t Plan::weight() const {
  std::uint64_t total = 20;
  for (const Signal& signal : signals)
    total += 5 + (signal.table.size() / 4);
  return total;
}

} // namespace invgen::engines
