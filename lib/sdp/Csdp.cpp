// The only file that sees CSDP. It counts from 1, and stores matrices by columns.

#include "sdp/Dense.h"
#include "sdp/Dual.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <deque>
#include <limits>
#include <map>
#include <span>

#include <csdp/declarations.h>

namespace invgen::sdp {
namespace {

/// The Schur complement is dense: beyond this, one iteration takes many seconds.
constexpr std::size_t maxEquations = 5000;
/// Before the presolve, and the turn to the dual.
constexpr std::size_t maxEquationsGiven = 30'000;

/// OpenBLAS starts its threads as the program loads, unless this variable forbids them. Threads
/// do not survive a fork, and would make results differ from run to run.
[[gnu::constructor(101)]] void keepBlasOnOneThread() { setenv("OPENBLAS_NUM_THREADS", "1", 1); }

double evaluate(const LinearForm& form, const std::vector<double>& values) {
  double sum = 0;
  for (const auto& [column, value] : form)
    sum += value * values[column];
  return sum;
}

double infeasibilityOf(const Problem& problem, const std::vector<double>& values) {
  double sum = 0;
  for (const Equation& equation : problem.equations)
    sum += std::abs(evaluate(equation.form, values) - equation.value);
  return sum;
}

/// One solve: the problem in CSDP's structures, and the watch over its iterates.
class Run {
public:
  Run(const Presolve& presolve, Stop stop, const Deadline& deadline);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run() { current = nullptr; }

  Solution solve();
  /// Looks at an iterate, and says whether to end the solve.
  bool observe(const blockmatrix& primal, const double* dual, const blockmatrix& slack);

  /// CSDP's callbacks have no parameter for it.
  static inline Run* current = nullptr;

private:
  /// A column's place in CSDP's blocks. All matrices of size 1 share block 1, which is diagonal.
  struct Slot {
    int block = 0;
    int row = 0;
    int column = 0;
  };
  struct SparseStorage {
    std::vector<double> values{0};
    std::vector<int> rows{0};
    std::vector<int> columns{0};
    sparseblock header{};
  };

  void layOutBlocks();
  void addConstraint(const Equation& equation);
  [[nodiscard]] static double& entry(const blockmatrix& matrix, const Slot& slot);
  /// CSDP's forms count an entry off the diagonal twice.
  [[nodiscard]] double weight(Column column) const {
    return slots_[column].row == slots_[column].column ? 1 : 0.5;
  }
  [[nodiscard]] std::vector<double> valuesOf(const blockmatrix& matrix) const;
  [[nodiscard]] std::optional<double> upperBound(const blockmatrix& primal, const double* dual,
                                                 const blockmatrix& slack) const;
  [[nodiscard]] double dualInfeasibility(const double* dual, const blockmatrix& slack) const;

  const Presolve* presolve_;
  std::optional<Dual> dual_;
  /// What CSDP gets: the presolved problem or its dual.
  const Problem* problem_;
  Stop stop_;
  Deadline deadline_;

  std::vector<Slot> slots_;
  std::deque<std::vector<double>> objectiveStorage_;
  std::vector<blockrec> objectiveBlocks_{1};
  std::deque<SparseStorage> constraintStorage_;
  std::vector<constraintmatrix> constraints_{1};
  std::vector<double> rightSides_{0};

