#include "check/Transport.h"

#include "support/Overloaded.h"

#include <nlohmann/json.hpp>

#include <bit>

/// A double travels as its bits, which keeps NaN and the sign of zero.
template <>
struct nlohmann::adl_serializer<invgen::run::Value> {
  // NOLINTBEGIN(readability-identifier-naming): nlohmann::json looks for these names.
  static void to_json(json& object, const invgen::run::Value& value) {
    std::visit(invgen::Overloaded{
                   [&](std::int64_t number) { object["signed"] = number; },
                   [&](std::uint64_t number) { object["unsigned"] = number; },
                   [&](double number) { object["bits"] = std::bit_cast<std::uint64_t>(number); },
                   [&](const invgen::Rational& number) { object["exact"] = number.toString(); }},
               value);
  }

  static void from_json(const json& object, invgen::run::Value& value) {
    if (object.contains("signed"))
      value = object["signed"].get<std::int64_t>();
    else if (object.contains("unsigned"))
      value = object["unsigned"].get<std::uint64_t>();
    else if (object.contains("bits"))
      value = std::bit_cast<double>(object["bits"].get<std::uint64_t>());
    else
      value = invgen::Rational::parse(object.at("exact").get<std::string>()).value();
  }
  // NOLINTEND(readability-identifier-naming)
};

namespace invgen::check {

using nlohmann::json;

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(InputValue, input, value, relevant)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(InputStretch, firstStep, inputs, repeats)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(TraceState, step, cut, values)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(FailingRun, property, inputs, trace, steps, finalValues,
                                   sourceValues, operands, fillsLocals)

std::string Transport::pack(const Invariant& lemmas) const { return json_.write(lemmas).dump(); }

std::string Transport::pack(const Filter& filter) const { return json_.write(filter).dump(); }

std::string Transport::pack(const Proof& proof) const { return json_.write(proof).dump(); }

std::string Transport::pack(const Counterexample& counterexample) {
  return json(counterexample.run()).dump();
}

Invariant Transport::unpackLemmas(std::string_view bytes) const {
  return json_.readInvariant(json::parse(bytes));
}

Filter Transport::unpackFilter(std::string_view bytes) const {
  return json_.readFilter(json::parse(bytes));
}

Proof Transport::unpackProof(std::string_view bytes) const {
  Claim claim = json_.readClaim(json::parse(bytes));
  return {std::move(claim.argument), std::move(claim.discharges)};
}

Counterexample Transport::unpackCounterexample(std::string_view bytes) {
  return Counterexample(json::parse(bytes).get<FailingRun>());
}

} // namespace invgen::check
