// The LP bound. A floating-point solver proposes the multipliers, at any magnitude of the costs.
#pragma once

#include "bound.hpp"
#include "generated/options.hpp"

// An LP solver, on the constraints that it was made with.
class Relaxation {
 public:
  struct Solution {
    bool is_refutation;
    std::vector<std::pair<ConstraintId, double>> multipliers;  // in units of cost
    std::vector<double> values;                                // empty unless it is optimal
  };
  static constexpr uint8_t kFree = 2;

  virtual ~Relaxation() = default;
  // The columns whose state has changed since the last call, and their states: 0, 1 or kFree.
  virtual Solution solve(const std::vector<int>& columns, const std::vector<uint8_t>& states,
                         bool at_root) = 0;
  // Given the fractional columns of the last solution with their values. -1 leaves the choice open.
  virtual Literal branching_literal(const std::vector<std::pair<int, double>>&) { return -1; }
};

class LpBound : public Bound {
 public:
  LpBound(Relaxation& relaxation, const Matrix& matrix, const Objective& costs,
          const Options& options, const Solver& solver, Meter& meter)
      : relaxation_(relaxation),
        costs_(costs),
        solver_(solver),
        meter_(meter),
        backoff_(options.adaptive),
        states_(matrix.columns(), Relaxation::kFree),
        total_(costs.total()),
        shift_(kScaledBits - std::ilogb(static_cast<double>(total_ + 1))) {}

  bool derive(Cost allowed, Derivation& derivation) override {
    if (solution_still_fits(allowed)) return false;
    values_.clear();
    if (!backoff_.is_due(solver_)) return false;
    Relaxation::Solution solution = solve();
    values_ = std::move(solution.values);
    allowed_ = allowed;
    solved_at_level_ = solver_.level();
    derivation.reset(solution.is_refutation ? nullptr : &costs_, shift_);
    for (auto [id, multiplier] : solution.multipliers) {
      double scaled = std::ldexp(multiplier, solution.is_refutation ? kRayBits : shift_);
      if (scaled > 0 && scaled < std::ldexp(1.0, 124))
        derivation.multipliers.emplace_back(id, scaled);
    }
    return true;
  }

  void record(Verdict verdict) override {
    backoff_.record(verdict != Verdict::kNothing || allowed_ == total_);
  }
  bool is_slow() const override { return true; }

  Literal advice() override {
    std::vector<std::pair<int, double>> fractions;
    Literal whole = -1;
    for (int column = 0; column < std::ssize(values_); ++column) {
      if (!solver_.is_free(column)) continue;
      double value = values_[column];
      if (value > kWhole && value < 1 - kWhole) fractions.emplace_back(column, value);
      if (whole < 0 || (is_zero(whole) && value > 0.5))
        whole = value > 0.5 ? one(column) : zero(column);
    }
    meter_.add(2 * values_.size());
    if (fractions.empty()) return whole;
    // Until there is a cover, the search dives.
    if (allowed_ == total_)
      return one(std::ranges::max(fractions, {}, [](auto at) { return at.second; }).first);
    if (Literal own = relaxation_.branching_literal(fractions); own >= 0) return own;
    auto merit = [&](std::pair<int, double> at) {
      double doubt = at.second * (1 - at.second);
      return std::pair(doubt * solver_.activity.score(at.first), doubt);
    };
    return one(std::ranges::max(fractions, {}, merit).first);
  }

 private:
  // Costs are scaled so that their sum has about this many bits.
  static constexpr int kScaledBits = 100;
  static constexpr int kRayBits = 58;  // A refutation's multipliers are at most 1.
  static constexpr double kWhole = 1e-6;

  Relaxation::Solution solve() {
    std::vector<int> columns;
    std::vector<uint8_t> changed;
    for (int column = 0; column < std::ssize(states_); ++column) {
      uint8_t state = solver_.is_free(column) ? Relaxation::kFree : solver_.is_true(one(column));
      if (std::exchange(states_[column], state) != state)
        columns.push_back(column), changed.push_back(state);
    }
    meter_.add(2 * states_.size());
    return relaxation_.solve(columns, changed, solver_.level() == 0);
  }

  bool solution_still_fits(Cost allowed) const {
    if (values_.empty() || allowed != allowed_ || solver_.level() < solved_at_level_) return false;
    meter_.add(3 * solver_.trail().size());
    return std::ranges::all_of(solver_.trail(), [&](Literal literal) {
      return column_of(literal) >= std::ssize(values_) ||
             std::abs(values_[column_of(literal)] - !is_zero(literal)) < kWhole;
    });
  }

  Relaxation& relaxation_;
  const Objective& costs_;
  const Solver& solver_;
  Meter& meter_;
  Backoff backoff_;
  std::vector<uint8_t> states_;
  Cost total_;
  int shift_;
  std::vector<double> values_;  // empty unless they belong to this node
  Cost allowed_ = 0;
  int solved_at_level_ = 0;
};
