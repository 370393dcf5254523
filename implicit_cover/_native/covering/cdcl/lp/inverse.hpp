// The inverse of a sparse basis, as a list of elementary steps. Factoring gives those of L and then
// those of U, and each change of the basis adds one more (the product form).
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "meter.hpp"

struct Entry {
  int index;
  double value;
};
using Entries = std::vector<Entry>;

class Inverse {
 public:
  explicit Inverse(Meter& meter) : meter_(meter) {}

  // The basis has these columns, and a unit column for each row that `is_unit`. Returns the row at
  // which each column stands, or -1 if it depends on the others. A row left over gets a unit
  // column.
  std::vector<int> factor(std::vector<Entries> columns, const std::vector<uint8_t>& is_unit);

  void times_column(std::vector<double>& column) const;
  void row_times(std::vector<double>& row) const;

  // The basis gets a new column at this row. `solved` is the inverse times that column.
  void replace(int row, const std::vector<double>& solved);
  int steps() const { return steps_.size(); }
  void undo_to(int steps);

  // Whether the added steps have by now cost more than factoring anew would.
  bool is_stale() const { return extra_ticks_ > factor_ticks_; }

 private:
  // Divides the value at `row` by the pivot, and subtracts its multiples from the other values.
  struct Step {
    int row;
    double pivot;
    size_t begin, end;
  };
  class Elimination;

  void add_step(int row, double pivot, std::span<const Entry> others);
  std::span<const Entry> others(const Step& step) const {
    return {entries_.data() + step.begin, entries_.data() + step.end};
  }

  Meter& meter_;
  std::vector<Step> steps_;
  Entries entries_;
  size_t factor_entries_ = 0;
  int64_t factor_ticks_ = 0, extra_ticks_ = 0;
};
