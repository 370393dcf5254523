// Branch and bound inside a clause-learning solver: a cover that is found and a bound that is
// exceeded are conflicts like any other, so the search learns from them and jumps back.
#include "search.hpp"

#include <bit>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "independent_sets.hpp"

namespace {

constexpr int64_t kRestartUnit = 100;
constexpr int64_t kFirstForgetting = 2000;
constexpr double kWhole = 1e-6;

// 1, 1, 2, 1, 1, 2, 4, ... for 1, 2, 3, ...
int64_t luby(uint64_t index) {
  while (!std::has_single_bit(index + 1)) index -= std::bit_floor(index) - 1;
  return (index + 1) / 2;
}

// Rests a bound that has stopped pruning, for longer and longer. MinCostChaff switches it off for
// good, but a bound often comes into its own once a good cover is known.
class Backoff {
 public:
  bool is_due() { return --rest_ < 0; }
  void record(bool useful) {
    fruitless_ = useful ? 0 : fruitless_ + 1;
    rest_ = std::max<int64_t>(fruitless_ - kPatience, 0);
  }

 private:
  static constexpr int64_t kPatience = 30;
  int64_t fruitless_ = 0, rest_ = 0;
};

class Search {
 public:
  Search(const Matrix& matrix, const Options& options, Relaxation* relaxation,
         std::span<const uint8_t> known_optimum, Goal& goal, Meter& meter)
      : matrix_(matrix),
        options_(options),
        relaxation_(relaxation),
        known_optimum_(known_optimum),
        goal_(goal),
        meter_(meter),
        solver_(matrix, meter),
        explainer_(matrix, options, solver_, meter),
        sets_(matrix, options, solver_, meter) {
    for (Cost cost : matrix.costs) dearest_ = std::max(dearest_, cost);
  }

  SearchCounts run() {
    for (;;) {
      meter_.pause();
      Verdict verdict = solver_.propagate() ? apply_bounds() : Verdict::kConflict;
      if (verdict == Verdict::kConflict) {
        if (!solver_.learn()) return {conflicts_, deletions_};
        ++conflicts_;
        check_learned_clause();
      } else if (verdict == Verdict::kNothing) {
        decide();
      }
    }
  }

 private:
  Verdict apply_bounds() {
    if (solver_.level() == 0) goal_.prove(solver_.paid());
    if (std::ssize(solver_.trail()) == matrix_.columns() && solver_.paid() < goal_.upper()) {
      offer();
      return explainer_.apply(cost_knapsack(), options_.compact_blocking);
    }
    Verdict verdict = Verdict::kNothing;
    if (could_exceed(0)) verdict = explainer_.apply(cost_knapsack(), options_.backjump);
    if (verdict == Verdict::kNothing) verdict = apply_set_bound();
    if (verdict == Verdict::kNothing) verdict = apply_lp_bound();
    return verdict;
  }

  // Whether this much more, and then one column, can reach the upper bound.
  bool could_exceed(Cost more) const { return solver_.paid() + more + dearest_ >= goal_.upper(); }

  Knapsack& cost_knapsack() {
    knapsack_.weights = matrix_.costs;
    knapsack_.capacity = goal_.upper() - 1;
    knapsack_.rows.clear();
    return knapsack_;
  }

  bool is_due(Backoff& backoff) {
    return solver_.level() == 0 ||
           (goal_.upper() < kInfinite && (!options_.adaptive || backoff.is_due()));
  }

  Verdict apply_set_bound() {
    if (options_.bound == Options::Bound::kNone || options_.bound == Options::Bound::kLp ||
        !is_due(set_backoff_))
      return Verdict::kNothing;
    Cost lower = sets_.bound();
    if (solver_.level() == 0) goal_.prove(solver_.paid() + lower);
    Verdict verdict = Verdict::kNothing;
    if (lower > 0 && could_exceed(lower)) {
      sets_.charge(cost_knapsack());
      verdict = explainer_.apply(knapsack_, options_.backjump);
    }
    set_backoff_.record(verdict != Verdict::kNothing);
    return verdict;
  }