  Solution best_{.status = Status::Inaccurate};
  double bestScore_ = -std::numeric_limits<double>::infinity();
};

Run::Run(const Presolve& presolve, Stop stop, const Deadline& deadline)
    : presolve_(&presolve), dual_(smallerDual(presolve)),
      problem_(dual_ ? &dual_->problem : &presolve.problem()), stop_(stop), deadline_(deadline),
      slots_(problem_->columns) {
  current = this;
  layOutBlocks();
  for (const Equation& equation : problem_->equations)
    addConstraint(equation);
  const blockmatrix objective{0, objectiveBlocks_.data()};
  for (const auto& [column, value] : problem_->objective) {
    const Slot& slot = slots_[column];
    entry(objective, slot) = value * weight(column);
    entry(objective, {slot.block, slot.column, slot.row}) = value * weight(column);
  }
}

double& Run::entry(const blockmatrix& matrix, const Slot& slot) {
  const blockrec& block = matrix.blocks[slot.block];
  return block.blockcategory == DIAG
             ? block.data.vec[slot.row]
             : block.data.mat[((slot.column - 1) * block.blocksize) + slot.row - 1];
}

void Run::layOutBlocks() {
  std::vector<int> sizes{0};
  for (const Matrix& matrix : problem_->matrices) {
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < matrix.size; ++row)
      if (!presolve_->isRemoved(matrix.at(row, row)))
        rows.push_back(row);
    const int size = static_cast<int>(rows.size());
    if (size == 1) {
      ++sizes[0];
      slots_[matrix.at(rows[0], rows[0])] = {1, sizes[0], sizes[0]};
    } else if (size > 1) {
      sizes.push_back(size);
      for (int i = 0; i < size; ++i)
        for (int j = 0; j <= i; ++j)
          slots_[matrix.at(rows[i], rows[j])] = {static_cast<int>(sizes.size()), j + 1, i + 1};
    }
  }
  // CSDP takes no empty block and no empty problem, so there is one more unknown, fixed at 1.
  const int spare = ++sizes[0];
  for (const int size : sizes) {
    const bool diagonal = objectiveStorage_.empty();
    objectiveStorage_.emplace_back(diagonal ? size + 1 : size * size);
    objectiveBlocks_.push_back({{objectiveStorage_.back().data()}, diagonal ? DIAG : MATRIX, size});
  }
  slots_.push_back({1, spare, spare});
  addConstraint({{{problem_->columns, 1}}, 1});
}

void Run::addConstraint(const Equation& equation) {
  std::map<int, SparseStorage*, std::greater<>> blocks;
  for (const auto& [column, value] : equation.form) {
    const Slot& slot = slots_[column];
    SparseStorage*& storage = blocks[slot.block];
    if (storage == nullptr)
      storage = &constraintStorage_.emplace_back();
    storage->values.push_back(value * weight(column));
    storage->rows.push_back(slot.row);
    storage->columns.push_back(slot.column);
  }
  sparseblock* list = nullptr;
  for (const auto& [block, storage] : blocks) {
    storage->header = {.next = list,
                       .entries = storage->values.data(),
                       .iindices = storage->rows.data(),
                       .jindices = storage->columns.data(),
                       .numentries = static_cast<int>(storage->values.size()) - 1,
                       .blocknum = block,
                       .blocksize = objectiveBlocks_[block].blocksize,
                       .constraintnum = static_cast<int>(constraints_.size())};
    list = &storage->header;
  }
  constraints_.push_back({list});
  rightSides_.push_back(equation.value);
}

/// The largest entry of A^T y - C - Z.
double Run::dualInfeasibility(const double* dual, const blockmatrix& slack) const {
  std::vector<double> residual(problem_->columns);
  for (const auto& [column, value] : problem_->objective)
    residual[column] = -value;
  for (std::size_t i = 0; i < problem_->equations.size(); ++i)
    for (const auto& [column, value] : problem_->equations[i].form)
      residual[column] += value * dual[i + 2];
  double largest = 0;
  for (Column column = 0; column < problem_->columns; ++column)
    if (slots_[column].block != 0)
      largest = std::max(
          largest, std::abs((residual[column] * weight(column)) - entry(slack, slots_[column])));
  return largest;
}

std::vector<double> Run::valuesOf(const blockmatrix& matrix) const {
  std::vector<double> values(problem_->columns);
  for (Column column = 0; column < problem_->columns; ++column)
    if (slots_[column].block != 0)
      values[column] = entry(matrix, slots_[column]);
  return values;
}

/// What the other side of an iterate says that the optimum is at most, once that side is feasible.
std::optional<double> Run::upperBound(const blockmatrix& primal, const double* dual,
                                      const blockmatrix& slack) const {
  const auto ifFeasible = [](double bound, double doubt) {
    return doubt < 1e-8 ? std::optional(bound < 0 ? bound + (100 * doubt) : bound) : std::nullopt;
  };
  if (dual_) {
    const std::vector<double> values = valuesOf(primal);
    return ifFeasible(dual_->bound - evaluate(problem_->objective, values),
                      infeasibilityOf(*problem_, values));
  }
  double bound = presolve_->objectiveOffset();
  for (std::size_t i = 0; i < problem_->equations.size(); ++i)
    bound += problem_->equations[i].value * dual[i + 2];
  return ifFeasible(bound, dualInfeasibility(dual, slack));
}

bool Run::observe(const blockmatrix& primal, const double* dual, const blockmatrix& slack) {
  std::vector<double> values = valuesOf(dual_ ? slack : primal);
  const Problem& given = presolve_->problem();
  const double objective = presolve_->objectiveOffset() + evaluate(given.objective, values);
  const double infeasibility = infeasibilityOf(given, values);
  // Infeasible iterates overshoot the optimum, so the last one is not always the best.
  if (const double score = objective - (1e3 * infeasibility); score > bestScore_) {
    bestScore_ = score;
    best_.values = values;
    best_.objective = objective;
  }

  if (deadline_.passed()) {
    best_ = {Status::Failed};
  } else if (const auto bound =
                 stop_ == Stop::AtSign ? upperBound(primal, dual, slack) : std::nullopt) {
    if (*bound < -2e-9)
      best_ = {Status::Negative};
    else if (objective > *bound / 2 && infeasibility < 1e-7 * objective)
      best_ = {Status::Solved, std::move(values), objective};
  }
  return best_.status != Status::Inaccurate;
}

Solution Run::solve() {
  if (problem_->equations.size() > maxEquations)
    return {Status::Failed};
  const blockmatrix objective{static_cast<int>(objectiveBlocks_.size()) - 1,
                              objectiveBlocks_.data()};
  int size = 0;
  for (const blockrec& block : objectiveBlocks_)
    size += block.blocksize;
  const int count = static_cast<int>(constraints_.size()) - 1;

  blockmatrix primal{};
  blockmatrix slack{};
  double* dual = nullptr;
  double primalObjective = 0;
  double dualObjective = 0;
  initsoln(size, count, objective, rightSides_.data(), constraints_.data(), &primal, &dual, &slack);
  const int code = easy_sdp(size, count, objective, rightSides_.data(), constraints_.data(), 0,
                            &primal, &dual, &slack, &primalObjective, &dualObjective);
  if (best_.status == Status::Inaccurate && !observe(primal, dual, slack)) {
    if (code == 0)
      best_.status = Status::Solved;
    else if (code == (dual_ ? 2 : 1))
      best_ = {Status::Infeasible};
    else if (code <= 2 || best_.values.empty())
      best_ = {Status::Failed};
  }
  free_mat(primal);
  free_mat(slack);
  std::free(dual);
  return std::move(best_);
}

bool isFinite(const LinearForm& form) {
  return std::ranges::all_of(form, [](const Coefficient& c) { return std::abs(c.value) < 1e100; });
}

} // namespace

