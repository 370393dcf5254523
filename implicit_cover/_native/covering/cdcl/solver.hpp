// The clause-learning base: watched literals, first-UIP learning and clause deletion. It knows
// nothing of bounds, which reach it as conflicts and as implied literals with a reason.
#pragma once

#include "../goal.hpp"
#include "activity.hpp"

class Solver {
 public:
  Solver(const Matrix& matrix, Meter& meter);

  bool is_true(Literal literal) const { return values_[literal] > 0; }
  bool is_false(Literal literal) const { return values_[literal] < 0; }
  bool is_free(int column) const { return values_[one(column)] == 0; }
  bool was_chosen(int column) const { return was_chosen_[column]; }
  int level() const { return levels_.size(); }
  Cost paid() const { return paid_; }
  const std::vector<Literal>& trail() const { return trail_; }
  std::span<const Literal> above_root() const;
  std::vector<Literal> negated_decisions() const;

  void decide(Literal literal);
  // Each literal is implied for as long as all of `reason` is false.
  void imply(std::span<const Literal> literals, std::vector<Literal> reason);
  // Returns false, with `conflict` set, if a clause has only false literals.
  bool propagate();
  // Learns from `conflict` and jumps back. Returns false if no decision is to blame.
  bool learn();
  void backjump(int level);
  void forget_half();  // only at the root

  std::vector<Literal> conflict, learned;
  Activity activity;

 private:
  // A clause is its size, its glue (0 if original) and its literals, in one arena.
  using ClauseAt = int32_t;
  struct Watch {
    ClauseAt clause;
    Literal blocker;  // if this is true, the clause need not be read
  };
  struct Level {
    size_t trail_size, reason_count;
  };
  static constexpr ClauseAt kDecided = -1;  // lower values stand for `given_reasons_`

  std::span<Literal> literals_of(ClauseAt at) {
    return {&arena_[at + 2], static_cast<size_t>(arena_[at])};
  }
  std::span<const Literal> reason_of(int column);
  ClauseAt add_clause(std::span<const Literal> literals, int glue);
  void assign(Literal literal, ClauseAt reason);
  bool propagate(Literal falsified);
  void resolve_to_first_uip();
  void drop_implied_literals();
  int glue_of_learned();

  const Matrix& matrix_;
  Meter& meter_;
  std::vector<int32_t> arena_;
  std::vector<std::vector<Watch>> watches_;
  std::vector<int8_t> values_;
  std::vector<int> level_of_;
  std::vector<ClauseAt> reasons_;
  std::vector<std::vector<Literal>> given_reasons_;
  std::vector<uint8_t> was_chosen_, seen_;
  std::vector<Literal> trail_;
  std::vector<Level> levels_;
  size_t propagated_ = 0;
  Cost paid_ = 0;
  bool contradictory_ = false;
};
