// If a value on trial leaves some row with no entry, the column must take the other value. Villa's
// Theorem 5.12 tries only leaving a column out; choosing it is tried here too.
#include "rules.hpp"

namespace {

// Gives a column a value on trial, and follows the rows that are left with one entry. The table
// itself stays as it is.
class Trials {
 public:
  explicit Trials(SparseTable& table)
      : table_(table),
        true_in_(2 * table.columns()),
        counted_in_(table.rows()),
        left_(table.rows()) {}

  // What an earlier trial implied cannot fail unless that trial did.
  bool was_implied(Literal literal) const { return true_in_[literal] != 0; }

  // The row that the literal leaves empty, or -1 if none is found by the deadline.
  int broken_row(Literal first, int64_t deadline) {
    true_in_[first] = ++trial_;
    implied_.assign(1, first);
    for (size_t next = 0; next < implied_.size(); ++next) {
      table_.meter.add(10);
      for (int row : table_.rows_with(opposite(implied_[next]))) {
        table_.meter.add(4);
        if (table_.is_live(row) && !shorten(row)) return row;
        if (table_.meter.ticks() >= deadline) return -1;
      }
    }
    return -1;
  }

 private:
  bool shorten(int row) {
    if (counted_in_[row] != trial_) counted_in_[row] = trial_, left_[row] = table_.size(row);
    if (--left_[row] > 1) return true;
    table_.meter.add(5 + 2 * table_.row(row).size());
    for (Literal entry : table_.row(row)) {
      if (!table_.is_open(entry) || true_in_[opposite(entry)] == trial_) continue;
      if (true_in_[entry] != trial_) implied_.push_back(entry);
      true_in_[entry] = trial_;
      return true;
    }
    return false;
  }

  SparseTable& table_;
  int trial_ = 0;
  std::vector<int> true_in_, counted_in_, left_;
  std::vector<Literal> implied_;
};

}  // namespace

bool apply_trial_rule(SparseTable& table, int64_t deadline) {
  if (!table.has_zeros()) return false;
  Trials trials(table);
  bool changed = false;
  for (Literal literal = 0; literal < 2 * table.columns(); ++literal) {
    if (!table.is_open(literal) || trials.was_implied(literal)) continue;
    if (table.meter.ticks() >= deadline) break;
    if (int row = trials.broken_row(literal, deadline); row >= 0) {
      table.assign(opposite(literal), Rule::kTrial, row);
      changed = true;
      if (!settle_forced_columns(table)) break;
    }
  }
  return changed;
}
