#include "simplex.hpp"

#include <cmath>
#include <numeric>
#include <utility>

namespace {

constexpr double kFeasible = 1e-7, kSmallestPivot = 1e-7, kTie = 1e-10, kZero = 1e-12;
constexpr int64_t kPivotsPerRow = 300;  // before rounding errors are cleared by a fresh start

// Subtracts a multiple of `source`, and returns the square of the new length. Separate partial sums
// let the compiler use vector instructions.
double subtract(double* __restrict target, const double* __restrict source, double factor,
                int size) {
  double lanes[4] = {};
  int at = 0;
  for (; at + 4 <= size; at += 4) {
    for (int lane = 0; lane < 4; ++lane) {
      double value = target[at + lane] -= factor * source[at + lane];
      lanes[lane] += value * value;
    }
  }
  for (; at < size; ++at) target[at] -= factor * source[at], lanes[0] += target[at] * target[at];
  return lanes[0] + lanes[1] + lanes[2] + lanes[3];
}

}  // namespace

Simplex::Simplex(std::vector<double> costs, const std::vector<Row>& rows, Meter& meter)
    : meter_(meter),
      rows_(rows.size()),
      columns_(costs.size()),
      costs_(std::move(costs)),
      lower_(columns_, 0),
      upper_(columns_, 1),
      starts_(columns_ + rows_ + 1),
      pivot_row_(columns_ + rows_),
      moved_(rows_) {
  costs_.resize(columns_ + rows_);
  for (int at = 0; at < rows_; ++at) {
    for (Entry entry : rows[at].entries) ++starts_[entry.index];
    ++starts_[columns_ + at];
    lower_.push_back(rows[at].lower), upper_.push_back(rows[at].upper);
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  entries_.resize(starts_.back());
  for (int at = 0; at < rows_; ++at) {
    for (Entry entry : rows[at].entries) entries_[--starts_[entry.index]] = {at, entry.value};
    entries_[--starts_[columns_ + at]] = {at, -1};
  }
  now_.values.resize(costs_.size());
  now_.reduced_costs.resize(costs_.size());
  reset_basis();
}

double Simplex::times_column(const double* row, int variable) const {
  double sum = 0;
  for (auto [index, value] : column(variable)) sum += row[index] * value;
  return sum;
}

void Simplex::reset_basis() {
  now_.inverse.assign(static_cast<size_t>(rows_) * rows_, 0);
  now_.norms.assign(rows_, 1);
  now_.basic.clear();
  now_.is_basic.assign(columns_, false);
  now_.is_basic.resize(costs_.size(), true);
  for (int row = 0; row < rows_; ++row)
    inverse_row(row)[row] = -1, now_.basic.push_back(columns_ + row);
  pivots_since_reset_ = 0;
}

void Simplex::compute_duals() {
  duals_.assign(rows_, 0);
  for (int row = 0; row < rows_; ++row) {
    double cost = costs_[now_.basic[row]];
    if (cost != 0) subtract(duals_.data(), inverse_row(row), -cost, rows_), meter_.add(rows_ / 2);
  }
}

// Puts each nonbasic variable at the bound that its reduced cost asks for, and solves for the rest.
void Simplex::prepare() {
  compute_duals();
  movable_.clear();
  now_.nonbasic_cost = 0;
  for (int variable = 0; variable < std::ssize(costs_); ++variable) {
    bool was_high = std::exchange(now_.values[variable], 0) >= upper_[variable], is_high = false;
    if (lower_[variable] < upper_[variable]) {
      movable_.push_back(variable);
      double reduced = now_.reduced_costs[variable] =
          costs_[variable] - times_column(duals_.data(), variable);
      is_high = std::abs(reduced) < kTie ? was_high : reduced < 0;
      meter_.add(5 + column(variable).size());
    }
    if (!now_.is_basic[variable]) move(variable, is_high ? upper_[variable] : lower_[variable]);
  }
  apply_moves();
  meter_.add(3 * costs_.size());
}

void Simplex::move(int variable, double value) {
  double step = value - std::exchange(now_.values[variable], value);
  if (step == 0) return;
  now_.nonbasic_cost += step * costs_[variable];
  for (auto [index, entry] : column(variable)) moved_[index] += step * entry;
}

// Lets the basic variables follow what `move` did.
void Simplex::apply_moves() {
  std::vector<Entry> moves;
  for (int row = 0; row < rows_; ++row) {
    if (double step = std::exchange(moved_[row], 0); step != 0) moves.push_back({row, step});
  }
  for (int row = 0; row < rows_ && !moves.empty(); ++row) {
    double sum = 0, *own = inverse_row(row);
    for (auto [index, step] : moves) sum += own[index] * step;
    now_.values[now_.basic[row]] -= sum;
  }
  meter_.add(rows_ * (1 + moves.size()));
}

double Simplex::objective() const {
  double sum = now_.nonbasic_cost;
  for (int variable : now_.basic) sum += costs_[variable] * now_.values[variable];
  return sum;
}

Simplex::Status Simplex::solve(double cutoff) {
  if (pivots_since_reset_ > kPivotsPerRow * (rows_ + 10)) reset_basis();
  prepare();
  return iterate(cutoff, kPivotsPerRow * (rows_ + 10) / 10);
}

double Simplex::try_fixing(int variable, double value, double cutoff, int pivots) {
  saved_ = now_;
  meter_.add(now_.inverse.size() / 4 + costs_.size());
  double lower = std::exchange(lower_[variable], value),
         upper = std::exchange(upper_[variable], value);
  Status status = iterate(cutoff, pivots);
  double bound = status == Status::kInfeasible ? HUGE_VAL : objective();
  set_bounds(variable, lower, upper);
  std::swap(now_, saved_);
  pivots_since_reset_ -= status == Status::kUnfinished ? pivots : 0;
  return bound;
}

Simplex::Status Simplex::iterate(double cutoff, int64_t pivots) {
  for (; pivots > 0; --pivots) {
    meter_.pause();
    int row = leaving_row();
    if (row < 0) return Status::kOptimal;
    if (objective() > cutoff) return Status::kCutOff;
    int leaving = now_.basic[row];
    double bound = std::clamp(now_.values[leaving], lower_[leaving], upper_[leaving]);
    double excess = now_.values[leaving] - bound;
    int entering = entering_variable(row, excess);
    if (entering < 0) {
      ray_.assign(rows_, 0);
      subtract(ray_.data(), inverse_row(row),
               std::copysign(1 / std::sqrt(now_.norms[row]), -excess), rows_);
      return Status::kInfeasible;
    }
    if (!pivot(row, entering, bound)) reset_basis(), prepare();
  }
  return Status::kUnfinished;
}

// The basic variable that lies furthest outside its bounds, by the steepest edge.
int Simplex::leaving_row() const {
  int best = -1;
  double best_merit = 0;
  for (int row = 0; row < rows_; ++row) {
    int variable = now_.basic[row];
    double excess = std::max(lower_[variable] - now_.values[variable],
                             now_.values[variable] - upper_[variable]);
    if (excess > kFeasible && excess * excess > best_merit * now_.norms[row])
      best = row, best_merit = excess * excess / now_.norms[row];
  }
  meter_.add(50 + 4 * rows_);
  return best;
}

// The long-step ratio test: variables jump to their other bound for as long as that leaves some of
// the excess. Returns -1 if all of them cannot remove it.
int Simplex::entering_variable(int row, double excess) {
  const double* own = inverse_row(row);
  breakpoints_.clear();
  int64_t ticks = 0;
  for (int variable : movable_) {
    if (now_.is_basic[variable]) continue;
    double entry = pivot_row_[variable] = times_column(own, variable);
    double direction = now_.values[variable] == lower_[variable] ? 1 : -1;
    double size = excess > 0 ? entry * direction : -entry * direction;
    if (size > kSmallestPivot && lower_[variable] < upper_[variable])
      breakpoints_.push_back(
          {std::max(now_.reduced_costs[variable] * direction, 0.0) / size, size, variable});
    ticks += 10 + column(variable).size();
  }
  meter_.add(ticks + 8 * breakpoints_.size());
  auto is_later = [](const Breakpoint& first, const Breakpoint& second) {
    return first.ratio > second.ratio;
  };
  std::ranges::make_heap(breakpoints_, is_later);
  auto passed = breakpoints_.end();
  for (double left = std::abs(excess); left > kFeasible;) {
    if (passed == breakpoints_.begin()) return -1;
    std::pop_heap(breakpoints_.begin(), passed--, is_later);
    left -= passed->size * (upper_[passed->variable] - lower_[passed->variable]);
  }
  // Of those that nearly tie, the largest pivot is the most accurate.
  auto best = std::ranges::max_element(breakpoints_, {}, [&](const Breakpoint& at) {
    return std::abs(at.ratio - passed->ratio) * std::max(at.size, passed->size) <= kTie ? at.size
                                                                                        : 0;
  });
  for (auto at = passed + 1; at != breakpoints_.end(); ++at) {
    int variable = at->variable;
    if (at != best)
      move(variable,
           now_.values[variable] == lower_[variable] ? upper_[variable] : lower_[variable]);
  }
  apply_moves();
  return best->variable;
}

// Returns false if the inverse has become too inaccurate.
bool Simplex::pivot(int row, int entering, double bound) {
  int leaving = now_.basic[row];
  double entry = pivot_row_[entering], dual_step = now_.reduced_costs[entering] / entry;
  if (!(now_.norms[row] < 1e16)) return false;
  for (int variable : movable_) {
    if (!now_.is_basic[variable]) now_.reduced_costs[variable] -= dual_step * pivot_row_[variable];
  }
  now_.reduced_costs[leaving] = -dual_step;
  double step = (now_.values[leaving] - bound) / entry, *own = inverse_row(row);
  int64_t changed = 0;
  for (int other = 0; other < rows_; ++other) {
    double factor = times_column(inverse_row(other), entering);
    if (other == row || std::abs(factor) < kZero) continue;
    now_.values[now_.basic[other]] -= step * factor;
    now_.norms[other] = subtract(inverse_row(other), own, factor / entry, rows_);
    ++changed;
  }
  for (int at = 0; at < rows_; ++at) own[at] /= entry;
  now_.norms[row] /= entry * entry;
  now_.nonbasic_cost += costs_[leaving] * bound - costs_[entering] * now_.values[entering];
  now_.values[leaving] = bound;
  now_.values[entering] += step;
  now_.basic[row] = entering;
  now_.is_basic[entering] = true;
  now_.is_basic[leaving] = false;
  ++pivots_since_reset_;
  meter_.add(movable_.size() + rows_ * (2 * column(entering).size() + changed / 2));
  return true;
}

const std::vector<double>& Simplex::multipliers(Status status) {
  if (status == Status::kInfeasible) return ray_;
  compute_duals();
  return duals_;
}
