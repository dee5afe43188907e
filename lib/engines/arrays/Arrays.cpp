// Quantified invariants by guess and check. Short runs of a Sketch give states. Claims about the
// element at an index come from the program's text and from fitting polynomials to those states,
// which also tell on which segments each claim holds. What is inductive among them is kept.

#include "engines/Engines.h"
#include "engines/Induction.h"
#include "engines/arrays/Guesses.h"
#include "engines/arrays/Rehearsal.h"

#include <algorithm>
#include <deque>
#include <utility>

namespace invgen::engines {
namespace {

using arrays::Breadth;
using arrays::Site;

constexpr std::size_t mostLoops = 48;
constexpr std::size_t mostState = 24;

/// A sketch does not wrap. Where the program does, an equation may still hold as a congruence.
std::vector<Formula> readingsOf(const arrays::Sketch& sketch, const Formula& guess) {
  const Formula lemma = sketch.inFullSize(guess);
  if (lemma.size() == 0)
    return {};
  const Formula wrapped = lemma.mapAtoms([&](const Atom& atom) -> Formula {
    unsigned bits = 0;
    for (const Var var : atom.polynomial.variables()) {
      const terms::Application* call = terms::applicationOf(var);
      const bool isElement = call != nullptr && call->kind == terms::Application::Kind::Element;
      if (isElement || (call == nullptr && !terms::isBound(var)))
        if (const Var holder = isElement ? call->function : var; sketch.wrapping.contains(holder))
          bits = std::min(bits == 0 ? 64 : bits, sketch.typeOf(holder).bits);
    }
    if (atom.relation != Relation::Zero || bits == 0 || atom.polynomial.variables().size() < 2 ||
        !terms::isIntegral(atom.polynomial))
      return atom;
    return divisible(atom.polynomial, Rational::powerOfTwo(bits));
  });
  return wrapped == lemma ? std::vector{lemma} : std::vector{lemma, wrapped};
}

/// Keeps what has been tried at one loop head, so that each round offers other segments.
class Guesser {
public:
  explicit Guesser(Site site) : site_(std::move(site)) {
    if (site_.states.empty())
      return;
    scalars_ = arrays::scalarGuesses(site_);
  }

  std::vector<Formula> next(int round, const std::vector<Formula>& pool, const Deadline& deadline) {
    // No run has come here, so perhaps none can.
    if (site_.states.empty())
      return {Formula::constant(false)};
    if (!finder_)
      finder_.emplace(site_);
    const Breadth breadth = round < 0    ? Breadth::Nests
                            : round == 0 ? Breadth::Demanded
                                         : Breadth::All;
    claims_.merge(arrays::claimsAt(*site_.outline, *site_.mined, site_.cut, breadth));
    if (round == 0)
      claims_.merge(arrays::fittedClaims(site_));
    const auto hasFailed = [&](const Formula& guess) {
      return round > 1 && tried_.contains(guess) &&
             std::ranges::find_first_of(pool, readingsOf(site_.sketch(), guess)) == pool.end();
    };
    std::set<Formula> guesses;
    for (const Formula& claim : claims_)
      if (!deadline.passed())
        for (const Formula& guess : finder_->lemmasFor(claim, hasFailed))
          guesses.insert(guess);
    tried_.merge(guesses);
    std::vector<Formula> lemmas;
    for (const Formula& guess : scalars_)
      std::ranges::move(readingsOf(site_.sketch(), guess), std::back_inserter(lemmas));
    for (const Formula& guess : tried_)
      std::ranges::move(readingsOf(site_.sketch(), guess), std::back_inserter(lemmas));
    return lemmas;
  }

  [[nodiscard]] std::size_t triedCount() const { return tried_.size(); }

private:
  Site site_;
  std::vector<Formula> scalars_;
  std::set<Formula> claims_;
  std::optional<arrays::SegmentFinder> finder_;
  std::set<Formula> tried_;
};

} // namespace

void findArrayInvariants(Search& search) {
  const CutGraph& graph = search.graph();
  const auto isLarge = [](const CutPoint& cut) { return cut.state.size() > mostState; };
  if (graph.cuts().size() < 2 || graph.cuts().size() > mostLoops || graph.unmodelled() != nullptr ||
      std::ranges::any_of(graph.cuts(), isLarge) || !arrays::isWorthSketching(graph))
    return;
  const unsigned effort = search.settings().effort;
  // Steps over samples are dear, and the engines that suit them must not wait.
  if (effort == 0 && std::ranges::any_of(graph.buffers(), [&](BufferId id) {
        return search.program().unknown(search.program().buffers[id].element).sort == Sort::Real;
      }))
    return;
  const Deadline& deadline = search.settings().deadline;
  const arrays::Sketch sketch(graph);
  const arrays::Outline outline(sketch);
  const arrays::Mined mined = arrays::mine(outline);
  std::vector<std::vector<arrays::World>> states =
      arrays::rehearse(sketch, effort, deadline.atMost(0.3 * (effort + 1)));
  std::deque<Guesser> guessers;
  for (CutId cut = 1; cut < states.size() && !deadline.passed(); ++cut)
    guessers.emplace_back(Site{&outline, &mined, cut, std::move(states[cut])});
  std::size_t before = SIZE_MAX;
  for (int round = mined.nested.empty() ? 0 : -1;
       std::cmp_less_equal(round, 1 + effort) && !search.finished(); ++round) {
    Invariant candidates(1);
    std::size_t tried = 0;
    for (Guesser& guesser : guessers) {
      candidates.push_back(guesser.next(round, search.pool()[candidates.size()], deadline));
      tried += guesser.triedCount();
    }
    if (std::exchange(before, tried) != tried)
      search.propose(candidates, Search::Care::Guesses);
  }
}

} // namespace invgen::engines
