// Looks for covers near the best one, where local search cannot even keep the rows satisfied.
//
// A sweep goes through the costly columns and keeps out each one that can be kept out, given those
// before it (Nadel, 2018). Decisions follow the last cover, so each step changes little. Ties are
// accepted, so that the sweeps drift along plateaus.
#pragma once

#include "surroundings.hpp"

class GuidedSearch {
 public:
  explicit GuidedSearch(Search& search)
      : search_(search), surroundings_(search), random_(random_for(search.options.seed)) {}

  // Returns only if no cover is cheaper than the best.
  void run() {
    int64_t debts[2] = {};
    while (!search_.solver.is_contradictory() && search_.goal.upper() > search_.solver.paid()) {
      if (cost_ > search_.goal.upper()) {
        best_ = search_.goal.best();
        cost_ = search_.goal.upper();
      }
      if (best_.empty()) {
        search_.set_style({});
        if (search_.solve({}) == Search::Answer::kCover) take_the_cover();
      } else {
        // Sweeps and surroundings share the work evenly, but a better cover halves its finder's
        // debt.
        bool is_local = debts[true] < debts[false];
        int64_t start = search_.meter.ticks();
        Cost before = search_.goal.upper();
        is_local ? surroundings_.search(best_) : sweep(shuffled_order());
        debts[is_local] += search_.meter.ticks() - start + 1000;
        if (search_.goal.upper() < before) debts[is_local] /= 2;
        search_.meter.pause();
      }
      search_.return_to_root();
    }
  }

 private:
  // The most conflicts that keeping out one column may take.
  static constexpr int64_t kConflicts = 150;
  static constexpr int kLeadOneIn = 8;

  // The dearest come first, roughly. Every other sweep stays close to the best cover: a few of its
  // columns lead, and the others come last.
  std::vector<int> shuffled_order() {
    bool stays_close = random_.below(2) == 0;
    std::vector<std::tuple<bool, double, int>> ranks;
    for (auto [weight, literal] : search_.costs().terms) {
      int column = column_of(literal);
      bool waits = stays_close && best_[column] && random_.below(kLeadOneIn) > 0;
      ranks.emplace_back(waits, -static_cast<double>(weight) * (1000 + random_.below(1000)),
                         column);
    }
    std::ranges::sort(ranks);
    std::vector<int> order;
    for (auto [waits, rank, column] : ranks) order.push_back(column);
    search_.meter.add(1000 + 100 * order.size() + best_.size());
    search_.meter.pause();
    return order;
  }

  void sweep(const std::vector<int>& order) {
    current_ = best_;
    search_.set_style({.must_improve = false, .guide = current_});
    std::vector<Literal> kept_out;
    Cost lost = 0;
    for (int column : order) {
      kept_out.push_back(zero(column));
      if (!current_[column]) continue;
      if (search_.solve(kept_out, kConflicts) == Search::Answer::kCover) {
        take_the_cover();
        continue;
      }
      kept_out.pop_back();
      if ((lost += search_.program.matrix.costs[column]) > cost_) return;
    }
  }

  void take_the_cover() {
    current_.resize(search_.program.matrix.columns());
    for (size_t column = 0; column < current_.size(); ++column)
      current_[column] = search_.solver.is_true(one(column));
    search_.meter.add(2 * current_.size());
    if (search_.solver.paid() <= cost_) best_ = current_, cost_ = search_.solver.paid();
  }

  Search& search_;
  Surroundings surroundings_;
  Random random_;
  std::vector<uint8_t> best_, current_;
  Cost cost_ = kInfinite;
};
