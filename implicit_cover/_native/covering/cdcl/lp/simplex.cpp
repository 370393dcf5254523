#include "simplex.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace {

constexpr double kFeasible = 1e-7, kSmallestPivot = 1e-7, kZero = 1e-12;
constexpr int64_t kPivotsPerVariable = 20;  // A solve that takes more is going round in circles.
constexpr int kFewGroups = 6;

}  // namespace

Simplex::Simplex(std::vector<double> costs, double tie, Meter& meter)
    : meter_(meter),
      width_(costs.size()),
      tie_(tie),
      columns_(width_),
      costs_(std::move(costs)),
      lower_(width_, 0),
      upper_(width_, 1),
      inverse_(meter),
      sums_(width_) {
  now_.is_basic.resize(width_);
  for (auto* own : {&now_.values, &now_.reduced_costs, &now_.weights}) own->resize(width_);
}

void Simplex::add_row(Row row) {
  for (Entry& entry : row.entries)
    columns_[entry.index].push_back({height(), entry.value = -entry.value});
  meter_.add(100 + 10 * row.entries.size());
  now_.basic.push_back(width_ + height());
  rows_.push_back(std::move(row.entries));
  costs_.push_back(0), lower_.push_back(row.lower), upper_.push_back(row.upper);
  now_.is_basic.push_back(true), now_.weights.push_back(1);
  now_.values.push_back(0), now_.reduced_costs.push_back(0);
  is_factored_ = false;
}

void Simplex::drop_rows(const std::vector<uint8_t>& goes) {
  auto compact = [&](auto& items, int first) {
    for (size_t from = first, to = first; from < items.size(); ++from) {
      if (!goes[from - first]) std::swap(items[to++], items[from]);
    }
    items.resize(items.size() - std::ranges::count(goes, true));
  };
  compact(rows_, 0), compact(now_.is_basic, width_);
  for (auto* own : {&costs_, &lower_, &upper_, &now_.values, &now_.reduced_costs, &now_.weights})
    compact(*own, width_);
  for (Entries& column : columns_) meter_.add(3 + 4 * column.size()), column.clear();
  for (int row = 0; row < height(); ++row) {
    for (auto [column, value] : rows_[row]) columns_[column].push_back({row, value});
  }
  is_factored_ = false;
}

void Simplex::add_column_to(std::vector<double>& sum, int variable, double factor) const {
  if (variable >= width_) return void(sum[variable - width_] += factor);
  for (auto [row, value] : columns_[variable]) sum[row] += factor * value;
  meter_.add(5 + columns_[variable].size());
}

// Goes by rows or by columns, whichever reads fewer entries.
void Simplex::multiply(const std::vector<double>& row) {
  product_.clear();
  int64_t entries = 0;
  for (int at = 0; at < height(); ++at) {
    if (std::abs(row[at]) < kZero) continue;
    entries += 5 + rows_[at].size();
    if (can_move(width_ + at)) product_.push_back({width_ + at, row[at]});
  }
  auto keep = [&](int column, double sum) {
    if (std::abs(sum) > kZero && can_move(column)) product_.push_back({column, sum});
  };
  if (entries + std::min<int64_t>(entries, width_) > movable_entries_) {
    for (int column : movable_) {
      if (now_.is_basic[column]) continue;
      double sum = 0;
      for (auto [at, value] : columns_[column]) sum += row[at] * value;
      keep(column, sum);
    }
  } else {
    for (int at = 0; at < height(); ++at) {
      if (std::abs(row[at]) < kZero) continue;
      for (auto [column, value] : rows_[at]) sums_[column] += row[at] * value;
    }
    for (int column = 0; column < width_; ++column) {
      if (sums_[column] != 0) keep(column, std::exchange(sums_[column], 0));
    }
  }
  meter_.add(3 * height() + std::min(entries + width_, movable_entries_) + 3 * product_.size());
}

std::vector<double> Simplex::duals() const {
  std::vector<double> duals;
  for (int variable : now_.basic) duals.push_back(costs_[variable]);
  inverse_.row_times(duals);
  return duals;
}

void Simplex::factor() {
  std::vector<int> basic_columns;
  std::vector<Entries> columns;
  for (int column = 0; column < width_; ++column) {
    if (now_.is_basic[column]) basic_columns.push_back(column), columns.push_back(columns_[column]);
  }
  std::vector<int> rows =
      inverse_.factor(std::move(columns), {now_.is_basic.begin() + width_, now_.is_basic.end()});
  now_.basic.resize(height());
  for (int row = 0; row < height(); ++row) now_.basic[row] = width_ + row;
  for (size_t at = 0; at < rows.size(); ++at) {
    if (rows[at] >= 0) now_.basic[rows[at]] = basic_columns[at];
  }
  std::ranges::fill(now_.is_basic, false);
  for (int variable : now_.basic) now_.is_basic[variable] = true;
  is_factored_ = true;
}

