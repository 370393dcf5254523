// Rows without a 0 that share no column each need a column of their own, so their cheapest columns
// add up to a lower bound (Villa, section 4.4). Short rows go first, as they exclude the fewest.
#pragma once

#include "../sparse_table.hpp"

class IndependentSet {
 public:
  explicit IndependentSet(SparseTable& table) : table_(table), touched_(table.columns()) {}

  Cost bound() {
    std::vector<int> rows = table_.listed_live_rows();
    std::ranges::sort(rows, {}, [&](int row) { return std::pair(table_.size(row), row); });
    table_.meter.add(table_.rows() + table_.columns() + 40 * rows.size());
    std::ranges::fill(touched_, false);
    auto is_in_the_way = [&](Literal entry) {
      return table_.is_open(entry) && (is_zero(entry) || touched_[column_of(entry)]);
    };
    bound_ = 0;
    for (int row : rows) {
      if (std::ranges::any_of(table_.row(row), is_in_the_way)) continue;
      Cost cheapest = kInfinite;
      for (Literal entry : table_.row(row)) {
        if (!table_.is_open(entry)) continue;
        touched_[column_of(entry)] = true;
        cheapest = std::min(cheapest, table_.cost(column_of(entry)));
      }
      bound_ += cheapest;
    }
    return bound_;
  }

  // After `bound`: the limit bound (Theorem 4.4). A column outside the set costs on top of this
  // very set's bound, so it goes if the sum reaches `upper`.
  void fix_columns(Cost upper) {
    for (int column = 0; column < table_.columns(); ++column) {
      if (table_.is_free(column) && !touched_[column] && bound_ + table_.cost(column) >= upper)
        table_.assign(zero(column), Rule::kBound);
    }
  }

  // After `bound`: the set's column that does the most for short rows at its cost (section 4.5).
  int branching_column() const {
    int best = -1;
    double best_merit = -1;
    for (int column = 0; column < table_.columns(); ++column) {
      if (!table_.is_free(column) || !touched_[column]) continue;
      double merit = 0;
      for (int row : table_.rows_with(one(column))) {
        if (table_.is_live(row)) merit += 1.0 / (table_.size(row) - 1);
      }
      table_.meter.add(3 * table_.rows_with(one(column)).size());
      merit /= static_cast<double>(table_.cost(column)) + 1e-3;
      if (merit > best_merit) best = column, best_merit = merit;
    }
    return best;
  }

 private:
  SparseTable& table_;
  std::vector<uint8_t> touched_;
  Cost bound_ = 0;
};
