// The LP bound, with cuts. It also picks the column to branch on, by reliability branching
// (Achterberg, Koch and Martin, 2005).
#pragma once

#include "../lp/cuts.hpp"
#include "generated/options.hpp"

class LpBound : public Bound {
 public:
  LpBound(const Matrix& matrix, const Objective& costs, const Options& options, Solver& solver,
          Meter& meter)
      : lp_(matrix, solver, meter),
        cutter_(matrix, solver, lp_, meter),
        costs_(costs),
        solver_(solver),
        meter_(meter),
        backoff_(options.adaptive),
        total_(costs.total()),
        shift_(kScaledBits - std::ilogb(static_cast<double>(total_ + 1))),
        gains_(2 * matrix.columns()),
        votes_(matrix.columns()) {
    if (solver.proof) shift_ = std::min(shift_, kLoggedBits);
    for (ConstraintId id = matrix.rows.size(); id < solver.constraints(); ++id) {
      const Inequality& own = solver.inequality(id);
      int64_t total = 0;
      for (Term term : own.terms) total += term.weight;
      for (Term term : own.terms)
        votes_[column_of(term.literal)] +=
            (2 * own.degree > total) != is_zero(term.literal) ? 1 : -1;
    }
  }

  bool derive(Cost allowed, Derivation& derivation) override {
    if (solution_still_fits(allowed)) return false;
    values_.clear();
    if (!backoff_.is_due(solver_)) return false;
    Relaxation::Status status = lp_.solve(allowed);
    if (status == Relaxation::Status::kOptimal)
      values_.assign(lp_.simplex.values().begin(), lp_.simplex.values().end());
    allowed_ = allowed, solved_at_level_ = solver_.level();
    is_paused = status == Relaxation::Status::kPaused;
    learn_from_the_branch(status);
    bool is_refutation = status == Relaxation::Status::kInfeasible;
    derivation.reset(is_refutation ? nullptr : &costs_, shift_);
    for (auto [id, multiplier] : lp_.multipliers(status)) {
      double scaled = std::ldexp(multiplier, is_refutation ? kRayBits : shift_);
      if (scaled > 0 && scaled < std::ldexp(1.0, 124))
        derivation.multipliers.emplace_back(id, scaled);
    }
    return true;
  }

  void record(Verdict verdict) override {
    backoff_.record(verdict != Verdict::kNothing || allowed_ == total_ || !values_.empty());
  }
  bool restarts_itself() const override { return true; }

  Literal advice() override {
    std::vector<int> fractional;
    Literal whole = -1;
    for (int column = 0; column < std::ssize(values_); ++column) {
      if (!solver_.is_free(column)) continue;
      double value = values_[column];
      if (value > kWhole && value < 1 - kWhole) fractional.push_back(column);
      if (whole < 0 || (whole != rare(column_of(whole)) && distance(rare(column)) < 0.5))
        whole = value > 0.5 ? one(column) : zero(column);
    }
    meter_.add(2 * values_.size());
    if (fractional.empty()) return whole;
    if (dives)
      return rare(std::ranges::min(fractional, {}, [&](int at) { return distance(rare(at)); }));
    branch_ = reliable_literal(fractional);
    branch_distance_ = distance(branch_), before_branch_ = lp_.simplex.objective();
    return branch_;
  }

  // Of the last solve. There are no values unless it was optimal.
  std::span<const double> values() const { return values_; }
  double reduced_cost(int column) const { return lp_.simplex.reduced_cost(column); }

  double objective() const { return lp_.objective(); }

  // At the root. Returns false if there are none.
  bool add_cuts(int64_t ticks) {
    if (values_.empty() || !cutter_.add_cuts(ticks)) return false;
    values_.clear();
    return true;
  }

  bool is_paused = false;  // The last solve is to go on.
  bool dives = false;      // The advice then heads for a cover, and not for a proof.

