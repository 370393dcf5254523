// The LP of a few hundred constraints, solved in the core. Since a trial costs only a few pivots
// here, it also picks the column to branch on, by reliability branching (Achterberg et al., 2005).
#pragma once

#include <tuple>

#include "lp.hpp"
#include "simplex.hpp"

class SmallLp : public Relaxation {
 public:
  // `ids` has two numbers for each row: its constraint, and the other half of an equation or -1.
  SmallLp(const Matrix& matrix, std::span<const int64_t> ids, const Solver& solver, Goal& goal,
          Meter& meter)
      : goal_(goal),
        unit_(std::max<double>(std::ranges::max(matrix.costs), 1)),
        simplex_(perturbed_costs(matrix), rows_of(matrix, ids, solver), meter),
        gains_(2 * matrix.columns()) {}

  Solution solve(const std::vector<int>& columns, const std::vector<uint8_t>& states,
                 bool) override {
    for (size_t at = 0; at < columns.size(); ++at)
      simplex_.set_bounds(columns[at], states[at] == 1, states[at] != 0);
    cutoff_ = (static_cast<double>(goal_.upper()) - 1 + kMargin) / unit_ * (1 + 1e-9);
    Simplex::Status status = simplex_.solve(cutoff_);
    Solution solution{status == Simplex::Status::kInfeasible, {}, {}};
    for (size_t row = 0; double dual : simplex_.multipliers(status)) {
      auto [id, opposite, scale] = sources_[row++];
      double size = std::abs(dual) / scale * (solution.is_refutation ? 1 : unit_);
      if (dual > 0 || (dual < 0 && opposite >= 0))
        solution.multipliers.emplace_back(dual > 0 ? id : opposite, size);
    }
    if (status == Simplex::Status::kOptimal)
      solution.values.assign(simplex_.values().begin(), simplex_.values().end());
    return solution;
  }

  Literal branching_literal(const std::vector<std::pair<int, double>>& fractions) override {
    std::vector<std::tuple<double, int, double>> ranked;
    for (auto [column, value] : fractions)
      ranked.emplace_back(
          -merit(expected_gain(zero(column), value), expected_gain(one(column), 1 - value)), column,
          value);
    std::ranges::sort(ranked);
    Literal best = -1;
    double best_merit = -1;
    for (int in_vain = 0; auto [rank, column, value] : ranked) {
      bool is_known = gains_[one(column)].count >= kReliable;
      double down = is_known ? expected_gain(zero(column), value) : tried_gain(zero(column), value);
      double up =
          is_known ? expected_gain(one(column), 1 - value) : tried_gain(one(column), 1 - value);
      // A side that is lost already is taken first, so that the search learns the other at once.
      if (std::max(down, up) == HUGE_VAL) return up == HUGE_VAL ? one(column) : zero(column);
      if (merit(down, up) > best_merit) {
        best_merit = merit(down, up), in_vain = 0;
        best = one(column);
      } else if (++in_vain == kLookahead) {
        break;
      }
    }
    return best;
  }

 private:
  // The cutoff is raised by this much cost, so that perturbing the costs does not reach it.
  static constexpr double kMargin = 0.1;
  static constexpr int kReliable = 3, kLookahead = 6, kTrialPivots = 15;

  struct Source {
    int64_t id, opposite;  // The other half of an equation, or -1.
    double scale;
  };
  struct Gain {
    double sum = 0;
    int count = 0;
  };

  // Equal costs make the dual simplex stall.
  std::vector<double> perturbed_costs(const Matrix& matrix) const {
    std::vector<double> costs;
    Random random = random_for(0);
    for (Cost cost : matrix.costs)
      costs.push_back(static_cast<double>(cost) / unit_ +
                      std::min(1e-6, 1e-4 / unit_) * (1 + random.below(1000)) / 1000);
    return costs;
  }

  std::vector<Simplex::Row> rows_of(const Matrix& matrix, std::span<const int64_t> ids,
                                    const Solver& solver) {
    std::vector<Simplex::Row> rows;
    for (size_t at = 0; at + 1 < ids.size(); at += 2) {
      Inequality given = ids[at] < matrix.rows.size() ? as_inequality(matrix.rows[ids[at]])
                                                      : solver.inequality(ids[at]);
      double scale = given.terms.empty() ? 1 : given.terms[0].weight;
      Simplex::Row row{{}, given.degree / scale, 0};
      for (auto [weight, literal] : given.terms) {
        row.entries.push_back({column_of(literal), (is_zero(literal) ? -weight : weight) / scale});
        is_zero(literal) ? row.lower -= weight / scale : row.upper += weight / scale;
      }
      row.upper = ids[at + 1] >= 0 ? row.lower : std::max(row.lower, row.upper) + 1;
      rows.push_back(std::move(row));
      sources_.push_back({ids[at], ids[at + 1], scale});
    }
    return rows;
  }

  static double merit(double down, double up) { return std::max(down, 1e-9) * std::max(up, 1e-9); }

  double expected_gain(Literal literal, double distance) const {
    const Gain& gain = gains_[literal].count ? gains_[literal] : all_gains_[is_zero(literal)];
    return distance * (gain.count ? gain.sum / gain.count : 1);
  }

  double tried_gain(Literal literal, double distance) {
    double before = simplex_.objective();
    double after =
        simplex_.try_fixing(column_of(literal), !is_zero(literal), cutoff_, kTrialPivots);
    if (after < HUGE_VAL) {
      for (Gain* gain : {&gains_[literal], &all_gains_[is_zero(literal)]})
        gain->sum += (after - before) / distance, ++gain->count;
    }
    return after > cutoff_ ? HUGE_VAL : after - before;
  }

  Goal& goal_;
  double unit_, cutoff_ = 0;
  std::vector<Source> sources_;
  Simplex simplex_;
  std::vector<Gain> gains_;  // by literal: how much the bound rose for each unit of distance
  Gain all_gains_[2];
};
