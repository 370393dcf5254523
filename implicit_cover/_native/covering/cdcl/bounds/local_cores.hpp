// The bound of MaxCDCL (Li et al., 2021): assume, one after another, that the terms of the
// objective stay false. Each time that propagation refutes some of these assumptions, they are a
// core that holds below this node, and cost at least their least weight.
#pragma once

#include <array>

#include "bound.hpp"

class LocalCores : public Bound {
 public:
  LocalCores(Objective objective, Solver& solver, Meter& meter)
      : objective_(std::move(objective)),
        solver_(solver),
        meter_(meter),
        left_(2 * solver.columns()),
        is_in_core_(2 * solver.columns()) {
    for (auto [weight, literal] : objective_.terms) {
      order_.push_back(literal);
      heaviest_ = std::max(heaviest_, weight);
    }
  }

  bool derive(Cost allowed, Derivation& derivation) override {
    node_level_ = solver_.level();
    room_ = allowed - objective_.constant;
    for (auto [weight, literal] : objective_.terms) {
      left_[literal] = solver_.is_free(column_of(literal)) ? weight : 0;
      if (solver_.is_true(literal)) room_ -= weight;
    }
    meter_.add(4 * order_.size());
    derivation.reset(&objective_);
    gap_ = static_cast<double>(room_ + 1);
    if (room_ >= 0 && (node_level_ == 0 || gap_ <= reach_ || ++skipped_ % kProbeEvery == 0))
      collect_cores(derivation);
    return room_ < heaviest_ || node_level_ == 0;
  }

 private:
  // Looking ahead pays only where the gap is within reach. These steer towards two successes in
  // three, and now and then a larger gap is tried.
  static constexpr double kAfterSuccess = 1.02, kAfterFailure = 0.96;
  static constexpr int kProbeEvery = 100;

  void collect_cores(Derivation& derivation) {
    assumed_.clear();
    for (size_t next = 0; next < order_.size() && room_ >= 0; ++next) {
      Literal term = order_[next];
      if (left_[term] == 0 || solver_.is_false(term)) continue;
      std::vector<Literal> lemma;
      if (solver_.is_true(term)) {
        lemma = lemma_for(term);
      } else {
        assumed_.push_back(next);
        if (!refute(term, lemma)) continue;
      }
      next = charge(lemma, derivation, next) - 1;
    }
    solver_.undo_trial(node_level_);
    // The terms of these cores are likely to form cores at the next node too.
    std::ranges::stable_partition(order_, [&](Literal term) { return is_in_core_[term]; });
    for (Literal term : order_) is_in_core_[term] = false;
    meter_.add(10 * order_.size());
    if (node_level_ == 0) return;
    if (room_ < 0) {
      reach_ = std::max(reach_, gap_ * kAfterSuccess);
    } else if (gap_ <= reach_) {
      reach_ = std::min(reach_, 2 * gap_) * kAfterFailure;
    }
  }

  // Assumes that the term is false. Returns true if that breaks a constraint or costs another term.
  bool refute(Literal term, std::vector<Literal>& lemma) {
    solver_.decide(opposite(term));
    bool holds = solver_.propagate();
    for (Literal implied : solver_.above(solver_.level() - 1)) {
      if (left_[implied] > 0) return lemma = lemma_for(implied), true;
    }
    if (!holds) lemma = solver_.trace(solver_.conflict, node_level_);
    return !holds;
  }

  std::vector<Literal> lemma_for(Literal true_term) {
    std::vector<Literal> lemma = solver_.trace(std::array{opposite(true_term)}, node_level_);
    lemma.push_back(true_term);
    return lemma;
  }

  // Pays for the lemma's terms, and takes back the assumptions from the first that is used up.
  // Returns the place in the order from which to go on.
  size_t charge(const std::vector<Literal>& lemma, Derivation& derivation, size_t next) {
    auto is_term = [&](Literal literal) { return solver_.level_of(literal) > node_level_; };
    Cost least = room_ + 1;
    for (Literal literal : lemma) {
      if (is_term(literal)) least = std::min(least, left_[literal]);
    }
    int kept = std::max(solver_.level() - 1, node_level_);
    for (Literal literal : lemma) {
      if (!is_term(literal)) continue;
      is_in_core_[literal] = true;
      if ((left_[literal] -= least) == 0) kept = std::min(kept, solver_.level_of(literal) - 1);
    }
    room_ -= least;
    derivation.lemmas.add(lemma);
    derivation.lemma_multipliers.push_back(least);
    if (kept - node_level_ < std::ssize(assumed_)) next = assumed_[kept - node_level_];
    assumed_.resize(kept - node_level_);
    solver_.undo_trial(kept);
    return next;
  }

  Objective objective_;
  Solver& solver_;
  Meter& meter_;
  std::vector<Cost> left_;  // by literal: the weight that no core has used
  std::vector<uint8_t> is_in_core_;
  std::vector<Literal> order_;
  std::vector<size_t> assumed_;  // For each level of the trial, its place in the order.
  Cost room_ = 0;  // What a better cover may cost beyond the true terms and the cores so far.
  Cost heaviest_ = 0;
  double gap_ = 0;           // What the cores must add up to in order to prune this node.
  double reach_ = HUGE_VAL;  // The largest gap at which cores are worth looking for.
  int node_level_ = 0;
  int64_t skipped_ = 0;
};
