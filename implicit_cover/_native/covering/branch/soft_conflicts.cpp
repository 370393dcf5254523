#include "soft_conflicts.hpp"

bool is_mostly_soft(const Matrix& matrix) {
  std::vector<int> counts(2 * matrix.columns());
  for (Literal entry : matrix.rows.items) ++counts[entry];
  auto is_slack = [&](Literal entry) {
    return !is_zero(entry) && counts[entry] == 1 && counts[opposite(entry)] == 0 &&
           matrix.costs[column_of(entry)] > 0;
  };
  int64_t soft_rows = 0, entries = 0, zeros = 0;
  for (int row = 0; row < matrix.rows.size(); ++row) {
    if (std::ranges::none_of(matrix.rows[row], is_slack)) continue;
    ++soft_rows;
    entries += matrix.rows[row].size() - 1;
    zeros += std::ranges::count_if(matrix.rows[row], is_zero);
  }
  return 2 * soft_rows > matrix.rows.size() && 5 * zeros > entries;
}

bool SoftConflicts::is_slack(Literal entry) const {
  return !is_zero(entry) && table_.count(entry) == 1 && table_.count(opposite(entry)) == 0;
}

void SoftConflicts::gather(Cost upper) {
  demands_.clear();
  entries_.clear();
  std::vector<uint8_t> is_used(table_.columns());
  for (int row = 0; row < table_.rows(); ++row) {
    if (!table_.is_live(row)) continue;
    Demand demand{upper, -1};
    for (Literal entry : table_.row(row)) {
      if (!table_.is_open(entry)) continue;
      if (demand.column < 0 && is_slack(entry)) {
        demand = {table_.cost(column_of(entry)), column_of(entry)};
      } else {
        entries_.items.push_back(entry);
        is_used[column_of(entry)] = true;
      }
    }
    entries_.end_list();
    demands_.push_back(demand);
  }
  for (int column = 0; column < table_.columns(); ++column) {
    if (!is_used[column] || table_.cost(column) == 0) continue;
    entries_.items.push_back(zero(column));
    entries_.end_list();
    demands_.push_back({table_.cost(column), column});
  }
  units_.clear();
  for (int demand = 0; demand < entries_.size(); ++demand) {
    if (entries_[demand].size() == 1) units_.push_back(demand);
  }
  occurrences_ = entries_.transposed(2 * table_.columns());
  trail_.clear();
  is_true_.assign(2 * table_.columns(), false);
  reasons_.resize(table_.columns());
  blamed_in_.resize(demands_.size());
  table_.meter.add(300 + 8 * table_.entries() + 5 * table_.columns());
}

Cost SoftConflicts::bound(Cost upper) {
  gather(upper);
  bound_ = 0;
  for (int column = 0; bound_ < upper; bound_ += charge_blamed()) {
    undo_to(0);
    if (units_conflict()) continue;
    while (column < table_.columns() && !both_values_conflict(column)) ++column;
    if (column == table_.columns()) break;
  }
  return std::min(bound_, upper);
}

bool SoftConflicts::units_conflict() {
  blamed_.clear();
  table_.meter.pause();
  table_.meter.add(2 * units_.size());
  return std::ranges::any_of(units_, [&](int unit) {
    return demands_[unit].weight > 0 && conflicts(entries_[unit][0], unit);
  });
}

bool SoftConflicts::both_values_conflict(int column) {
  Literal first = one(column), second = zero(column);
  // The value that shortens fewer demands is the likelier to end the trial.
  if (occurrences_[first].size() < occurrences_[second].size()) std::swap(first, second);
  if (occurrences_[second].size() < 2 || is_true_[first] || is_true_[second]) return false;
  table_.meter.pause();
  blamed_.clear();
  size_t before = trail_.size();
  auto fails = [&](Literal literal) {
    bool failed = conflicts(literal, -1);
    undo_to(before);
    return failed;
  };
  return fails(first) && fails(second);
}

// Makes the literal true, propagates, and blames the demands behind any conflict. A unit's literal
// is never false here, since propagation would have found that conflict.
bool SoftConflicts::conflicts(Literal literal, int reason) {
  if (is_true_[literal]) return false;
  auto imply = [&](Literal implied, int by) {
    is_true_[implied] = true;
    reasons_[column_of(implied)] = by;
    trail_.push_back(implied);
  };
  size_t next = trail_.size();
  for (imply(literal, reason); next < trail_.size(); ++next) {
    for (int demand : occurrences_[opposite(trail_[next])]) {
      table_.meter.add(4 + 2 * entries_[demand].size());
      if (demands_[demand].weight == 0) continue;
      int open = 0;
      Literal last = -1;
      for (Literal entry : entries_[demand]) {
        if (!is_true_[opposite(entry)]) ++open, last = entry;
      }
      if (open == 0) return blame(demand), true;
      if (open == 1 && !is_true_[last]) imply(last, demand);
    }
  }
  return false;
}

void SoftConflicts::blame(int broken) {
  blamed_in_[broken] = ++conflict_;
  size_t next = blamed_.size();
  for (blamed_.push_back(broken); next < blamed_.size(); ++next) {
    for (Literal entry : entries_[blamed_[next]]) {
      int reason = reasons_[column_of(entry)];
      if (reason < 0 || blamed_in_[reason] == conflict_) continue;
      blamed_in_[reason] = conflict_;
      blamed_.push_back(reason);
    }
  }
}

Cost SoftConflicts::charge_blamed() {
  std::ranges::sort(blamed_);
  blamed_.erase(std::ranges::unique(blamed_).begin(), blamed_.end());
  Cost least = kInfinite;
  for (int demand : blamed_) least = std::min(least, demands_[demand].weight);
  for (int demand : blamed_) demands_[demand].weight -= least;
  table_.meter.add(30 * blamed_.size());
  return least;
}

void SoftConflicts::undo_to(size_t trail_size) {
  for (; trail_.size() > trail_size; trail_.pop_back()) is_true_[trail_.back()] = false;
}

void SoftConflicts::fix_columns(Cost upper) {
  for (auto [weight, column] : demands_) {
    if (column >= 0 && weight >= upper - bound_) table_.assign(zero(column), Rule::kBound);
  }
}

int SoftConflicts::branching_column() const {
  auto pressure = [&](Literal literal) {
    double sum = 0.1;
    // A row of a slack and two more entries counts most, since losing one of them forces the other.
    for (int row : table_.rows_with(literal))
      sum += table_.is_live(row) * (table_.size(row) <= 3 ? 4 : 1);
    return sum;
  };
  int best = -1;
  double best_merit = 0;
  for (int column = 0; column < table_.columns(); ++column) {
    if (!table_.is_free(column)) continue;
    double merit = pressure(one(column)) * pressure(zero(column));
    if (merit > best_merit) best = column, best_merit = merit;
  }
  table_.meter.add(3 * table_.entries() + 5 * table_.columns());
  return best;
}
