#pragma once

#include "explanation.hpp"

// The LP bound, which lives in Python beside HiGHS.
class Relaxation {
 public:
  virtual ~Relaxation() = default;
  // Fills `knapsack`, and `values` with the LP's solution if it has one.
  virtual void solve(const Solver& solver, Knapsack& knapsack, std::vector<double>& values) = 0;
};

struct SearchCounts {
  int64_t conflicts;
  int64_t clause_deletions;  // How often half of the learned clauses went.
};

// `relaxation` may be null. `known_optimum` is empty except in tests: a learned clause that cuts
// it off too early then throws.
SearchCounts learn_and_bound(const Matrix& matrix, const Options& options, Relaxation* relaxation,
                             std::span<const uint8_t> known_optimum, Goal& goal, Meter& meter);
