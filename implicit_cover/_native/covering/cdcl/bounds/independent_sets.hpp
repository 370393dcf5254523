// Independent-set bounds on the solver's assignment. Watched literals do not tell which rows are
// open, so bsolo's fresh set costs a scan of the table. MinCostChaff picks a few sets of disjoint
// rows in advance, 0s and all, and looks only at those.
#pragma once

#include <numeric>

#include "bound.hpp"
#include "generated/options.hpp"

class IndependentSets : public Bound {
 public:
  IndependentSets(const Matrix& matrix, const Objective& costs, const Options& options,
                  bool is_static, const Solver& solver, Meter& meter)
      : matrix_(matrix),
        costs_(costs),
        solver_(solver),
        meter_(meter),
        backoff_(options.adaptive),
        taken_(matrix.columns()) {
    if (is_static) pick_static_sets(options);
  }

  bool derive(Cost allowed, Derivation& derivation) override {
    if (costs_.terms.empty() || !backoff_.is_due(solver_)) return false;
    derivation.reset(&costs_);
    derivation.multipliers = static_sets_.empty() ? fresh_set() : best_static_set();
    Cost lower = solver_.paid() + total(derivation.multipliers);
    if (solver_.level() == 0 || lower + costs_.terms[0].weight > allowed) return true;
    return backoff_.record(false), false;
  }

  void record(Verdict verdict) override { backoff_.record(verdict != Verdict::kNothing); }
  bool is_slow() const override { return true; }

 private:
  static constexpr int64_t kMostStaticSets = 64;  // Each is looked through at every node.

  using Priced = std::vector<std::pair<ConstraintId, Cost>>;

  static Cost total(const Priced& rows) {
    Cost sum = 0;
    for (auto [row, price] : rows) sum += price;
    return sum;
  }

  // The least that satisfying the row still costs, and the number of its free columns.
  std::pair<Cost, int> price_of(int row) const {
    Cost cheapest = kInfinite;
    int size = 0;
    for (Literal entry : matrix_.rows[row]) {
      meter_.add(3);
      if (solver_.is_false(entry)) continue;
      if (is_zero(entry) || solver_.is_true(entry)) return {0, 0};
      cheapest = std::min(cheapest, matrix_.costs[column_of(entry)]);
      ++size;
    }
    return {cheapest, size};
  }

  // Takes the row if none of its free columns is taken.
  bool take(int row) {
    auto entries = matrix_.rows[row];
    auto is_taken = [&](Literal entry) {
      return taken_[column_of(entry)] && !solver_.is_false(entry);
    };
    if (std::ranges::any_of(entries, is_taken)) return false;
    for (Literal entry : entries) taken_[column_of(entry)] = true;
    return true;
  }

  Priced fresh_set() {
    std::vector<std::pair<double, int>> ranked;
    for (int row = 0; row < matrix_.rows.size(); ++row) {
      auto [price, size] = price_of(row);
      if (price > 0) ranked.emplace_back(-static_cast<double>(price) / size, row);
    }
    std::ranges::sort(ranked);
    meter_.add(5 * matrix_.rows.size() + 60 * ranked.size());
    std::ranges::fill(taken_, false);
    Priced set;
    for (auto [rank, row] : ranked) {
      if (take(row)) set.emplace_back(row, price_of(row).first);
    }
    return set;
  }

  Priced best_static_set() const {
    Priced best;
    for (const std::vector<int>& rows : static_sets_) {
      Priced set;
      for (int row : rows) {
        if (Cost price = price_of(row).first; price > 0) set.emplace_back(row, price);
      }
      if (total(set) > total(best)) best = std::move(set);
    }
    return best;
  }

  // Rows that an earlier set has used go last, so that the sets differ.
  void pick_static_sets(const Options& options) {
    std::vector<double> merits;
    for (int row = 0; row < matrix_.rows.size(); ++row) {
      Cost sum = 0, cheapest = kInfinite;
      for (Literal entry : matrix_.rows[row]) {
        Cost cost = is_zero(entry) ? 0 : matrix_.costs[column_of(entry)];
        sum += cost;
        cheapest = std::min(cheapest, cost);
      }
      double size = std::max<size_t>(matrix_.rows[row].size(), 1);
      merits.push_back(static_cast<double>(options.static_order == Options::StaticOrder::kExpected
                                               ? sum
                                               : cheapest) /
                       size);
    }
    std::vector<int> order(merits.size()), uses(merits.size());
    std::iota(order.begin(), order.end(), 0);
    for (int set = 0; set < std::min(options.static_sets, kMostStaticSets); ++set) {
      std::ranges::sort(order, {}, [&](int row) {
        return std::tuple(uses[row], -merits[row], matrix_.rows[row].size(), row);
      });
      std::ranges::fill(taken_, false);
      std::vector<int>& rows = static_sets_.emplace_back();
      for (int row : order) {
        if (take(row)) rows.push_back(row), ++uses[row];
      }
    }
  }

  const Matrix& matrix_;
  const Objective& costs_;
  const Solver& solver_;
  Meter& meter_;
  Backoff backoff_;
  std::vector<uint8_t> taken_;
  std::vector<std::vector<int>> static_sets_;
};
