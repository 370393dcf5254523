// Fixed-point costs for bounds that come from floating-point multipliers.
//
// Any multipliers from 0 give a valid bound. So they are rounded to integers, and the bound is then
// computed exactly, on costs that are only ever rounded down. Rounding can weaken it and no more.
#pragma once

#include <cmath>

#include "matrix.hpp"

class DualScale {
 public:
  // The dearest column costs at most this many units, which leaves room for sums in 64 bits.
  static constexpr int64_t kUnits = int64_t{1} << 30;

  explicit DualScale(Cost dearest) {
    for (Cost cost = std::max<Cost>(dearest, 1); cost <= kUnits / 2; cost *= 2) ++finer_;
    for (Cost cost = dearest; cost > kUnits; cost /= 2) ++coarser_;
  }

  int64_t units(Cost cost) const { return (cost << finer_) >> coarser_; }
  int shift() const { return finer_ - coarser_; }
  double units_per_cost() const { return std::ldexp(1.0, finer_ - coarser_); }

  // The least whole cost that is no less than the units.
  Cost cost_at_least(Cost units) const {
    if (units <= 0) return 0;
    if (units >= kInfinite >> coarser_) return kInfinite;
    return (((units - 1) >> finer_) + 1) << coarser_;
  }

  // The fewest units that prove a cost of at least `upper`.
  Cost units_to_reach(Cost upper) const {
    if (upper <= 0) return -kInfinite;
    if (upper >= kInfinite >> finer_) return kInfinite;
    return (((upper - 1) >> coarser_) << finer_) + 1;
  }

 private:
  int finer_ = 0, coarser_ = 0;
};
