#include "lagrangian.hpp"

#include <numeric>

namespace {

// Floats are in units of the dearest column. Prices stay below this, so exact sums fit 64 bits.
constexpr float kHighestPrice = 16;
constexpr float kFirstStep = 1.5f;
constexpr float kMomentum = 0.6f;  // damps the zigzag of plain subgradient steps
// Steps aim just past the bound that would prune, but not much further than has been reached.
constexpr double kOvershoot = 0.1, kReach = 0.2;

Cost dearest_cost(const SparseTable& table) {
  Cost dearest = 0;
  for (int column = 0; column < table.columns(); ++column)
    dearest = std::max(dearest, table.cost(column));
  return dearest;
}

// Separate partial sums let the compiler use vector instructions without reordering anything.
float dot(const std::vector<float>& left, const std::vector<float>& right) {
  float lanes[kLanes] = {};
  for (size_t at = 0; at < left.size(); at += kLanes) {
    for (size_t lane = 0; lane < kLanes; ++lane) lanes[lane] += left[at + lane] * right[at + lane];
  }
  float sum = 0;
  for (float lane : lanes) sum += lane;
  return sum;
}

}  // namespace

Lagrangian::Lagrangian(SparseTable& table)
    : table_(table), scale_(dearest_cost(table)), row_position_(table.rows()) {}

void Lagrangian::gather() {
  rows_.clear();
  for (int row = 0; row < table_.rows(); ++row) {
    row_position_[row] = table_.is_live(row) ? rows_.size() : -1;
    if (table_.is_live(row)) rows_.push_back(row);
  }
  size_t padded = whole_lanes(rows_.size() + 1);
  demands_.assign(rows_.size(), 1);
  demands_.resize(padded);
  order_columns();
  auto list = [&](SlicedLists& lists, auto literal) {
    auto length = [&](size_t at) { return table_.count(literal(columns_[at])); };
    lists.reset(columns_.size(), length, rows_.size());
    for (size_t at = 0; at < columns_.size(); ++at)
      lists.fill(at, table_.rows_with(literal(columns_[at])), row_position_);
  };
  list(ones_, one);
  list(zeros_, zero);
  costs_.assign(whole_lanes(columns_.size()), 0);
  for (size_t at = 0; at < columns_.size(); ++at) {
    costs_[at] = static_cast<float>(scale_.units(table_.cost(columns_[at]))) / DualScale::kUnits;
    zeros_.for_each(at, [&](int row) { demands_[row] -= 1; });
  }
  prices_.assign(padded, 0);
  direction_.assign(padded, 0);
  usage_.assign(columns_.size(), 0);
  total_usage_ = 0;
  table_.meter.add(300 + table_.entries() + 3 * table_.rows() + 15 * table_.columns());
}

