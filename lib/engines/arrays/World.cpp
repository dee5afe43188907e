#include "engines/arrays/World.h"

#include "engines/simulation/Dice.h"

#include <algorithm>
#include <ranges>

namespace invgen::engines::arrays {

struct Meter::Bindings {
  std::array<double, 16> values{};
  /// The nearest Recursion.
  const std::function<double(const World&, Bindings&, const std::vector<Code>&)>* function =
      nullptr;
  int fuel = 400;

  double& operator[](Var var) { return values.at(terms::numberOf(var) % values.size()); }
};

namespace {

using Code = Meter::Code;
using Bindings = Meter::Bindings;
using terms::Application;

std::int64_t wholeOf(double value) {
  return std::abs(value) < 0x1p62 ? static_cast<std::int64_t>(value) : 0;
}

Code compile(const Polynomial& term);
Code compile(const Formula& formula);

Code someOf(const std::vector<Var>& binders, Code condition) {
  for (const Var binder : std::views::reverse(binders))
    condition = [binder, inner = std::move(condition)](const World& world, Bindings& bindings) {
      const double saved = bindings[binder];
      bool found = false;
      for (int index = firstIndex; index < world.end && !found; ++index) {
        bindings[binder] = index;
        found = inner(world, bindings) != 0;
      }
      bindings[binder] = saved;
      return found ? 1.0 : 0.0;
    };
  return condition;
}

Code compileElement(Var array, std::vector<Code> arguments) {
  return [array, arguments = std::move(arguments)](const World& world, Bindings& bindings) {
    if (const auto cells = world.arrays.find(array); cells != world.arrays.end())
      return cells->second->at(wholeOf(arguments[0](world, bindings))).value;
    std::uint64_t seed = world.seed + array.index;
    for (const Code& argument : arguments)
      seed = scramble(seed) + wholeOf(argument(world, bindings));
    return valueOf(Taste::Natural, seed, 0);
  };
}

Code compileTotal(Var binder, const Code& body, const Code& count) {
  return [=](const World& world, Bindings& bindings) {
    constexpr std::int64_t longest = 300;
    const std::int64_t end = std::clamp(wholeOf(count(world, bindings)), -longest, longest);
    const double saved = bindings[binder];
    double sum = 0;
    for (std::int64_t index = std::min<std::int64_t>(end, 0);
         index < std::max<std::int64_t>(end, 0); ++index) {
      bindings[binder] = static_cast<double>(index);
      sum += body(world, bindings);
    }
    bindings[binder] = saved;
    return end < 0 ? -sum : sum;
  };
}

Code compileRecursion(const Application& call, std::vector<Code> arguments) {
  const std::function function = [binders = call.binders,
                                  body = compile(call.body)](const World& world, Bindings& outer,
                                                             const std::vector<Code>& values) {
    Bindings inner = outer;
    for (std::size_t i = 0; i < std::min(binders.size(), values.size()); ++i)
      inner[binders[i]] = values[i](world, outer);
    const double result = --inner.fuel > 0 ? body(world, inner) : std::nan("");
    outer.fuel = inner.fuel;
    return result;
  };
  return [function, arguments = std::move(arguments)](const World& world, Bindings& outer) {
    Bindings inner = outer;
    inner.function = &function;
    return function(world, inner, arguments);
  };
}

Code compile(Var var) {
  if (terms::isBound(var))
    return [var](const World& /*world*/, Bindings& bindings) { return bindings[var]; };
  const Application* call = terms::applicationOf(var);
  if (call == nullptr)
    return [var](const World& world, Bindings& /*bindings*/) { return world.values.at(var.index); };
  std::vector<Code> parts;
  for (const Polynomial& argument : call->arguments)
    parts.push_back(compile(argument));
  switch (call->kind) {
  case Application::Kind::Element:
    return compileElement(call->function, std::move(parts));
  case Application::Kind::Choice:
    return [parts, test = compile(call->condition)](const World& world, Bindings& bindings) {
      return parts[test(world, bindings) != 0 ? 0 : 1](world, bindings);
    };
  case Application::Kind::Quotient:
    return [parts](const World& world, Bindings& bindings) {
      const double divisor = parts[1](world, bindings);
      return divisor == 0 ? 0 : std::trunc(parts[0](world, bindings) / divisor);
    };
  case Application::Kind::Some:
    return someOf(call->binders, compile(call->condition));
  case Application::Kind::Total:
    return compileTotal(call->binders[0], compile(call->body), parts[0]);
  case Application::Kind::Recursion:
    return compileRecursion(*call, std::move(parts));
  case Application::Kind::Recur:
    break;
  }
  return [parts](const World& world, Bindings& bindings) {
    return bindings.function != nullptr ? (*bindings.function)(world, bindings, parts) : 0;
  };
}

Code compile(const Polynomial& term) {
  if (const std::optional<Var> var = term.asVariable())
    return compile(*var);
  std::vector<std::pair<double, std::vector<Code>>> summands;
  for (const auto& [coefficient, monomial] : term.terms()) {
    std::vector<Code>& factors = summands.emplace_back(coefficient.toDouble(), 0).second;
    for (const auto& [var, exponent] : monomial.powers())
      factors.insert(factors.end(), exponent, compile(var));
  }
  return [summands = std::move(summands)](const World& world, Bindings& bindings) {
    double sum = 0;
    for (const auto& [coefficient, factors] : summands) {
      double product = coefficient;
      for (const Code& factor : factors)
        product *= factor(world, bindings);
      sum += product;
    }
    return sum;
  };
}

bool stands(double value, Relation relation, double modulus) {
  if (relation <= Relation::Positive)
    return relation == Relation::Positive ? value > 0 : value >= 0;
  const bool isZero = (relation <= Relation::NonZero ? value : std::fmod(value, modulus)) == 0;
  return isZero == (relation == Relation::Zero || relation == Relation::Divisible);
}

Code compile(const Formula& formula) {
  if (formula.isAtom())
    return [value = compile(formula.atom().polynomial), relation = formula.atom().relation,
            modulus = formula.atom().modulus.toDouble()](const World& world, Bindings& bindings) {
      return stands(value(world, bindings), relation, modulus) ? 1.0 : 0.0;
    };
  std::vector<Code> parts;
  for (const Formula& operand : formula.operands())
    parts.push_back(compile(operand));
  return [parts = std::move(parts), decisive = formula.kind() == Formula::Kind::Or ? 1.0 : 0.0](
             const World& world, Bindings& bindings) {
    const auto decides = [&](const Code& part) { return part(world, bindings) == decisive; };
    return std::ranges::any_of(parts, decides) ? decisive : 1 - decisive;
  };
}

} // namespace

double valueOf(Taste taste, std::uint64_t seed, std::int64_t place) {
  const std::uint64_t bits = scramble(scramble(seed) + (taste == Taste::Same ? 0 : place));
  const auto below = [&](std::uint64_t limit) { return static_cast<double>(bits % limit); };
  switch (taste) {
  case Taste::Wide:
    return below(81) - 40;
  case Taste::Narrow:
  case Taste::Same:
    return below(7) - 2;
  case Taste::Natural:
    return below(12);
  case Taste::Positive:
    return below(30) + 1;
  case Taste::Binary:
    return below(2);
  case Taste::Rising:
    break;
  }
  return (2 * static_cast<double>(place)) + below(2);
}

Cells::Cell Cells::at(std::int64_t index) const {
  if (const auto found = single_.find(index); found != single_.end())
    return found->second;
  for (const Layer& layer : std::views::reverse(layers_))
    if (layer.first <= index && index <= layer.last)
      return layer.filling(index);
  return {};
}

void Cells::fill(std::int64_t first, std::int64_t last, Filling filling) {
  if (first > last)
    return;
  single_.erase(single_.lower_bound(first), single_.upper_bound(last));
  std::erase_if(layers_,
                [&](const Layer& layer) { return first <= layer.first && layer.last <= last; });
  layers_.push_back({first, last, std::move(filling)});
}

Meter::Meter(const Polynomial& term) : code_(compile(term)) {}

Meter::Meter(const Formula& formula, bool isIndexed) {
  std::vector<Var> binders = terms::symbolsOf(formula).boundVariables();
  if (isIndexed)
    std::erase(binders, terms::bound(0));
  code_ = binders.empty()
              ? compile(formula)
              : [fails = someOf(binders, compile(!formula))](
                    const World& world, Bindings& bindings) { return 1 - fails(world, bindings); };
}

double Meter::operator()(const World& world, double index) const {
  Bindings bindings{{index}};
  return code_(world, bindings);
}

} // namespace invgen::engines::arrays