// Puts each nonbasic variable at the bound that its reduced cost asks for, and solves for the rest.
void Simplex::prepare() {
  if (!is_factored_ || inverse_.is_stale()) factor();
  movable_.clear();
  movable_entries_ = 0;
  for (int column = 0; column < width_; ++column) {
    if (lower_[column] == upper_[column]) continue;
    movable_.push_back(column);
    movable_entries_ += 5 + columns_[column].size();
  }
  multiply(duals());
  now_.reduced_costs = costs_;
  for (auto [variable, value] : product_) now_.reduced_costs[variable] -= value;
  now_.nonbasic_cost = 0;
  moved_.assign(height(), 0);
  for (int variable = 0; variable < std::ssize(costs_); ++variable) {
    bool was_high = std::exchange(now_.values[variable], 0) >= upper_[variable];
    double reduced = now_.reduced_costs[variable];
    bool is_high = std::abs(reduced) < 10 * tie_ ? was_high : reduced < 0;
    if (!now_.is_basic[variable]) move(variable, is_high ? upper_[variable] : lower_[variable]);
  }
  apply_moves();
  meter_.add(6 * costs_.size());
}

void Simplex::move(int variable, double value) {
  double step = value - std::exchange(now_.values[variable], value);
  if (step == 0) return;
  now_.nonbasic_cost += step * costs_[variable];
  add_column_to(moved_, variable, step);
}

// Lets the basic variables follow what `move` did.
void Simplex::apply_moves() {
  inverse_.times_column(moved_);
  for (int row = 0; row < height(); ++row)
    now_.values[now_.basic[row]] -= std::exchange(moved_[row], 0);
}

double Simplex::objective() const {
  double sum = now_.nonbasic_cost;
  for (int variable : now_.basic) sum += costs_[variable] * now_.values[variable];
  return sum;
}

Simplex::Status Simplex::solve(double cutoff, int64_t deadline) {
  deadline_ = deadline;
  prepare();
  return iterate(cutoff, kPivotsPerVariable * (height() + 100), false);
}

double Simplex::try_fixing(int variable, double value, double cutoff, int most) {
  saved_ = now_;
  meter_.add(costs_.size());
  int steps = inverse_.steps();
  double lower = std::exchange(lower_[variable], value),
         upper = std::exchange(upper_[variable], value);
  double bound = iterate(cutoff, most, true) == Status::kInfeasible ? HUGE_VAL : objective();
  set_bounds(variable, lower, upper);
  std::swap(now_, saved_);
  inverse_.undo_to(steps);
  return bound;
}

Simplex::Status Simplex::iterate(double cutoff, int64_t most, bool is_trial) {
  for (double reached = objective(); most > 0; --most) {
    if (!is_trial) meter_.pause();
    if (!is_trial && (!is_factored_ || inverse_.is_stale())) prepare(), reached = objective();
    int row = leaving_row();
    if (row < 0) return Status::kOptimal;
    if (reached > cutoff) return Status::kCutOff;
    if (!is_trial && meter_.ticks() > deadline_) return Status::kPaused;
    int leaving = now_.basic[row];
    double bound = std::clamp(now_.values[leaving], lower_[leaving], upper_[leaving]);
    double excess = now_.values[leaving] - bound;
    inverse_row_.assign(height(), 0);
    inverse_row_[row] = 1;
    inverse_.row_times(inverse_row_);
    multiply(inverse_row_);
    int entering = entering_variable(excess);
    if (entering < 0) {
      for (double& value : inverse_row_) value = excess > 0 ? -value : value;
      return Status::kInfeasible;
    }
    if (!pivot(row, entering, bound)) {
      if (is_trial) break;
      is_factored_ = false, most -= height();
    }
    if (most % 4 == 0) reached = objective();
  }
  return Status::kStuck;
}

// The basic variable that lies furthest outside its bounds, by the steepest edge.
int Simplex::leaving_row() const {
  int best = -1;
  double best_merit = 0;
  for (int row = 0; row < height(); ++row) {
    int variable = now_.basic[row];
    double excess = std::max(lower_[variable] - now_.values[variable],
                             now_.values[variable] - upper_[variable]);
    if (excess > kFeasible && excess * excess > best_merit * now_.weights[variable])
      best = row, best_merit = excess * excess / now_.weights[variable];
  }
  meter_.add(200 + 3 * height());
  return best;
}