// A counting sort, since this runs at every node.
void Lagrangian::order_columns() {
  auto length = [&](int column) { return table_.count(one(column)) + table_.count(zero(column)); };
  std::vector<int> starts(rows_.size() + 2);
  for (int column = 0; column < table_.columns(); ++column) {
    if (table_.is_free(column)) ++starts[length(column) + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  columns_.resize(starts.back());
  for (int column = 0; column < table_.columns(); ++column) {
    if (table_.is_free(column)) columns_[starts[length(column)]++] = column;
  }
}

void Lagrangian::start_afresh() {
  for (size_t row = 0; row < rows_.size(); ++row) prices_[row] = demands_[row] > 0;
  for (size_t column = 0; column < columns_.size(); ++column) {
    ones_.for_each(column, [&](int row) {
      prices_[row] = std::min(prices_[row], costs_[column] / ones_.length(column));
    });
  }
}

double Lagrangian::evaluate(float weight) {
  reduced_ = costs_;
  ones_.add_sums(prices_, -1, reduced_);
  zeros_.add_sums(prices_, 1, reduced_);
  taken_.resize(columns_.size());
  size_t taken = 0;
  for (size_t column = 0; column < columns_.size(); ++column) {
    taken_[taken] = column;
    taken += reduced_[column] < 0;  // a branch here would often be mispredicted
  }
  double value = dot(prices_, demands_);
  gradient_ = demands_;
  total_usage_ += weight;
  for (int column : std::span(taken_).first(taken)) {
    value += reduced_[column];
    usage_[column] += weight;
    ones_.for_each(column, [&](int row) { gradient_[row] -= 1; });
    zeros_.for_each(column, [&](int row) { gradient_[row] += 1; });
  }
  table_.meter.add(100 + table_.live_entries() * 2 / 5 + 3 * columns_.size() + 2 * rows_.size());
  return value;
}

void Lagrangian::evaluate_exactly() {
  exact_value_ = 0;
  exact_prices_.resize(rows_.size());
  for (size_t row = 0; row < rows_.size(); ++row) {
    exact_prices_[row] = static_cast<int64_t>(best_prices_[row] * DualScale::kUnits);
    exact_value_ += exact_prices_[row];
  }
  reduced_costs_.resize(columns_.size());
  for (size_t column = 0; column < columns_.size(); ++column) {
    int64_t gain = 0, loss = 0;
    ones_.for_each(column, [&](int row) { gain += exact_prices_[row]; });
    zeros_.for_each(column, [&](int row) { loss += exact_prices_[row]; });
    reduced_costs_[column] = scale_.units(table_.cost(columns_[column])) - gain + loss;
    exact_value_ += std::min<int64_t>(reduced_costs_[column], 0) - loss;
  }
  table_.meter.add(table_.live_entries() + 10 * columns_.size());
}

Cost Lagrangian::bound(std::vector<float>& multipliers, Cost upper, const Effort& effort) {
  gather();
  // Multipliers are stored in units of cost, since each table has its own scale.
  float per_cost = scale_.units_per_cost() / DualScale::kUnits;
  if (multipliers.empty()) {
    start_afresh();
    multipliers.resize(table_.rows());
  } else {
    for (size_t row = 0; row < rows_.size(); ++row) {
      prices_[row] = std::min(multipliers[rows_[row]] * per_cost, kHighestPrice);
    }
  }
  double enough = static_cast<double>(scale_.units_to_reach(upper)) / DualScale::kUnits;
  enough += 1e-6 * std::abs(enough) + 1e-6;
  double best = -HUGE_VAL;
  float step = kFirstStep;
  int stalled = 0;
  for (int iteration = 0; iteration < effort.iterations && step >= effort.last_step; ++iteration) {
    double value = evaluate(iteration + 1);
    if (value > best) {
      best = value;
      best_prices_ = prices_;
      stalled = 0;
      if (best >= enough) break;
    } else if (++stalled == effort.patience) {
      step /= 2;
      stalled = 0;
    }
    for (size_t row = 0; row < prices_.size(); ++row) {
      float heading = gradient_[row] + kMomentum * direction_[row];
      direction_[row] = (prices_[row] <= 0) & (heading < 0) ? 0 : heading;
    }
    float norm = dot(direction_, direction_);
    if (norm < 1e-6f) break;
    double target =
        std::min(enough + kOvershoot * per_cost, best + kReach * std::abs(best) + per_cost);
    float length = step * (target - value) / norm;
    for (size_t row = 0; row < prices_.size(); ++row) {
      prices_[row] =
          std::min(std::max(prices_[row] + length * direction_[row], 0.0f), kHighestPrice);
    }
    table_.meter.pause();
  }
  for (size_t row = 0; row < rows_.size(); ++row)
    multipliers[rows_[row]] = best_prices_[row] / per_cost;
  evaluate_exactly();
  return scale_.cost_at_least(exact_value_);
}

void Lagrangian::fix_columns(Cost upper) {
  Cost gap = scale_.units_to_reach(upper) - exact_value_;
  for (size_t at = 0; at < columns_.size(); ++at) {
    if (std::abs(reduced_costs_[at]) < gap) continue;
    table_.assign(reduced_costs_[at] > 0 ? zero(columns_[at]) : one(columns_[at]), Rule::kBound);
  }
}

int Lagrangian::branching_column(int row) const {
  int best = -1;
  float best_merit = -1;
  for (size_t at = 0; at < columns_.size(); ++at) {
    int column = columns_[at];
    float cost = costs_[at], share = usage_[at] / total_usage_;
    if (row >= 0 && !table_.contains(row, one(column)) && !table_.contains(row, zero(column)))
      continue;
    // A costly column that the steps took about half of the time raises the bound on both sides.
    float merit = (share + 0.01f) * (1.01f - share) * (cost + 1e-6f);
    if (table_.is_free(column) && merit > best_merit) best = column, best_merit = merit;
  }
  return best;
}

std::vector<float> multipliers_for(const Extract& part, const std::vector<float>& multipliers) {
  std::vector<float> own;
  if (multipliers.empty()) return own;
  for (int row : part.rows) own.push_back(multipliers[row]);
  return own;
}
