// Turns a bound's inequality into clauses (bsolo, section 4). If the assignment overloads the
// capacity, the assigned columns that add weight are to blame. If a free column would, the limit
// bound fixes it.
#pragma once

#include <functional>

#include "bounds/bound.hpp"
#include "generated/options.hpp"

class Explainer {
 public:
  Explainer(const Matrix& matrix, const Options& options, Solver& solver, Meter& meter)
      : matrix_(matrix),
        options_(options),
        solver_(solver),
        meter_(meter),
        knapsack_(matrix, solver, meter) {
    for (int column = 0; column < matrix.columns(); ++column) {
      if (matrix.costs[column] > 0) costs.terms.push_back({matrix.costs[column], one(column)});
    }
    std::ranges::stable_sort(costs.terms, std::greater(), &Objective::Term::weight);
  }

  // Sets the solver's conflict, or implies literals.
  Verdict apply(const Derivation& derivation, Cost allowed) {
    if (!knapsack_.add_up(derivation, allowed) && solver_.proof)
      return room_ = -1, Verdict::kNothing;
    const std::vector<Cost>& weights = knapsack_.weights;
    room_ = knapsack_.capacity;
    for (int column : knapsack_.support) {
      if (solver_.is_free(column) ? weights[column] < 0 : solver_.is_true(one(column)))
        room_ -= weights[column];
    }
    auto reason = [&](Cost spare) {
      if (solver_.proof) log(derivation);
      if (!options_.backjump) return solver_.negated_decisions();
      std::vector<Literal> literals = culprits(weights, spare);
      if (!options_.shorten_bound) add_false_entries(derivation, literals);
      return literals;
    };
    if (room_ < 0) return solver_.conflict = reason(-room_ - 1), Verdict::kConflict;
    if (!options_.limit_bound) return Verdict::kNothing;
    std::vector<Literal> implied;
    Cost lightest = kInfinite;
    for (int column : knapsack_.support) {
      Cost weight = weights[column], size = weight < 0 ? -weight : weight;
      if (size <= room_ || !solver_.is_free(column)) continue;
      implied.push_back(weight > 0 ? zero(column) : one(column));
      lightest = std::min(lightest, size);
    }
    if (implied.empty()) return Verdict::kNothing;
    solver_.imply(implied, reason(lightest - room_ - 1));
    return Verdict::kImplied;
  }

  // After `apply`: the least that a cover costs from here.
  Cost lower_bound(const Derivation& derivation, Cost allowed) const {
    if (!derivation.objective) return 0;
    Cost constant = derivation.objective->constant;
    Cost scaled = derivation.scaled(allowed - constant) - room_;
    if (room_ < 0 || scaled <= 0) return constant;
    int shift = derivation.shift;
    return constant + (shift >= 0 ? ((scaled - 1) >> shift) + 1 : scaled << -shift);
  }

  // After `apply` at the root. What is left of the costs is at least what the root has settled.
  void log_lower_bound(const Derivation& derivation, Cost lower) {
    Proof& proof = *solver_.proof;
    if (lower <= proof.lower || room_ < 0 || derivation.shift < 0) return;
    Cost scale = derivation.scaled(1);
    Proof::Sum sum = sum_of(derivation).add(derivation.objective->proof_id, scale);
    for (int column : knapsack_.support) {
      Cost weight = knapsack_.weights[column], size = std::max(weight, -weight);
      Literal literal = one(column) ^ (weight < 0);
      solver_.is_true(literal) ? sum.add(solver_.log_unit(literal), size)
                               : sum.add(proof.name(literal), size);
    }
    proof.lower_bound(proof.derive(sum.divide(scale)), lower);
  }

  // A logged sum is the reason for literals of its level, and may go once that is undone.
  void forget_unused_sums() {
    solver_.log_units();
    for (;
         !logged_.empty() && (logged_.back().first == 0 || logged_.back().first > solver_.level());
         logged_.pop_back())
      solver_.proof->forget(logged_.back().second);
  }

