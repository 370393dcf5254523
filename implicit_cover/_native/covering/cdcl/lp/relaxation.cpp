#include "relaxation.hpp"

#include <cmath>

namespace {

constexpr double kMissed = 1e-6;
constexpr int kFewestNewRows = 200;
constexpr int kIdleInTheTree = 20, kIdleAtTheRoot = 2;  // solves before a slack row goes
constexpr int64_t kTicksBeforeABound = 30'000'000;

// Equal costs make the dual simplex stall, so each is raised by up to this much. Together that is
// less than one unit of cost, unless rounding errors are as large.
double perturbation(const Matrix& matrix, double unit) {
  return std::max(std::min(1e-4, 0.4 / matrix.columns()) / unit, 1e-11);
}

Cost dearest(const Matrix& matrix) {
  return matrix.costs.empty() ? 0 : std::ranges::max(matrix.costs);
}

std::vector<double> perturbed_costs(const Matrix& matrix, double unit) {
  std::vector<double> costs;
  Random random = random_for(0);
  for (Cost cost : matrix.costs)
    costs.push_back(static_cast<double>(cost) / unit +
                    perturbation(matrix, unit) * (1000 + random.below(9000)) / 10000);
  return costs;
}

}  // namespace

Relaxation::Relaxation(const Matrix& matrix, Solver& solver, Meter& meter)
    : matrix_(matrix),
      solver_(solver),
      meter_(meter),
      unit_(std::max<double>(dearest(matrix), 1)),
      margin_(perturbation(matrix, unit_) * matrix.columns()),
      simplex(perturbed_costs(matrix, unit_), perturbation(matrix, unit_) / 1000, meter) {}

// The inequalities come first, so that a row finds the group with which it makes an equation.
void Relaxation::take_new_constraints() {
  ConstraintId rows = matrix_.rows.size();
  for (ConstraintId id = std::max(known_, rows); id < solver_.constraints(); ++id)
    add_source(id, solver_.inequality(id), false);
  for (ConstraintId id = known_; id < rows; ++id)
    add_source(id, as_inequality(matrix_.rows[id]), false);
  known_ = solver_.constraints();
}

void Relaxation::add_source(ConstraintId id, const Inequality& given, bool is_cut) {
  meter_.add(100 + 20 * given.terms.size());
  if (given.terms.empty()) return;
  double scale = given.terms[0].weight;
  Source source{id, -1, {{}, 0, 1}, scale, 0, is_cut};
  int64_t least = given.degree;
  uint64_t hash = 0;
  for (auto [weight, literal] : given.terms) {
    int64_t coefficient = is_zero(literal) ? -weight : weight;
    source.row.entries.push_back({column_of(literal), coefficient / scale});
    source.length += weight / scale * weight / scale;
    is_zero(literal) ? void(least -= weight) : void(source.row.upper += weight / scale);
    hash += coefficient * mix(column_of(literal));
  }
  source.length = std::sqrt(source.length);
  source.row.lower = least / scale;
  source.row.upper = std::max(source.row.upper, source.row.lower);
  hash += least * mix(-1);
  auto other = unpaired_.find(hash);
  if (other != unpaired_.end() && !is_cut && !sources_[other->second].is_in &&
      given.is_opposite_of(solver_.inequality(sources_[other->second].id))) {
    Source& first = sources_[other->second];
    first.opposite = id, first.row.upper = first.row.lower;
    return put_in(unpaired_.extract(other).mapped());
  }
  if (!is_cut && std::cmp_greater_equal(id, matrix_.rows.size()))
    unpaired_[-hash] = sources_.size();
  sources_.push_back(std::move(source));
  if (is_cut) put_in(sources_.size() - 1);
}

void Relaxation::add_cut(Inequality cut) {
  take_new_constraints();
  ConstraintId id = solver_.learn_inequality(std::move(cut));
  add_source(id, solver_.inequality(id), true);
  known_ = id + 1;
}

