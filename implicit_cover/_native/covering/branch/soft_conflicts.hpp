// A soft row has a slack: a costly column that occurs nowhere else. Take the soft rows without
// their slacks, and leave out every other costly column. Where propagation then runs into a
// conflict, one of those demands must fail, so the least of their weights can be charged to all of
// them. This sees what the LP cannot, which satisfies every such row by choosing half of each
// column.
#pragma once

#include "../sparse_table.hpp"

// Whether most rows are soft and many of their entries are 0s, as in MaxSAT. Without such 0s, the
// Lagrangian bound is the stronger.
bool is_mostly_soft(const Matrix& matrix);

class SoftConflicts {
 public:
  explicit SoftConflicts(SparseTable& table) : table_(table) {}

  // A bound on what the live rows cost. It stops at `upper`.
  Cost bound(Cost upper);

  // After `bound`: leaves out each column whose uncharged cost alone would reach `upper`.
  void fix_columns(Cost upper);

  // The free column whose two values both leave the most rows close to a conflict.
  int branching_column() const;

 private:
  // A clause that a cover satisfies, or else pays for.
  struct Demand {
    Cost weight;  // The part of its cost that no conflict has been charged.
    int column;   // The column that is chosen if it fails, or -1 for a hard row.
  };

  bool is_slack(Literal entry) const;
  void gather(Cost upper);
  bool units_conflict();
  bool both_values_conflict(int column);
  bool conflicts(Literal literal, int reason);
  void blame(int demand);
  Cost charge_blamed();
  void undo_to(size_t trail_size);

  SparseTable& table_;
  std::vector<Demand> demands_;
  Lists entries_, occurrences_;  // The literals of each demand, and the demands with each literal.
  std::vector<int> units_, reasons_, blamed_;
  std::vector<uint8_t> is_true_;
  std::vector<Literal> trail_;
  std::vector<int64_t> blamed_in_;
  int64_t conflict_ = 0;
  Cost bound_ = 0;
};
