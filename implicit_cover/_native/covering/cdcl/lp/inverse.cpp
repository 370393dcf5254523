#include "inverse.hpp"

#include <algorithm>
#include <cmath>

namespace {

constexpr double kZero = 1e-13, kSmallestPivot = 1e-9;
constexpr double kStable = 0.1;  // A pivot is at least this share of its column's largest entry.
constexpr int kColumnsToCompare = 4;

}  // namespace

// Gaussian elimination. Each pivot has a short row and column, so that few entries are filled in
// (Markowitz, 1957).
class Inverse::Elimination {
 public:
  Elimination(Inverse& inverse, std::vector<Entries> columns, const std::vector<uint8_t>& is_unit)
      : inverse_(inverse),
        active_(std::move(columns)),
        upper_(active_.size()),
        in_row_(is_unit.size()),
        by_size_(is_unit.size() + 1),
        row_sizes_(is_unit.size()),
        multiples_(is_unit.size()),
        met_in_(is_unit.size()) {
    for (int column = 0; column < std::ssize(active_); ++column) {
      inverse_.meter_.add(150 + 15 * active_[column].size());
      std::erase_if(active_[column], [&](Entry entry) {
        if (is_unit[entry.index]) return upper_[column].push_back(entry), true;
        return in_row_[entry.index].push_back(column), ++row_sizes_[entry.index], false;
      });
      by_size_[active_[column].size()].push_back(column);
    }
    for (int row = 0; row < std::ssize(row_sizes_); ++row) {
      if (row_sizes_[row] == 1) lone_rows_.push_back(row);
    }
  }

  std::vector<int> run() {
    std::vector<Pivot> pivots;
    for (Pivot pivot; (pivot = choose()).column >= 0; pivots.push_back(pivot)) eliminate(pivot);
    std::vector<int> rows(active_.size(), -1);
    for (auto at = pivots.rbegin(); at != pivots.rend(); ++at) {
      inverse_.add_step(rows[at->column] = at->entry.index, at->entry.value, upper_[at->column]);
    }
    return rows;
  }

 private:
  struct Pivot {
    int column = -1;
    Entry entry = {};
    int64_t fill = INT64_MAX;
  };

  void consider(int column, Pivot& best) const {
    double least = kSmallestPivot;
    for (Entry entry : active_[column]) least = std::max(least, kStable * std::abs(entry.value));
    for (Entry entry : active_[column]) {
      int64_t fill = (row_sizes_[entry.index] - 1) * (std::ssize(active_[column]) - 1);
      if (fill < best.fill && std::abs(entry.value) >= least) best = {column, entry, fill};
    }
    inverse_.meter_.add(20 + 4 * active_[column].size());
  }

  // The lists keep columns that have left them, and those are dropped when they are met.
  Pivot choose() {
    Pivot best;
    for (; !lone_rows_.empty() && best.fill > 0; lone_rows_.pop_back()) {
      if (row_sizes_[lone_rows_.back()] != 1) continue;
      for (int column : in_row_[lone_rows_.back()]) consider(column, best);
    }
    for (size_t size = 1, seen = 0; size < by_size_.size(); ++size) {
      std::vector<int>& columns = by_size_[size];
      for (size_t at = columns.size(); at-- > 0;) {
        if (best.fill == 0 || (best.column >= 0 && seen >= kColumnsToCompare)) return best;
        if (active_[columns[at]].size() == size) {
          consider(columns[at], best), ++seen;
        } else {
          columns[at] = columns.back(), columns.pop_back();
        }
      }
    }
    return best;
  }

  void leave_row(int row) {
    if (--row_sizes_[row] == 1) lone_rows_.push_back(row);
  }