// The long-step ratio test: variables jump to their other bound for as long as that leaves some of
// the excess. Returns -1 if all of them cannot remove it.
int Simplex::entering_variable(double excess) {
  breakpoints_.clear();
  for (auto [variable, entry] : product_) {
    double direction = now_.values[variable] == lower_[variable] ? 1 : -1;
    double size = excess > 0 ? entry * direction : -entry * direction;
    if (size > kSmallestPivot)
      breakpoints_.push_back(
          {std::max(now_.reduced_costs[variable] * direction, 0.0) / size, size, variable});
  }
  // Those that tie within the tolerance are passed together, and of the last such group the
  // largest pivot is the most accurate (Harris, 1973).
  auto passed = breakpoints_.begin(), end = breakpoints_.end();
  double left = std::abs(excess);
  auto drop_in = [&](auto from, auto to) {
    double sum = 0;
    for (; from != to; ++from)
      sum += from->size * (upper_[from->variable] - lower_[from->variable]);
    return sum;
  };
  for (int groups = 1; passed != end; ++groups) {
    // A knapsack passes very many, so from here on the range is halved instead.
    for (auto last = end; groups % kFewGroups == 0 && last - passed > kFewGroups;) {
      meter_.add(12 * (last - passed));
      auto middle = passed + (last - passed) / 2;
      std::ranges::nth_element(passed, middle, last, {}, &Breakpoint::ratio);
      double drop = drop_in(passed, middle);
      left - drop > kFeasible ? void((left -= drop, passed = middle)) : void(last = middle);
    }
    meter_.add(4 * (end - passed));
    double reach = HUGE_VAL;
    for (auto at = passed; at != end; ++at) {
      if (at->ratio < reach) reach = std::min(reach, at->ratio + tie_ / at->size);
    }
    auto next = std::partition(passed, end, [&](auto& at) { return at.ratio <= reach; });
    left -= drop_in(passed, next);
    if (left > kFeasible && next != passed) {
      passed = next;
      continue;
    }
    for (auto at = breakpoints_.begin(); at != passed; ++at) {
      int variable = at->variable;
      move(variable,
           now_.values[variable] == lower_[variable] ? upper_[variable] : lower_[variable]);
    }
    if (passed != breakpoints_.begin()) apply_moves();
    return next == passed ? -1
                          : std::ranges::max_element(passed, next, {}, &Breakpoint::size)->variable;
  }
  return -1;
}

// Returns false if the inverse has become too inaccurate.
bool Simplex::pivot(int row, int entering, double bound) {
  int leaving = now_.basic[row];
  entering_.assign(height(), 0);
  add_column_to(entering_, entering, 1);
  inverse_.times_column(entering_);
  double entry = std::ranges::find(product_, entering, &Entry::index)->value;
  if (!(std::abs(entry - entering_[row]) < 1e-6 * std::abs(entry))) return false;

  double dual_step = now_.reduced_costs[entering] / entry;
  for (auto [variable, value] : product_) now_.reduced_costs[variable] -= dual_step * value;
  now_.reduced_costs[leaving] = -dual_step;

  // The weights follow by the formula of Forrest and Goldfarb (1992).
  double weight = 0, step = (now_.values[leaving] - bound) / entry;
  for (double value : inverse_row_) weight += value * value;
  steepness_ = inverse_row_;
  inverse_.times_column(steepness_);
  for (int other = 0; other < height(); ++other) {
    if (entering_[other] == 0) continue;
    double ratio = entering_[other] / entry, &own = now_.weights[now_.basic[other]];
    own = std::max(own + ratio * (ratio * weight - 2 * steepness_[other]), 1e-4);
    now_.values[now_.basic[other]] -= step * entering_[other];
  }
  now_.weights[entering] = weight / (entry * entry);
  now_.nonbasic_cost += costs_[leaving] * bound - costs_[entering] * now_.values[entering];
  now_.values[leaving] = bound;
  now_.values[entering] += step;
  now_.basic[row] = entering;
  now_.is_basic[entering] = true;
  now_.is_basic[leaving] = false;
  inverse_.replace(row, entering_);
  meter_.add(4 * product_.size() + 8 * height());
  return true;
}

std::vector<double> Simplex::multipliers(Status status) {
  bool is_ray = status == Status::kInfeasible;
  std::vector<double> result = is_ray ? inverse_row_ : duals();
  auto size = [](double value) { return std::abs(value); };
  double divisor = is_ray ? size(std::ranges::max(result, {}, size)) : -1;
  for (double& value : result) value /= divisor;
  return result;
}

std::vector<double> Simplex::tableau_row(int column) {
  std::vector<double> row(height());
  auto found = std::ranges::find(now_.basic, column);
  if (found != now_.basic.end()) row[found - now_.basic.begin()] = -1;
  inverse_.row_times(row);
  meter_.add(2 * height());
  return row;
}
