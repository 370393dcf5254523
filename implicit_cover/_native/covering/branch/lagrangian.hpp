// Put a price on each row and drop the rows: the cheapest choice of columns at those prices bounds
// the cost from below. Good prices approach the LP bound, and subgradient steps find them for much
// less than a simplex solve. A column whose reduced cost alone would close the gap is fixed.
#pragma once

#include "../dual_scale.hpp"
#include "../sparse_table.hpp"
#include "sliced_lists.hpp"

class Lagrangian {
 public:
  struct Effort {
    int iterations;
    int patience;  // steps without a better bound before the step length is cut
    float last_step;
  };
  static constexpr Effort kThorough{2000, 20, 0.002f};
  static constexpr Effort kQuick{20, 5, 0.1f};  // from the multipliers of the parent node

  explicit Lagrangian(SparseTable& table);

  // A bound on what the live rows cost. It stops at `upper`. `multipliers` has one entry for each
  // row of the table, or none to start afresh, and gets the best ones.
  Cost bound(std::vector<float>& multipliers, Cost upper, const Effort& effort);

  // After `bound`: fixes the columns that cannot go against their reduced cost in a cover that is
  // cheaper than `upper`.
  void fix_columns(Cost upper);

  // After `bound`: the free column that looks best to branch on, in the row if that is not -1.
  int branching_column(int row) const;

  // After `bound`: the exact prices, on costs that count times 2^shift.
  int shift() const { return scale_.shift(); }
  void for_each_price(auto visit) const {
    for (size_t at = 0; at < rows_.size(); ++at) {
      if (exact_prices_[at] > 0) visit(rows_[at], exact_prices_[at]);
    }
  }

 private:
  void gather();
  void order_columns();
  void start_afresh();
  double evaluate(float weight);  // later steps weigh more in the shares
  void evaluate_exactly();

  SparseTable& table_;
  DualScale scale_;

  // The live part of the table, with the shortest columns first. Floats are padded to whole lanes.
  std::vector<int> rows_, columns_, row_position_;
  SlicedLists ones_, zeros_;
  std::vector<float> costs_, demands_;

  std::vector<float> prices_, best_prices_, gradient_, direction_, reduced_, usage_;
  std::vector<int> taken_;
  std::vector<int64_t> exact_prices_, reduced_costs_;
  Cost exact_value_ = 0;
  float total_usage_ = 0;
};

// The multipliers of a part's rows, if the whole has any.
std::vector<float> multipliers_for(const Extract& part, const std::vector<float>& multipliers);