  // Like `apply`, for the costs alone. It runs at every node, so it looks only at the dearest
  // columns. Without `precise`, all decisions are blamed.
  Verdict apply_costs(Cost allowed, bool precise) {
    Cost room = allowed - solver_.paid();
    auto reason = [&](Cost spare) {
      return precise ? culprits(matrix_.costs, spare) : solver_.negated_decisions();
    };
    if (room < 0) return solver_.conflict = reason(-room - 1), Verdict::kConflict;
    if (!options_.limit_bound) return Verdict::kNothing;
    settled_.resize(solver_.level() + 1, settled_.empty() ? 0 : settled_.back());
    std::vector<Literal> implied;
    Cost lightest = 0;
    for (size_t& next = settled_.back(); next < costs.terms.size(); ++next) {
      auto [weight, literal] = costs.terms[next];
      if (weight <= room) break;
      meter_.add(3);
      if (solver_.is_free(column_of(literal)))
        implied.push_back(opposite(literal)), lightest = weight;
    }
    if (implied.empty()) return Verdict::kNothing;
    solver_.imply(implied, reason(lightest - room - 1));
    return Verdict::kImplied;
  }

  // Call this whenever the solver has jumped back.
  void forget_undone_levels() {
    if (std::ssize(settled_) > solver_.level() + 1) settled_.resize(solver_.level() + 1);
  }

  Objective costs;  // dearest first

 private:
  Proof::Sum sum_of(const Derivation& derivation) {
    Proof::Sum sum;
    for (auto [id, multiplier] : derivation.multipliers)
      sum.add(solver_.proof->constraints[id], multiplier);
    for (int at = 0; at < derivation.lemmas.size(); ++at) {
      logged_.emplace_back(solver_.level(), solver_.log(derivation.lemmas[at]));
      sum.add(logged_.back().second, derivation.lemma_multipliers[at]);
    }
    return sum;
  }

  void log(const Derivation& derivation) {
    Proof::Sum sum = sum_of(derivation).multiply(Cost{1} << std::max(-derivation.shift, 0));
    Cost scale = Cost{1} << std::max(derivation.shift, 0);
    if (derivation.objective)
      sum.add(solver_.proof->improving, scale).add(derivation.objective->proof_id, scale);
    logged_.emplace_back(solver_.level(), solver_.proof->derive(sum));
  }

  // False literals that keep the load up. The latest are let off while `spare` lasts, so that the
  // search jumps back further.
  std::vector<Literal> culprits(const std::vector<Cost>& weights, Cost spare) const {
    std::vector<Literal> literals;
    auto assigned = solver_.above(0);
    for (auto at = assigned.rbegin(); at != assigned.rend(); ++at) {
      if (column_of(*at) >= std::ssize(weights)) continue;
      Cost weight = weights[column_of(*at)], load = is_zero(*at) ? -weight : weight;
      if (load <= 0) continue;
      if (load <= spare && (is_zero(*at) ? options_.shorten_bound : options_.shorten_path)) {
        spare -= load;
      } else {
        literals.push_back(opposite(*at));
      }
    }
    meter_.add(3 * assigned.size());
    return literals;
  }

  void add_false_entries(const Derivation& derivation, std::vector<Literal>& literals) const {
    for (auto [id, multiplier] : derivation.multipliers) {
      if (id >= static_cast<ConstraintId>(matrix_.rows.size())) continue;
      for (Literal entry : matrix_.rows[id]) {
        if (solver_.is_false(entry)) literals.push_back(entry);
      }
    }
  }

  const Matrix& matrix_;
  const Options& options_;
  Solver& solver_;
  Meter& meter_;
  Knapsack knapsack_;
  Cost room_ = 0;
  std::vector<std::pair<int, ProofId>> logged_;  // with their levels
  std::vector<size_t> settled_;  // For each level, how many of the dearest columns are assigned.
};
