// Inductive interpolants: polynomials whose consecution is part of the SDP that finds them.
//
// Each cycle of loop heads is read as a dynamical system over the reals. A linear one gets an
// ellipsoid, for all its bounds at once or one for each. Any other gets a polynomial of degree 2 or
// 4 together with a box. Both come with a margin, from which the checker pays for rounding.

#include "engines/Engines.h"
#include "engines/Induction.h"
#include "engines/ShortNumbers.h"
#include "engines/inductive/Bands.h"
#include "engines/inductive/Barrier.h"
#include "engines/inductive/Creep.h"
#include "engines/inductive/Excite.h"
#include "engines/inductive/Idealise.h"
#include "sos/Coordinates.h"

#include <algorithm>
#include <array>
#include <fmt/core.h>

namespace invgen::engines {
namespace {

using Care = Search::Care;

/// A system with all that is needed to search it.
struct Model {
  System system;
  Cloud samples;
  Box extent;
};

/// The search on one cycle.
class Tactics {
public:
  Tactics(Search& search, const Cycle& cycle)
      : search_(&search), cycle_(&cycle), effort_(std::min(search.settings().effort, 4U)) {}

  /// Integers are signals only where a stable loop truncates a weighted sum, not where it halves.
  [[nodiscard]] bool apply() const {
    const std::vector<Var>& signals = cycle_->signals();
    if (std::ranges::count(signals, Sort::Real, &Var::sort) > 0)
      return true;
    const auto model = linearModel(signals, {});
    return model && std::ranges::any_of(model->system.moves, [](const Move& move) {
             return std::ranges::any_of(
                 move.next, [](const auto& entry) { return entry.second.variables().size() > 2; });
           });
  }

  /// Goes from the cheapest and most readable kind of invariant to the dearest.
  void prove() {
    const std::vector<Var> state = cycle_->cone(cycle_->hazards());
    const auto linear = linearModel(state, cycle_->hazards());
    if (!linear || mayFitBox(linear))
      fitBands(*search_, *cycle_,
               linear || mayFitBox(modelOf(state, {}, Cycle::Knowledge::All)) ? Bands::NarrowOrNone
                                                                              : Bands::Narrow);
    if (linear && !isDone() && !fitEllipsoid(cycle_->hazards()))
      fitEllipsoidForEachBound();
    if (!isDone())
      boundCreep(*search_, *cycle_);
    if (linear && !isDone() && tighten(linear->system.state, linear->system.state))
      lookAhead();
    if (!isDone())
      fitInBox(cycle_->hazards(), 2);
    if (!isDone())
      fitInBox(cycle_->hazards(), 4);
    if (!isDone())
      fitBands(*search_, *cycle_, Bands::Any);
    // One polynomial to bound the state, and then bands or another one for the properties.
    if (!isDone() && !isBounded() && fitInBox({}, 2) && !isDone() &&
        !fitInBox(cycle_->hazards(), 2))
      fitBands(*search_, *cycle_, Bands::Any);
  }

  /// Bounds each signal as tightly as it can.
  void infer() {
    const std::vector<Var>& signals = cycle_->signals();
    bool isLinear = tighten(signals, signals);
    if (search_->settings().infer || !isLinear)
      for (const Var var : signals)
        isLinear = (!search_->finished() && tighten(cycle_->cone({var}), {var})) || isLinear;
    if (!isLinear || signals.size() <= 2)
      fitBands(*search_, *cycle_, Bands::NarrowOrNone);
    for (const unsigned degree : {2U, 4U})
      if (!search_->finished() && !isBounded() && fitInBox({}, degree))
        fitBands(*search_, *cycle_, Bands::NarrowOrNone);
    if (!search_->finished() && !isBounded())
      fitBands(*search_, *cycle_, Bands::Any);
    findIntervals(*search_);
  }

private:
  [[nodiscard]] bool isDone() const { return search_->finished() || cycle_->hazards().empty(); }

  [[nodiscard]] bool isBounded() const {
    Box known = cycle_->knownBox();
    return std::ranges::all_of(cycle_->signals(), [&](Var var) { return known[var].isBounded(); });
  }

  [[nodiscard]] bool allows(unsigned degree) const {
    return degree <= search_->settings().maxDegree.value_or(degree);
  }

