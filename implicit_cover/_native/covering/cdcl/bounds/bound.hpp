// A bound only chooses multipliers. Adding up the constraints is done here, exactly, so no bound
// can be unsound, and its derivation is what a proof log would print.
//
// The sum is one inequality that each better cover satisfies: the weights of its chosen columns
// stay within a capacity. For an independent set, a column weighs its cost less the price of its
// row; for the LP, its reduced cost.
#pragma once

#include <cmath>

#include "../solver.hpp"

// Every cover costs at least the constant, and the weights of the terms that are true in it.
struct Objective {
  struct Term {
    Cost weight;
    Literal literal;
  };
  std::vector<Term> terms;
  Cost constant = 0;
  ProofId proof_id = 0;  // that this is so, unless these are the costs themselves

  Cost total() const {
    Cost sum = constant;
    for (Term term : terms) sum += term.weight;
    return sum;
  }
};

struct Derivation {
  const Objective* objective = nullptr;  // Without one, the constraints alone are to conflict.
  int shift = 0;  // Costs count times 2^shift, rounded down, so that multipliers can be fine.
  std::vector<std::pair<ConstraintId, Cost>> multipliers;
  Lists lemmas;  // Clauses that follow by propagation, and are not stored.
  std::vector<Cost> lemma_multipliers;

  Cost scaled(Cost cost) const { return shift >= 0 ? cost << shift : cost >> -shift; }
  void reset(const Objective* new_objective, int new_shift = 0) {
    objective = new_objective, shift = new_shift;
    multipliers.clear(), lemmas.clear(), lemma_multipliers.clear();
  }
};

enum class Verdict { kNothing, kImplied, kConflict };

class Bound {
 public:
  virtual ~Bound() = default;
  // Returns false if it has nothing to say about covers that cost at most `allowed` from here.
  virtual bool derive(Cost allowed, Derivation& derivation) = 0;
  // Whether the last derivation pruned or fixed anything.
  virtual void record(Verdict) {}
  // The literal to decide next, or -1 to leave that to the search.
  virtual Literal advice() { return -1; }
  // A slow bound makes the search restart less often, since a restart throws away its work.
  virtual bool is_slow() const { return false; }
  virtual bool restarts_itself() const { return false; }
};

// The sum of a derivation: the `weights` of the chosen columns may not exceed `capacity`.
class Knapsack {
 public:
  Knapsack(const Matrix& matrix, const Solver& solver, Meter& meter)
      : matrix_(matrix), solver_(solver), meter_(meter) {}

  // Returns false if a constraint was left out.
  bool add_up(const Derivation& derivation, Cost allowed) {
    for (int column : support) weights[column] = 0, in_support_[column] = false;
    support.clear();
    weights.resize(solver_.columns());
    in_support_.resize(solver_.columns());
    capacity = 0;
    magnitude_ = 0, is_whole_ = true;
    if (const Objective* objective = derivation.objective) {
      capacity = derivation.scaled(allowed - objective->constant);
      for (auto [weight, literal] : objective->terms) add(derivation.scaled(weight), literal);
    }
    for (auto [id, multiplier] : derivation.multipliers) {
      id < static_cast<ConstraintId>(matrix_.rows.size())
          ? subtract(matrix_.rows[id], multiplier)
          : subtract(solver_.inequality(id), multiplier);
    }
    for (int lemma = 0; lemma < derivation.lemmas.size(); ++lemma)
      subtract(derivation.lemmas[lemma], derivation.lemma_multipliers[lemma]);
    meter_.add(8 * support.size());
    return is_whole_;
  }

  std::vector<Cost> weights;  // by column
  std::vector<int> support;
  Cost capacity = 0;

 private:
  void add(Cost weight, Literal literal) {
    int column = column_of(literal);
    if (!std::exchange(in_support_[column], true)) support.push_back(column);
    weights[column] += is_zero(literal) ? -weight : weight;
    if (is_zero(literal)) capacity -= weight;
  }

  // A constraint that would overflow the sums is left out, which only weakens the bound.
  bool fits(Cost multiplier, double size) {
    double more = static_cast<double>(multiplier) * size;
    if (multiplier <= 0) return false;
    if (magnitude_ + more > std::ldexp(1.0, 125)) return is_whole_ = false;
    magnitude_ += more;
    return true;
  }

  void subtract(std::span<const Literal> clause, Cost multiplier) {
    if (!fits(multiplier, clause.size() + 1)) return;
    capacity -= multiplier;
    for (Literal literal : clause) add(-multiplier, literal);
    meter_.add(10 + 3 * clause.size());
  }

  void subtract(const Inequality& inequality, Cost multiplier) {
    double size = std::abs(static_cast<double>(inequality.degree));
    for (Term term : inequality.terms) size += term.weight;
    if (!fits(multiplier, size)) return;
    capacity -= multiplier * inequality.degree;
    for (auto [weight, literal] : inequality.terms) add(-multiplier * weight, literal);
    meter_.add(10 + 5 * inequality.terms.size());
  }

  const Matrix& matrix_;
  const Solver& solver_;
  Meter& meter_;
  std::vector<uint8_t> in_support_;
  double magnitude_ = 0;
  bool is_whole_ = true;
};

// Rests a bound that has stopped pruning, for longer and longer. MinCostChaff switches it off for
// good, but a bound often comes into its own once a good cover is known.
class Backoff {
 public:
  explicit Backoff(bool is_adaptive) : is_adaptive_(is_adaptive) {}
  bool is_due(const Solver& solver) { return solver.level() == 0 || !is_adaptive_ || --rest_ < 0; }
  void record(bool useful) {
    fruitless_ = useful ? 0 : fruitless_ + 1;
    rest_ = std::max<int64_t>(fruitless_ - kPatience, 0);
  }

 private:
  static constexpr int64_t kPatience = 30;
  bool is_adaptive_;
  int64_t fruitless_ = 0, rest_ = 0;
};
