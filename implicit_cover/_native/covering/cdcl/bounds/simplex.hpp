// The dual simplex method on an explicit inverse, for LPs of a few hundred rows. A node takes a
// handful of pivots there, and a call to HiGHS costs ten times as much as they do. Nothing depends
// on its accuracy, since the bound is rebuilt in integers.
//
// Each row has a variable for its left side, so every variable lies between two bounds. Any basis
// is then dual feasible once the others stand at the right bound, and no first phase is needed.
#pragma once

#include "../../goal.hpp"

class Simplex {
 public:
  struct Entry {
    int index;
    double value;
  };
  struct Row {
    std::vector<Entry> entries;  // No value is larger than 1 in magnitude.
    double lower, upper;
  };
  enum class Status { kOptimal, kInfeasible, kCutOff, kUnfinished };

  // No cost exceeds 1.
  Simplex(std::vector<double> costs, const std::vector<Row>& rows, Meter& meter);

  void set_bounds(int column, double lower, double upper) {
    lower_[column] = lower, upper_[column] = upper;
  }
  Status solve(double cutoff);

  // After an optimal solve: a bound for the LP with this column fixed, from a few pivots that are
  // then taken back.
  double try_fixing(int column, double value, double cutoff, int pivots);

  double objective() const;
  std::span<const double> values() const { return std::span(now_.values).first(columns_); }
  // For each row. If the LP is infeasible, they add the rows up to a contradiction.
  const std::vector<double>& multipliers(Status status);

 private:
  struct Basis {
    std::vector<double> inverse;  // The inverse of the basis, row by row.
    std::vector<double> norms;    // The squared length of each row of the inverse.
    std::vector<int> basic;       // The basic variable of each row.
    std::vector<uint8_t> is_basic;
    std::vector<double> values, reduced_costs;
    double nonbasic_cost;
  };
  struct Breakpoint {
    double ratio, size;
    int variable;
  };

  std::span<const Entry> column(int variable) const {
    return std::span(entries_).subspan(starts_[variable],
                                       starts_[variable + 1] - starts_[variable]);
  }
  double* inverse_row(int row) { return &now_.inverse[static_cast<size_t>(row) * rows_]; }
  double times_column(const double* row, int variable) const;

  void reset_basis();
  void compute_duals();
  void prepare();
  Status iterate(double cutoff, int64_t pivots);
  int leaving_row() const;
  int entering_variable(int row, double excess);
  void move(int variable, double value);
  void apply_moves();
  bool pivot(int row, int entering, double bound);

  Meter& meter_;
  int rows_, columns_;
  std::vector<double> costs_, lower_, upper_;
  std::vector<int> starts_;
  std::vector<Entry> entries_;
  Basis now_, saved_;
  std::vector<int> movable_;  // the variables whose bounds differ
  std::vector<double> pivot_row_, moved_, duals_, ray_;
  std::vector<Breakpoint> breakpoints_;
  int64_t pivots_since_reset_ = 0;
};
