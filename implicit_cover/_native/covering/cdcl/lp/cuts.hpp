// Cuts, derived in integers. Each is a sum of constraints, divided by a whole number and rounded by
// Gomory's mixed-integer function. The LP only suggests the multipliers, so a cut holds for every
// cover however wrong the LP was. Columns that the search has fixed stay in the cut with their own
// coefficients, and so it holds in the whole tree.
#pragma once

#include <optional>

#include "../bounds/bound.hpp"
#include "relaxation.hpp"

class Cutter {
 public:
  Cutter(const Matrix& matrix, Solver& solver, Relaxation& lp, Meter& meter)
      : solver_(solver), lp_(lp), meter_(meter), sum_(matrix, solver, meter) {}

  // After an optimal solve at the root: adds the deepest cuts to the LP. Each kind of cut is sought
  // for about so many ticks. Returns false if there are none.
  bool add_cuts(int64_t ticks);

 private:
  using Multiples = std::vector<std::pair<int, int64_t>>;  // of the LP's rows
  struct Cut {
    Inequality inequality;
    double length, merit;
    Multiples multiples;  // None for a clique.
    int64_t divisor;
  };

  void cut_the_tableau(std::vector<int> fractional);
  void cut_single_rows(std::vector<int> fractional);
  void cut_by_halves(std::vector<int> fractional);
  void cut_by_cliques(std::vector<int> fractional);

  std::optional<Inequality> rounded(const Multiples& multiples, int64_t divisor);
  std::optional<Inequality> coarsened(Cost need) const;
  std::optional<Inequality> divided(const Multiples& multiples, int64_t divisor, bool logs);
  void consider(std::optional<Inequality> cut, Multiples multiples = {}, int64_t divisor = 0);
  void consider_sum(Multiples multiples, int64_t divisor);
  void log(const Cut& cut);
  double truth(Literal at) const { return std::abs(value(column_of(at)) - is_zero(at)); }
  double value(int column) const { return lp_.simplex.values()[column]; }
  double doubt(int column) const { return std::min(value(column), 1 - value(column)); }

  Solver& solver_;
  Relaxation& lp_;
  Meter& meter_;
  Knapsack sum_;
  std::vector<Cut> found_;
  int64_t deadline_ = 0;
};
