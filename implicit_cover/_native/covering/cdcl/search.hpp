// Branch and bound inside a clause-learning solver: a cover that is found and a bound that is
// exceeded are conflicts like any other, so the search learns from them and jumps back.
//
// All that it learns holds for every cover that is cheaper than the best. So one search serves
// different methods in turn, and each may be interrupted wherever the meter pauses.
#pragma once

#include "explanation.hpp"

class Search {
 public:
  enum class Answer { kCover, kRefuted, kUnknown };
  static constexpr int64_t kNoLimit = INT64_MAX / 2;

  // How one method runs the search.
  struct Style {
    bool must_improve = true;  // Otherwise any cover is an answer, whatever it costs.
    Bound* bound = nullptr;
    std::span<const uint8_t> guide = {};  // Decisions follow this cover.
  };

  Search(const Program& program, const Options& options, Goal& goal, Meter& meter);

  // Goes back to the root first.
  void set_style(Style style);
  void return_to_root();

  // A cover in which the assumptions hold. It has been offered, and is still the solver's trail.
  Answer solve(std::span<const Literal> assumptions, int64_t conflicts = kNoLimit);

  // Returns true once no cover is cheaper than the best, and false after so many conflicts.
  bool branch_and_bound(Bound* bound, int64_t most_conflicts = kNoLimit);

  const Objective& costs() const { return explainer_.costs; }

  const Program& program;
  const Options& options;
  Goal& goal;
  Meter& meter;
  Solver solver;
  std::vector<Literal> core;  // After kRefuted: assumptions that cannot all hold.
  ProofId core_id = 0;
  Cost unit = 0;  // The greatest common divisor of the costs.
  int64_t conflicts = 0, clause_deletions = 0;

 private:
  Verdict apply_bounds();
  void update_target();
  bool learn();
  bool restart_if_due();
  Literal next_decision();
  void offer();
  void backjump(int level);

  Explainer explainer_;
  Derivation derivation_;
  Style style_;
  Cost total_cost_;
  std::vector<Literal> assumed_, target_;
  size_t longest_trail_ = 0;
  double recent_glue_ = 0, usual_glue_ = 0;
  int64_t restarted_at_ = 0, restarts_ = 0, next_forgetting_;
  bool is_at_cover_ = false;
};