  Verdict apply_lp_bound() {
    if (!relaxation_ || lp_solution_still_fits()) return Verdict::kNothing;
    lp_values_.clear();
    if (!is_due(lp_backoff_)) return Verdict::kNothing;
    knapsack_.rows.clear();
    lp_upper_ = goal_.upper();
    relaxation_->solve(solver_, knapsack_, lp_values_);
    lp_conflicts_ = conflicts_;
    Verdict verdict = explainer_.apply(knapsack_, options_.backjump);
    lp_backoff_.record(verdict == Verdict::kConflict);
    return verdict;
  }

  bool lp_solution_still_fits() const {
    if (lp_values_.empty() || lp_conflicts_ != conflicts_ || lp_upper_ != goal_.upper())
      return false;
    meter_.add(3 * solver_.trail().size());
    return std::ranges::all_of(solver_.trail(), [&](Literal literal) {
      return std::abs(lp_values_[column_of(literal)] - !is_zero(literal)) < kWhole;
    });
  }

  void offer() {
    std::vector<int> chosen;
    for (Literal literal : solver_.trail()) {
      if (!is_zero(literal)) chosen.push_back(column_of(literal));
    }
    goal_.offer(solver_.paid(), chosen);
    restart_wanted_ = options_.restart_on_cover;
  }

  void decide() {
    restart_wanted_ |= options_.restarts && conflicts_ >= next_restart_;
    if (solver_.level() > 0 && (restart_wanted_ || conflicts_ >= 2 * next_forgetting_)) {
      solver_.backjump(0);
      lp_values_.clear();
      return;
    }
    if (std::exchange(restart_wanted_, false))
      next_restart_ = conflicts_ + kRestartUnit * luby(++restarts_);
    if (solver_.level() == 0 && conflicts_ >= next_forgetting_) {
      solver_.forget_half();
      ++deletions_;
      next_forgetting_ = conflicts_ + kFirstForgetting + std::lround(30 * std::sqrt(conflicts_));
    }
    if (int column = most_promising_fraction(); column >= 0) return solver_.decide(one(column));
    int column = solver_.activity.pop();
    while (!solver_.is_free(column)) column = solver_.activity.pop();
    bool chosen = lp_values_.empty() ? matrix_.costs[column] == 0 && solver_.was_chosen(column)
                                     : lp_values_[column] > 0.5;
    solver_.decide(chosen ? one(column) : zero(column));
  }

  int most_promising_fraction() const {
    int best = -1;
    std::pair best_merit(0.0, 0.0);
    for (size_t column = 0; column < lp_values_.size(); ++column) {
      double doubt = lp_values_[column] * (1 - lp_values_[column]);
      std::pair merit(doubt * solver_.activity.score(column), doubt);
      if (doubt > kWhole && solver_.is_free(column) && merit > best_merit)
        best = column, best_merit = merit;
    }
    return best;
  }

  void check_learned_clause() const {
    if (known_optimum_.empty()) return;
    Cost optimum = 0;
    for (int column = 0; column < matrix_.columns(); ++column)
      optimum += known_optimum_[column] * matrix_.costs[column];
    auto holds = [&](Literal literal) {
      return known_optimum_[column_of(literal)] != is_zero(literal);
    };
    if (optimum < goal_.upper() && std::ranges::none_of(solver_.learned, holds)) {
      throw std::logic_error("a learned clause cuts off the known optimum");
    }
  }

  const Matrix& matrix_;
  const Options& options_;
  Relaxation* relaxation_;
  std::span<const uint8_t> known_optimum_;
  Goal& goal_;
  Meter& meter_;
  Solver solver_;
  Explainer explainer_;
  IndependentSets sets_;
  Knapsack knapsack_;
  Cost dearest_ = 0;
  Backoff set_backoff_, lp_backoff_;
  std::vector<double> lp_values_;  // empty unless they belong to this node
  Cost lp_upper_ = 0;
  int64_t conflicts_ = 0, lp_conflicts_ = 0, restarts_ = 0, deletions_ = 0;
  int64_t next_restart_ = kRestartUnit, next_forgetting_ = kFirstForgetting;
  bool restart_wanted_ = false;
};

}  // namespace

SearchCounts learn_and_bound(const Matrix& matrix, const Options& options, Relaxation* relaxation,
                             std::span<const uint8_t> known_optimum, Goal& goal, Meter& meter) {
  return Search(matrix, options, relaxation, known_optimum, goal, meter).run();
}
