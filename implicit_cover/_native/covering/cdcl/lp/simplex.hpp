// The dual simplex method, on rows that come and go. A node takes a handful of pivots, and a call
// to HiGHS costs many times as much as they do. Nothing depends on its accuracy, since bounds and
// cuts are rebuilt in integers.
//
// Each row has a variable for its left side, so every variable lies between two bounds. Any basis
// is then dual feasible once the others stand at the right bound, and no first phase is needed.
#pragma once

#include "inverse.hpp"

class Simplex {
 public:
  struct Row {
    Entries entries;  // No value is larger than 1 in magnitude.
    double lower, upper;
  };
  enum class Status { kOptimal, kInfeasible, kCutOff, kPaused, kStuck };

  // Each column lies between 0 and 1. Reduced costs below `tie` count as 0.
  Simplex(std::vector<double> costs, double tie, Meter& meter);

  void add_row(Row row);
  // The rows must not be tight. Those that stay keep their order.
  void drop_rows(const std::vector<uint8_t>& goes);
  bool is_tight(int row) const { return !now_.is_basic[width_ + row]; }
  void set_bounds(int column, double lower, double upper) {
    lower_[column] = lower, upper_[column] = upper;
  }

  // It may be interrupted between any two pivots, and pauses once the meter reaches the deadline.
  Status solve(double cutoff, int64_t deadline);

  // After an optimal solve: a bound for the LP with this column fixed, from a few pivots that are
  // then taken back.
  double try_fixing(int column, double value, double cutoff, int pivots);

  double objective() const;
  std::span<const double> values() const { return std::span(now_.values).first(width_); }
  double reduced_cost(int column) const { return now_.reduced_costs[column] * can_move(column); }
  // For each row. If the LP is infeasible, they add the rows up to a contradiction.
  std::vector<double> multipliers(Status status);
  // The multipliers that add the rows up to a basic column's row of the tableau.
  std::vector<double> tableau_row(int column);
  // The squared length of those multipliers, roughly.
  double weight(int column) const { return now_.weights[column]; }

 private:
  struct Basis {
    std::vector<int> basic;  // The basic variable of each row.
    std::vector<uint8_t> is_basic;
    std::vector<double> values, reduced_costs;
    std::vector<double> weights;  // For a basic variable, the squared length of its inverse row.
    double nonbasic_cost = 0;
  };
  struct Breakpoint {
    double ratio, size;
    int variable;
  };

  int height() const { return rows_.size(); }
  bool can_move(int variable) const {
    return !now_.is_basic[variable] && lower_[variable] < upper_[variable];
  }
  void add_column_to(std::vector<double>& sum, int variable, double factor) const;
  void multiply(const std::vector<double>& row);
  std::vector<double> duals() const;

  void factor();
  void prepare();
  Status iterate(double cutoff, int64_t most, bool is_trial);
  int leaving_row() const;
  int entering_variable(double excess);
  void move(int variable, double value);
  void apply_moves();
  bool pivot(int row, int entering, double bound);

  Meter& meter_;
  int width_;
  double tie_;
  // A row says that its variable, less the sum of its entries, is 0. So the entries are negated.
  std::vector<Entries> rows_, columns_;
  std::vector<double> costs_, lower_, upper_;
  Inverse inverse_;
  bool is_factored_ = false;
  int64_t deadline_ = 0;
  Basis now_, saved_;
  std::vector<int> movable_;  // the columns whose bounds differ
  int64_t movable_entries_ = 0;
  Entries product_;  // What `multiply` gives, for the variables that can move.
  std::vector<double> inverse_row_, entering_, steepness_, moved_, sums_;
  std::vector<Breakpoint> breakpoints_;
};