Solution solve(Problem problem, Stop stop, const Deadline& deadline) {
  const bool finite = std::ranges::all_of(problem.equations, [](const Equation& equation) {
    return isFinite(equation.form) && std::abs(equation.value) < 1e100;
  });
  if (!finite || !isFinite(problem.objective) || problem.equations.size() > maxEquationsGiven ||
      deadline.passed())
    return {Status::Failed};
  const Presolve presolve(std::move(problem));
  if (presolve.isInfeasible())
    return {Status::Infeasible};
  if (presolve.isUnbounded())
    return {Status::Failed};
  Solution solution = Run(presolve, stop, deadline).solve();
  if (!solution.values.empty())
    presolve.complete(solution.values);
  return solution;
}

} // namespace invgen::sdp

// CSDP calls the next three by name. These definitions take the place of its own.

extern "C" void initparams(paramstruc* params, int* pprintlevel) {
  *params = {.axtol = 1e-10,
             .atytol = 1e-9,
             .objtol = 1e-10,
             .pinftol = 1e8,
             .dinftol = 1e8,
             .maxiter = 80,
             .minstepfrac = 0.90,
             .maxstepfrac = 0.97,
             .minstepp = 1e-8,
             .minstepd = 1e-8,
             .usexzgap = 1,
             .tweakgap = 0,
             .affine = 0,
             .perturbobj = 0,
             .fastmode = 0};
  *pprintlevel = 0;
}

extern "C" int user_exit(int /*n*/, int /*k*/, blockmatrix /*objective*/, double* /*a*/,
                         double /*dobj*/, double /*pobj*/, double /*offset*/,
                         constraintmatrix* /*constraints*/, blockmatrix primal, double* dual,
                         blockmatrix slack, paramstruc /*params*/) {
  return invgen::sdp::Run::current->observe(primal, dual, slack) ? 1 : 0;
}

/// The longest step up to `start` that goes `stepfrac` of the way from X to the boundary of the
/// cone, where X^-1 = R R^T. CSDP's own Lanczos search sees no boundary at all when the direction
/// has fewer than six distinct eigenvalues, and so stalls on small or symmetric problems.
extern "C" double linesearch(int /*n*/, blockmatrix direction, blockmatrix scaled,
                             blockmatrix factor, blockmatrix product, blockmatrix packedFactor,
                             double* /*q*/, double* /*z*/, double* /*workvec*/, double stepfrac,
                             double start, int /*printlevel*/) {
  store_unpacked(packedFactor, factor);
  triu(factor);
  mat_mult(1, 0, direction, factor, product);
  trans(factor);
  mat_mult(1, 0, factor, product, scaled);

  double least = -stepfrac / start;
  for (const blockrec& block : std::span(scaled.blocks + 1, scaled.nblocks))
    least = block.blockcategory == DIAG
                ? std::min(least, std::ranges::min(std::span(block.data.vec + 1, block.blocksize)))
                : invgen::sdp::leastEigenvalue(block.data.mat, block.blocksize, least);
  return -stepfrac / least;
}