  void eliminate(const Pivot& pivot) {
    int row = pivot.entry.index;
    Entries lower = std::exchange(active_[pivot.column], {});
    std::erase_if(lower, [&](Entry entry) { return entry.index == row; });
    for (Entry& entry : lower)
      multiples_[entry.index] = entry.value /= pivot.entry.value, leave_row(entry.index);
    inverse_.add_step(row, 1, lower);
    row_sizes_[row] = 0;
    for (int column : in_row_[row]) {
      Entries& own = active_[column];
      auto found = std::ranges::find(own, row, &Entry::index);
      if (found == own.end()) continue;
      upper_[column].push_back(*found);
      *found = own.back(), own.pop_back();
      if (!lower.empty()) subtract(lower, upper_[column].back().value, column);
      by_size_[own.size()].push_back(column);
      inverse_.meter_.add(40 + 3 * (own.size() + lower.size()));
    }
    for (Entry entry : lower) multiples_[entry.index] = 0;
  }

  void subtract(const Entries& lower, double factor, int column) {
    ++visit_;
    std::erase_if(active_[column], [&](Entry& entry) {
      met_in_[entry.index] = visit_;
      entry.value -= factor * multiples_[entry.index];
      return std::abs(entry.value) < kZero && (leave_row(entry.index), true);
    });
    for (auto [row, multiple] : lower) {
      if (met_in_[row] == visit_) continue;
      active_[column].push_back({row, -factor * multiple});
      in_row_[row].push_back(column), ++row_sizes_[row];
    }
  }

  Inverse& inverse_;
  std::vector<Entries> active_, upper_;  // For each column, the rows still open and those done.
  std::vector<std::vector<int>> in_row_, by_size_;
  std::vector<int> row_sizes_, lone_rows_;
  std::vector<double> multiples_;
  std::vector<int64_t> met_in_;
  int64_t visit_ = 0;
};

std::vector<int> Inverse::factor(std::vector<Entries> columns,
                                 const std::vector<uint8_t>& is_unit) {
  int64_t start = meter_.ticks();
  steps_.clear(), entries_.clear();
  std::vector<int> rows = Elimination(*this, std::move(columns), is_unit).run();
  meter_.add(1000 + 30 * is_unit.size());
  factor_entries_ = entries_.size(), factor_ticks_ = meter_.ticks() - start, extra_ticks_ = 0;
  return rows;
}

void Inverse::add_step(int row, double pivot, std::span<const Entry> others) {
  if (pivot == 1 && others.empty()) return;
  steps_.push_back({row, pivot, entries_.size(), entries_.size() + others.size()});
  entries_.insert(entries_.end(), others.begin(), others.end());
}

void Inverse::times_column(std::vector<double>& column) const {
  int64_t ticks = 2 * steps_.size();
  for (const Step& step : steps_) {
    if (std::abs(column[step.row]) < kZero) continue;
    double value = column[step.row] /= step.pivot;
    for (Entry entry : others(step)) column[entry.index] -= value * entry.value;
    ticks += 8 + (step.end - step.begin) / 2;
  }
  meter_.add(ticks);
}

void Inverse::row_times(std::vector<double>& row) const {
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
    // Two sums, so that an addition need not wait for the one before.
    double sum = row[step->row], other = 0;
    const Entry *at = entries_.data() + step->begin, *end = entries_.data() + step->end;
    for (; end - at >= 2; at += 2)
      sum -= row[at[0].index] * at[0].value, other -= row[at[1].index] * at[1].value;
    if (at < end) sum -= row[at->index] * at->value;
    sum += other;
    row[step->row] = std::abs(sum) < kZero ? 0 : sum / step->pivot;
  }
  meter_.add(5 * steps_.size() + entries_.size() / 2);
}

void Inverse::replace(int row, const std::vector<double>& solved) {
  size_t begin = entries_.size();
  for (int at = 0; at < std::ssize(solved); ++at) {
    if (at != row && std::abs(solved[at]) > kZero) entries_.push_back({at, solved[at]});
  }
  steps_.push_back({row, solved[row], begin, entries_.size()});
  extra_ticks_ += entries_.size() - factor_entries_ + 10;
}

void Inverse::undo_to(int steps) {
  steps_.resize(steps);
  entries_.resize(steps ? steps_.back().end : 0);
}