  [[nodiscard]] std::optional<Model> modelOf(const std::vector<Var>& state,
                                             const std::vector<Hazard>& hazards,
                                             Cycle::Knowledge knowledge) const {
    auto system = state.empty() ? std::nullopt : cycle_->system(state, hazards, knowledge);
    if (!system || system->moves.empty())
      return std::nullopt;
    Cloud samples = cycle_->samples(state);
    auto extent = extentOf(*system, samples);
    if (!extent)
      return std::nullopt;
    return Model{std::move(*system), std::move(samples), std::move(*extent)};
  }

  /// Parameters count as inputs here: no ellipsoid could shrink along them.
  [[nodiscard]] std::optional<Model> linearModel(std::vector<Var> state,
                                                 const std::vector<Hazard>& hazards) const {
    std::erase_if(state, [&](Var var) { return cycle_->isParameter(var); });
    auto model = modelOf(state, hazards, Cycle::Knowledge::OfInputs);
    if (!model)
      return std::nullopt;
    model->system = atCorners(std::move(model->system));
    const bool shrinks = std::ranges::any_of(model->system.moves, [&](const Move& move) {
      return rateOf(move, state, model->extent).ofDistances < 1 - 1e-6;
    });
    return shrinks && model->system.degree() <= 1 ? model : std::nullopt;
  }

  /// Where it cannot tell, it says yes.
  [[nodiscard]] static bool mayFitBox(const std::optional<Model>& model) {
    return !model || model->system.state.size() == 1 ||
           std::ranges::all_of(model->system.moves, [&](const Move& move) {
             return rateOf(move, model->system.state, model->extent).ofBoxes < 1 + 1e-6;
           });
  }

  [[nodiscard]] BarrierResult find(BarrierProblem problem) const {
    if (!allows(problem.degree) || search_->finished())
      return {};
    problem.mostEquations = (problem.ellipsoid ? 2000 : 400) << effort_;
    problem.deadline = search_->settings().deadline;
    BarrierResult result = findBarrier(problem);
    search_->log(fmt::format("degree {} in {} variables{}, against {} bad sets: clearance {:.4g}",
                             problem.degree, problem.system.state.size(),
                             problem.ellipsoid ? "" : " and a box", problem.system.bad.size(),
                             result.clearance));
    return result;
  }

  /// Whether the barrier is inductive, with those sides of the box that are news.
  bool propose(const Barrier& barrier, const Box& box) {
    const Formula lemma = atMost(barrier.polynomial, barrier.level);
    Invariant candidates(search_->graph().cuts().size());
    for (const CutId head : cycle_->heads()) {
      Bounds known;
      if (known.assume(Formula::all(search_->known()[head])))
        candidates[head] = {lemma, known.simplify(BasicSet{.box = box}.toFormula())};
    }
    search_->propose(candidates, Care::Likely);
    return std::ranges::any_of(cycle_->heads(), [&](CutId head) {
      return std::ranges::count(search_->known()[head], lemma) > 0;
    });
  }

  [[nodiscard]] static std::optional<Box> boxAround(const Barrier& ellipsoid, double slack) {
    const BasicSet set{{ellipsoid.level - ellipsoid.polynomial}};
    if (!sos::isBounded(set))
      return std::nullopt;
    return inflate(sos::estimateBox(set), slack, slack * 8);
  }

  bool fitEllipsoid(const std::vector<Hazard>& hazards) {
    const auto model = linearModel(cycle_->cone(hazards), hazards);
    if (!model)
      return false;
    const Frame frame(model->system, model->extent, model->samples);
    const auto barrier = find({model->system, frame, model->samples}).barrier;
    const auto box = barrier ? boxAround(*barrier, 0.02) : std::nullopt;
    return box && propose(*barrier, *box);
  }

  /// First one for each property, then one for each side of those that are left.
  void fitEllipsoidForEachBound() {
    const std::size_t total = cycle_->hazards().size();
    for (const PropertyId property : std::set(search_->open())) {
      std::vector<Hazard> own = cycle_->hazards();
      std::erase_if(own, [&](const Hazard& hazard) { return hazard.property != property; });
      if (own.empty() || (own.size() < total && fitEllipsoid(own)) || own.size() == 1)
        continue;
      for (const Hazard& hazard : own)
        if (search_->open().contains(property) && !fitEllipsoid({hazard}))
          break;
    }
  }