 private:
  // Costs are scaled so that their sum has about this many bits.
  static constexpr int kScaledBits = 100;
  static constexpr int kLoggedBits = 36;  // Finer multipliers would only make a proof longer.
  static constexpr int kRayBits = 58;     // A refutation's multipliers are at most 1.
  static constexpr double kWhole = 1e-6;
  static constexpr int kReliable = 3, kLookahead = 6, kTrialPivots = 20;

  struct Gain {
    double sum = 0;
    int count = 0;
  };

  bool solution_still_fits(Cost allowed) const {
    if (values_.empty() || allowed != allowed_ || solver_.level() < solved_at_level_) return false;
    meter_.add(3 * solver_.trail().size());
    return std::ranges::all_of(solver_.trail(), [&](Literal literal) {
      return column_of(literal) >= std::ssize(values_) || distance(literal) < kWhole;
    });
  }

  // The value that settles more: 1, unless the inequalities want that of most of their columns.
  Literal rare(int column) const { return votes_[column] > 0 ? zero(column) : one(column); }

  double distance(Literal literal) const {
    return std::abs(values_[column_of(literal)] - !is_zero(literal));
  }

  void add_gain(Literal literal, double gain) {
    for (Gain* own : {&gains_[literal], &all_gains_[is_zero(literal)]})
      own->sum += gain, ++own->count;
  }

  void learn_from_the_branch(Relaxation::Status status) {
    Literal branch = std::exchange(branch_, -1);
    if (branch >= 0 && solver_.is_true(branch) && status != Relaxation::Status::kInfeasible)
      add_gain(branch, std::max(lp_.simplex.objective() - before_branch_, 0.0) / branch_distance_);
  }

  double expected_gain(Literal literal) const {
    const Gain& gain = gains_[literal].count ? gains_[literal] : all_gains_[is_zero(literal)];
    return distance(literal) * (gain.count ? gain.sum / gain.count : 1);
  }

  double tried_gain(Literal literal) {
    if (gains_[literal].count >= kReliable || 2 * trial_ticks_ > meter_.ticks())
      return expected_gain(literal);
    int64_t start = meter_.ticks();
    double gain = lp_.gain_of(literal, kTrialPivots);
    trial_ticks_ += meter_.ticks() - start;
    if (gain < HUGE_VAL) add_gain(literal, gain / distance(literal));
    return gain;
  }

  Literal reliable_literal(std::vector<int>& fractional) {
    auto merit = [](double down, double up) { return std::max(down, 1e-9) * std::max(up, 1e-9); };
    std::vector<std::pair<double, int>> ranked;
    for (int column : fractional)
      ranked.emplace_back(-merit(expected_gain(zero(column)), expected_gain(one(column))), column);
    std::ranges::sort(ranked);
    meter_.add(60 * ranked.size());
    Literal best = rare(ranked[0].second);
    double best_merit = -1;
    for (int in_vain = 0; auto [rank, column] : ranked) {
      double down = tried_gain(zero(column)), up = tried_gain(one(column));
      // A side that is lost already is taken first, so that the search learns the other at once.
      if (std::max(down, up) == HUGE_VAL) return up == HUGE_VAL ? one(column) : zero(column);
      if (merit(down, up) > best_merit) {
        best_merit = merit(down, up), in_vain = 0, best = rare(column);
      } else if (++in_vain == kLookahead) {
        break;
      }
    }
    return best;
  }

  Relaxation lp_;
  Cutter cutter_;
  const Objective& costs_;
  const Solver& solver_;
  Meter& meter_;
  Backoff backoff_;
  Cost total_, allowed_ = 0;
  int shift_, solved_at_level_ = 0;
  std::vector<double> values_;  // empty unless they belong to this node
  std::vector<Gain> gains_;     // by literal: how much the bound rose for each unit of distance
  Gain all_gains_[2];
  std::vector<int> votes_;  // by column: the inequalities in which 0 is rare, less the others
  Literal branch_ = -1;
  double branch_distance_ = 0, before_branch_ = 0;
  int64_t trial_ticks_ = 0;
};
