// The clause-learning base. It propagates clauses by watched literals, at-most-one groups without
// any state, and inequalities by their slack. It knows nothing of bounds, which reach it as
// conflicts and as implied literals with a reason.
#pragma once

#include <utility>

#include "../goal.hpp"
#include "../program.hpp"
#include "activity.hpp"
#include "proof.hpp"

class Solver {
 public:
  Solver(const Program& program, Meter& meter);

  int columns() const { return assigned_.size(); }  // with those that were added
  bool is_true(Literal literal) const { return values_[literal] > 0; }
  bool is_false(Literal literal) const { return values_[literal] < 0; }
  bool is_free(int column) const { return values_[one(column)] == 0; }
  bool is_contradictory() const { return contradictory_; }
  int level() const { return levels_.size(); }
  int level_of(Literal literal) const { return assigned_[column_of(literal)].level; }
  Cost paid() const { return paid_; }
  const std::vector<Literal>& trail() const { return trail_; }
  std::span<const Literal> above(int level) const;
  std::vector<Literal> negated_decisions() const;

  // These three are for the root only. With a proof, propagation must imply the clause.
  int add_column();
  void add_clause(std::span<const Literal> literals) {
    add_clause(literals, kGiven, log(literals));
  }
  void add_clause(std::initializer_list<Literal> literals) { add_clause(std::span(literals)); }

  // A learned inequality takes part in propagation from the next `tidy` on, until it is dropped.
  ConstraintId learn_inequality(Inequality inequality);
  void drop_inequality(ConstraintId id) { linear_.at(id - rows_).is_dropped = true; }
  const Inequality& inequality(ConstraintId id) const { return linear_.at(id - rows_).given; }
  ConstraintId constraints() const { return rows_ + linear_.size(); }
  bool has_new_inequalities() const { return attached_ < linear_.size(); }

  // Opens a level. It stays empty if the literal is true already.
  void decide(Literal literal);
  // Each literal is implied for as long as all of `reason` is false.
  void imply(std::span<const Literal> literals, std::vector<Literal> reason);
  // Returns false, with `conflict` set, if a constraint is broken.
  bool propagate();
  // Learns from `conflict` and jumps back. Returns false if no decision is to blame.
  bool learn();
  void backjump(int level);
  // Jumps back without saving the values, since a trial says nothing about where covers lie.
  void undo_trial(int level);

  // Follows false literals back to the decisions above `level`, and to whatever is assigned up to
  // that level but not at the root. Returns a clause of these, all false.
  std::vector<Literal> trace(std::span<const Literal> false_literals, int level = 0);

  // At the root: drops the learned clauses that are of little use, and shortens the best ones.
  void tidy(bool forget, bool vivify);

  // These do nothing unless there is a proof.
  ProofId log(std::span<const Literal> clause) { return proof ? proof->clause(clause) : 0; }
  // The checker forgets what the root has settled along with its reasons, so call this before any
  // go.
  void log_units();
  ProofId log_unit(Literal settled) {
    return log_units(), unit_ids_[assigned_[column_of(settled)].position];
  }
  // At the root. All but one of the literals hold, as propagation shows for each pair of them.
  ProofId log_clique(std::span<const Literal> literals);

  Proof* proof = nullptr;
  std::vector<Literal> conflict, learned;
  int learned_glue = 0;
  int assumption_levels = 0;  // These count as one in a clause's glue.
  Activity activity;
  std::vector<uint8_t> was_chosen;

 private:
  // A clause is this header and then its literals, in one arena.
  using ClauseAt = int32_t;
  enum Field { kSize, kGlue, kIdleRounds, kVivified, kResumeAt, kProofId, kHeader };
  // These stand in place of a learned clause's glue.
  static constexpr int kGiven = 0, kDeleted = -1;

  struct Watch {
    Literal blocker;  // if this is true, the clause need not be read
    ClauseAt clause;  // negative for a clause of two literals, which never needs to be read
  };
  // `at` is the false literal, or the place of the clause, inequality or bound's reason. Units at
  // the root count as decided.
  struct Reason {
    enum { kDecided, kLiteral, kClause, kInequality, kBound } kind;
    int at;
  };
  struct Assigned {
    int level, position;
    Reason reason;
  };
  struct Linear {
    Inequality given;  // heaviest term first
    int64_t slack;     // how much more weight may turn false
    bool is_dropped = false;
  };
  struct Occurrence {
    int linear;
    int64_t weight;  // 0 in an at-most-one group
  };
  struct Level {
    size_t trail_size, bound_reasons;
  };
  enum Mark : uint8_t { kUnseen, kSeen, kImplied, kNeeded };

  std::span<Literal> literals_of(ClauseAt at) {
    return {&arena_[at + kHeader], static_cast<size_t>(arena_[at + kSize])};
  }
  ClauseAt store(std::span<const Literal> literals, int glue, ProofId id);
  void add_clause(std::span<const Literal> literals, int glue, ProofId id);
  void attach_inequalities();
  void assign(Literal literal, Reason reason);
  bool propagate_clauses(Literal falsified);
  bool propagate_group(const Inequality& group, Literal falsified);
  bool propagate_inequality(int index);

  // False literals, and perhaps the column's own. Valid until the next call.
  std::span<const Literal> reason_of(int column);
  void explain(const Inequality& inequality, int column, std::vector<Literal>& reason);
  void resolve_to_first_uip();
  void drop_implied_literals();
  bool is_implied(int column, int depth);
  int glue_of(std::span<const Literal> literals);

  void forget_idle_clauses();
  void vivify_best_clauses();
  void vivify(ClauseAt at);
  void rebuild_clauses();

  Meter& meter_;
  ConstraintId rows_;  // The numbers of the inequalities start here.
  std::vector<Cost> costs_;
  std::vector<int32_t> arena_;
  std::vector<std::vector<Watch>> watches_;
  std::vector<Linear> linear_;
  // For each literal, the inequalities whose slack falls when it turns false. The whole list is
  // empty if there is no inequality.
  std::vector<std::vector<Occurrence>> occurrences_;
  size_t attached_ = 0;

  std::vector<int8_t> values_;
  std::vector<Assigned> assigned_;
  std::vector<std::vector<Literal>> bound_reasons_;
  std::vector<Literal> trail_;
  std::vector<Level> levels_;
  std::vector<ProofId> unit_ids_;
  size_t propagated_ = 0;
  Cost paid_ = 0;
  bool contradictory_ = false;

  std::vector<Mark> marks_;
  std::vector<int> marked_;
  std::vector<Literal> explanation_;
  std::vector<int64_t> level_stamps_;
  int64_t stamp_ = 0, vivified_until_ = 0;
};