  /// Proposes the ellipsoid that is narrowest along some variables, if it improves a known bound.
  /// False if there is none.
  bool tighten(const std::vector<Var>& state, const std::vector<Var>& along) {
    auto model = linearModel(state, {});
    if (!model)
      return false;
    const Frame frame(model->system, model->extent, model->samples);
    for (const auto& [var, range] : inflate(frame.box(), 0.5, 0.5))
      if (std::ranges::count(along, var) > 0)
        model->system.bad.insert(model->system.bad.end(), {{{*range.low - Polynomial(var)}},
                                                           {{Polynomial(var) - *range.high}}});
    if (model->system.bad.empty())
      return false;
    for (const double margin : {0.004, 0.04, 0.4}) {
      const auto barrier = find({model->system, frame, model->samples, 2, true, margin}).barrier;
      const auto box = barrier ? boxAround(*barrier, 0.0005) : std::nullopt;
      if (!box)
        break;
      if ((search_->settings().infer && !improves(*box)) || propose(*barrier, *box))
        return true;
    }
    return false;
  }

  [[nodiscard]] bool improves(const Box& box) const {
    Box known = cycle_->knownBox();
    return std::ranges::any_of(inflate(box, 0.02, 0.02), [&](const auto& entry) {
      return !entry.second.contains(known[entry.first]);
    });
  }

  /// An ellipsoid overestimates what bounded inputs can do. A few steps on, most of the output is
  /// the exact response to their inputs, and only the rest comes from the ellipsoid.
  void lookAhead() {
    findIntervals(*search_);
    for (unsigned depth = 1; depth <= (2U << effort_) && !isDone(); depth *= 2)
      search_->proveByInduction(depth, Care::Likely);
  }

  /// A box that is too small is left, and one that is too large takes in unstable states. So it
  /// grows while that helps, and otherwise shrinks.
  bool fitInBox(const std::vector<Hazard>& hazards, unsigned degree) {
    std::vector<Var> state = hazards.empty() ? cycle_->signals() : cycle_->cone(hazards);
    Box known = cycle_->knownBox();
    std::erase_if(state, [&](Var var) { return known[var].isPoint(); });
    auto model = modelOf(state, hazards, Cycle::Knowledge::All);
    if (!model)
      return false;
    std::ranges::move(excite(model->system, model->extent), std::back_inserter(model->samples));
    const Box extent = extentOf(model->system, model->samples).value_or(model->extent);

    const double first = std::array{0.4, 0.25, 0.6, 0.15, 1.0}.at(effort_);
    double best = 0;
    for (const double factor : {2.5, 0.35}) {
      for (double growth = factor > 1 ? first : first * factor; 0.02 < growth && growth < 10;
           growth *= factor) {
        Box region = inflate(extent, growth * 0.85, growth * 1.15);
        for (auto& [var, range] : region)
          range = intersect(range, known[var]);
        if (std::ranges::any_of(region, [](const auto& entry) { return entry.second.isEmpty(); }))
          return false;
        const BarrierResult result = find({confine(model->system, region, known),
                                           Frame(state, region), model->samples, degree, false});
        if (result.barrier && propose(*result.barrier, region))
          return true;
        if (result.clearance < (best * 1.03) + 1e-3)
          break;
        best = result.clearance;
      }
    }
    return false;
  }

  Search* search_;
  const Cycle* cycle_;
  unsigned effort_;
};

} // namespace

void findInductiveInterpolants(Search& search) {
  if (!mayHaveSignals(search.graph()))
    return;
  if (lemmaCount(search.known()) == 0)
    findIntervals(search);
  const Program program = idealise(search.program());
  const CutGraph ideal(program, search.graph().keep());
  const std::vector<std::vector<CutId>> cycles = cyclesOf(ideal);
  for (const std::vector<CutId>& heads : cycles) {
    if (search.finished())
      return;
    // The ranges of a peak gain are the tightest, and a long ellipsoid is slow and unreadable.
    if (search.settings().infer && std::ranges::any_of(search.filters(), [&](const auto& filter) {
          return filter.state.contains(heads.front()) && filter.state.begin()->second.size() > 3;
        }))
      continue;
    const Cycle cycle(search, ideal, heads);
    Tactics tactics(search, cycle);
    if (!tactics.apply())
      continue;
    if (!search.settings().infer && !cycle.hazards().empty())
      tactics.prove();
    if (search.settings().infer || (heads != cycles.back() && !search.finished()))
      tactics.infer();
  }
}

} // namespace invgen::engines
