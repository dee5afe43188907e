#include "engines/Reach.h"

#include "engines/simulation/WorstCase.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace invgen::engines {
namespace {

/// The same runs, which go on past a failure, and note the variables of an assertion in new ones.
/// `watched` gets the variable that stands for each range.
Program withProbes(Program program, const std::vector<check::ProvedRange>& ranges,
                   std::vector<VariableId>& watched) {
  std::multimap<PropertyId, Assign> probes;
  for (const check::ProvedRange& range : ranges) {
    watched.push_back(range.assertion ? program.variables.size() : range.var.index);
    const Variable variable = program.variables[range.var.index];
    if (range.assertion) {
      program.variables.push_back(variable);
      probes.emplace(*range.assertion,
                     Assign{watched.back(), variableExpr(variable.type, range.var.index)});
    }
  }
  for (Block& block : program.blocks) {
    for (const Statement& statement : std::exchange(block.statements, {}))
      if (const auto* check = std::get_if<Assert>(&statement)) {
        for (auto [probe, end] = probes.equal_range(check->property); probe != end; ++probe)
          if (anyNode(check->condition, [&](const ExprNode& node) {
                return node.op == Op::Variable && node.id == probe->second.value->id;
              }))
            block.statements.emplace_back(probe->second);
      } else {
        block.statements.push_back(statement);
      }
  }
  for (const auto& [property, probe] : probes) {
    std::vector<Statement>& first = program.blocks[0].statements;
    first.insert(first.begin(), Havoc{probe.target, static_cast<InputId>(program.inputs.size())});
    program.inputs.push_back({Input::Kind::Approximation, probe.value->type});
  }
  return program;
}

class Reacher {
public:
  Reacher(const CutGraph& graph, const std::vector<check::ProvedRange>& ranges,
          const Deadline& deadline)
      : ranges_(&ranges), deadline_(deadline),
        program_(withProbes(graph.program(), ranges, watched_)), graph_(program_, graph.keep()),
        dataflow_(graph_), planner_(graph_, dataflow_, 1),
        code_(run::compile(graph_, dataflow_, {.roughReals = run::hasRealState(program_)})),
        extremes_(ranges.size()) {}

  std::vector<std::optional<Interval>> run() {
    const WorstCase worst(planner_,
                          [&](const Plan& plan) { return follow(plan, {}, mostWork / 2); });
    // Those at assertions come last, and matter most.
    for (std::size_t output = watched_.size(); output-- > 0;)
      for (const bool isUpward : {true, false})
        if (const std::optional<Plan> plan = worst.planFor(output, isUpward))
          follow(*plan, {}, mostWork);
    using Kind = Planner::Taste::Kind;
    constexpr std::array kinds{Kind::Ends, Kind::Small, Kind::Ends, Kind::Wild};
    const std::uint64_t end = work_ + (mostWork / 32);
    for (std::size_t round = 0; round < 400 && work_ < end; ++round) {
      const Planner::Taste taste{kinds.at(round % kinds.size()), 100};
      follow(planner_.plan(taste, round < 2 ? 100'000 : planner_.dice().scale(2000)), taste,
             work_ + (mostWork / 128));
    }
    std::vector<std::optional<Interval>> reached;
    for (const std::optional<Extremes>& each : extremes_)
      reached.push_back(
          each ? std::optional(Interval{run::toRational(each->least), run::toRational(each->most)})
               : std::nullopt);
    return reached;
  }

private:
  static constexpr std::uint64_t mostWork = 300'000'000;

  struct Extremes {
    run::Value least;
    run::Value most;
  };

  /// Runs a plan until the work of all runs comes to `end`.
  WorstCase::Series follow(Plan plan, const Planner::Taste& taste, std::uint64_t end) {
    run::Machine machine(code_);
    WorstCase::Series series;
    std::vector<double> latest(watched_.size());
    while (series.size() <= plan.length && work_ < end &&
           (series.size() % 64 != 0 || !deadline_.passed()) &&
           planner_.step(machine, plan, taste, work_) == run::Status::AtCut) {
      for (std::size_t i = 0; i < watched_.size(); ++i)
        if ((*ranges_)[i].assertion || (*ranges_)[i].cut == machine.cut())
          latest[i] = note(i, machine.value(watched_[i]));
      series.push_back(latest);
      work_ += 20 * watched_.size();
    }
    return series;
  }

  double note(std::size_t range, const std::optional<run::Value>& value) {
    const double number = value ? run::toDouble(*value) : NAN;
    if (!std::isfinite(number))
      return 0;
    Extremes& known =
        extremes_[range] ? *extremes_[range] : extremes_[range].emplace(*value, *value);
    if (number < run::toDouble(known.least))
      known.least = *value;
    if (number > run::toDouble(known.most))
      known.most = *value;
    return number;
  }

  const std::vector<check::ProvedRange>* ranges_;
  Deadline deadline_;
  std::vector<VariableId> watched_;
  Program program_;
  CutGraph graph_;
  run::Dataflow dataflow_;
  Planner planner_;
  run::Code code_;
  std::vector<std::optional<Extremes>> extremes_;
  std::uint64_t work_ = 0;
};

} // namespace

std::vector<std::optional<Interval>> reachedRanges(const CutGraph& graph,
                                                   const std::vector<check::ProvedRange>& ranges,
                                                   const Deadline& deadline) {
  return Reacher(graph, ranges, deadline).run();
}

} // namespace invgen::engines