void Relaxation::put_in(int source) {
  simplex.add_row(sources_[source].row);
  inside_.push_back(source);
  sources_[source].is_in = true, sources_[source].idle = 0;
}

Relaxation::Status Relaxation::solve(Cost allowed) {
  take_new_constraints();
  drop_idle_rows();
  for (int column = 0; column < matrix_.columns(); ++column)
    simplex.set_bounds(column, solver_.is_true(one(column)), !solver_.is_false(one(column)));
  meter_.add(2 * matrix_.columns());
  cutoff_ = (static_cast<double>(allowed) + 0.01) / unit_ * (1 + 1e-9) + margin_;
  // A long solve at the root pauses now and then, so that its bound so far is reported.
  int64_t deadline = solver_.level() ? INT64_MAX : meter_.ticks() * 5 / 4 + kTicksBeforeABound;
  Status status = simplex.solve(cutoff_, deadline);
  while (status == Status::kOptimal && simplex.objective() <= cutoff_ && add_missed_rows())
    status = simplex.solve(cutoff_, deadline);
  if (status == Status::kPaused) return status;
  for (int row = 0; row < height(); ++row) {
    Source& own = sources_[inside_[row]];
    own.idle = simplex.is_tight(row) || own.opposite >= 0 ? 0 : own.idle + 1;
  }
  return status;
}

double Relaxation::slack(const Source& source) const {
  double sum = -source.row.lower;
  for (auto [column, value] : source.row.entries) sum += value * simplex.values()[column];
  meter_.add(4 + source.row.entries.size());
  return sum;
}

// Those come in that are missed by most. Each round lets the LP grow by half.
bool Relaxation::add_missed_rows() {
  std::vector<std::pair<double, int>> missed;
  for (int at = 0; at < std::ssize(sources_); ++at) {
    if (sources_[at].is_in || sources_[at].row.entries.empty()) continue;
    // Ties are broken at random, since neighbouring rows tend to say the same.
    if (double own = slack(sources_[at]); own < -kMissed)
      missed.emplace_back(own / sources_[at].length * (1 + 1e-6 * (mix(at) % 1024)), at);
  }
  size_t count = std::min<size_t>(missed.size(), std::max<int>(kFewestNewRows, height() / 2));
  std::ranges::partial_sort(missed, missed.begin() + count);
  for (auto [depth, at] : std::span(missed).first(count)) put_in(at);
  meter_.add(30 * missed.size());
  return count > 0;
}

// Dropping rows takes a new factoring, so they go in batches. A cut goes for good.
void Relaxation::drop_idle_rows() {
  std::vector<uint8_t> goes;
  for (int row = 0; row < height(); ++row)
    goes.push_back(source(row).idle >= (solver_.level() ? kIdleInTheTree : kIdleAtTheRoot) &&
                   !simplex.is_tight(row));
  if (10 * std::ranges::count(goes, true) <= height()) return;
  simplex.drop_rows(goes);
  for (int row = 0; row < height(); ++row) {
    Source& own = sources_[inside_[row]];
    own.is_in = !goes[row];
    if (goes[row] && own.is_cut) solver_.drop_inequality(own.id), own.row = {};
  }
  std::erase_if(inside_, [&](int at) { return !sources_[at].is_in; });
}

double Relaxation::gain_of(Literal literal, int pivots) {
  double before = simplex.objective();
  double after = simplex.try_fixing(column_of(literal), !is_zero(literal), cutoff_, pivots);
  return after > cutoff_ ? HUGE_VAL : std::max(after - before, 0.0);
}

std::vector<std::pair<ConstraintId, double>> Relaxation::multipliers(Status status) {
  std::vector<std::pair<ConstraintId, double>> result;
  for (int row = 0; double dual : simplex.multipliers(status)) {
    const Source& own = source(row++);
    double size = std::abs(dual) / own.scale * (status == Status::kInfeasible ? 1 : unit_);
    if (dual > 0 || (dual < 0 && own.opposite >= 0))
      result.emplace_back(dual > 0 ? own.id : own.opposite, size);
  }
  return result;
}
