// Turns a bound into clauses (bsolo, section 4).
//
// Every bound here ends as one inequality that each better cover satisfies: the weights of its
// chosen columns stay within a capacity. For an independent set, a column weighs its cost less the
// price of its row; for the LP, its reduced cost. If the assignment overloads the capacity, the
// assigned columns that add weight are to blame. If a free column would, the limit bound fixes it.
#pragma once

#include "generated/options.hpp"
#include "solver.hpp"

struct Knapsack {
  std::vector<Cost> weights;
  Cost capacity = 0;
  std::vector<int> rows;  // the independent set, if the bound has one
};

enum class Verdict { kNothing, kImplied, kConflict };

class Explainer {
 public:
  Explainer(const Matrix& matrix, const Options& options, Solver& solver, Meter& meter)
      : matrix_(matrix), options_(options), solver_(solver), meter_(meter) {}

  // Sets the solver's conflict, or implies literals. Without `precise`, all decisions are blamed.
  Verdict apply(const Knapsack& knapsack, bool precise) {
    Cost room = knapsack.capacity;
    for (int column = 0; column < matrix_.columns(); ++column) {
      Cost weight = knapsack.weights[column];
      if (solver_.is_free(column) ? weight < 0 : solver_.is_true(one(column))) room -= weight;
    }
    meter_.add(6 * matrix_.columns());
    auto reason = [&](Cost spare) {
      return precise ? culprits(knapsack, spare) : solver_.negated_decisions();
    };
    if (room < 0) {
      solver_.conflict = reason(-room - 1);
      return Verdict::kConflict;
    }
    std::vector<Literal> implied;
    Cost lightest = kInfinite;
    for (int column = 0; options_.limit_bound && column < matrix_.columns(); ++column) {
      Cost weight = knapsack.weights[column], size = weight < 0 ? -weight : weight;
      if (size <= room || !solver_.is_free(column)) continue;
      implied.push_back(weight > 0 ? zero(column) : one(column));
      lightest = std::min(lightest, size);
    }
    if (implied.empty()) return Verdict::kNothing;
    solver_.imply(implied, reason(lightest - room - 1));
    return Verdict::kImplied;
  }

 private:
  // False literals that keep the load up. The latest are let off while `spare` lasts, so that the
  // search jumps back further.
  std::vector<Literal> culprits(const Knapsack& knapsack, Cost spare) const {
    std::vector<Literal> literals;
    auto assigned = solver_.above_root();
    for (auto at = assigned.rbegin(); at != assigned.rend(); ++at) {
      Cost weight = knapsack.weights[column_of(*at)], load = is_zero(*at) ? -weight : weight;
      if (load <= 0) continue;
      if (load <= spare && (is_zero(*at) ? options_.shorten_bound : options_.shorten_path)) {
        spare -= load;
      } else {
        literals.push_back(opposite(*at));
      }
    }
    meter_.add(5 * assigned.size());
    if (options_.shorten_bound) return literals;
    for (int row : knapsack.rows) {
      for (Literal entry : matrix_.rows[row]) {
        if (solver_.is_false(entry)) literals.push_back(entry);
      }
    }
    return literals;
  }

  const Matrix& matrix_;
  const Options& options_;
  Solver& solver_;
  Meter& meter_;
};
