// Large neighbourhood search: fix most columns, and search the rest exactly for a short while. Each
// kind of neighbourhood grows when its search ends in time, and shrinks when it does not.
#pragma once

#include "rest.hpp"

class Neighbourhood {
 public:
  // Fixes the first of the literals, as far as they agree, and searches the rest by the method.
  void search(Search& whole, std::span<const Literal> literals, auto method) {
    Solver& solver = whole.solver;
    whole.return_to_root();
    int64_t start = whole.meter.ticks();
    Cost before = whole.goal.upper();
    if (!solver.propagate()) return;
    for (Literal literal : literals.first(literals.size() * (1 - freedom_))) {
      if (!solver.is_free(column_of(literal))) continue;
      solver.decide(literal);
      if (!solver.propagate()) solver.undo_trial(solver.level() - 1);
    }
    bool is_all = solver.level() == 0;
    Rest rest(whole);
    solver.undo_trial(0);
    bool has_ended = rest.search(kTicks + kTicksPerTry * tries_, method);
    if (has_ended && is_all && !solver.proof) solver.add_clause(std::span<const Literal>());
    double step = 1 + 1 / std::sqrt(++tries_);
    freedom_ = has_ended ? std::min(freedom_ * step, 1 - (1 - freedom_) / step) : freedom_ / step;
    debt_ = (debt_ + whole.meter.ticks() - start) / (whole.goal.upper() < before ? 2 : 1);
  }

  // The work that it has taken, which each better cover halves.
  int64_t debt() const { return debt_; }

 private:
  static constexpr int64_t kTicks = 30'000'000, kTicksPerTry = 1'000'000;

  double freedom_ = 0.1;  // the share of the literals that is not fixed
  int64_t tries_ = 0, debt_ = 0;
};
