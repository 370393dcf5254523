// From a conflict to a learned clause (first UIP), and from false literals to the decisions behind
// them.
#include "solver.hpp"

namespace {

constexpr int kDeepestImplication = 100;

}  // namespace

std::span<const Literal> Solver::reason_of(int column) {
  const Reason& reason = assigned_[column].reason;
  switch (reason.kind) {
    case Reason::kLiteral:
      return {&reason.at, 1};
    case Reason::kClause:
      return literals_of(reason.at);
    case Reason::kBound:
      return bound_reasons_[reason.at];
    default:
      assert(reason.kind == Reason::kInequality);
      explain(linear_[reason.at].given, column, explanation_);
      return explanation_;
  }
}

// Enough of the literals that were false before the column was implied. -1 asks for a conflict.
// The heaviest come first, so that the reason is short.
void Solver::explain(const Inequality& inequality, int column, std::vector<Literal>& reason) {
  int before = column < 0 ? trail_.size() : assigned_[column].position;
  auto was_false = [&](Literal literal) {
    return is_false(literal) && assigned_[column_of(literal)].position < before;
  };
  int64_t slack = -inequality.degree;
  for (auto [weight, literal] : inequality.terms) {
    bool is_gone = column_of(literal) == column || (was_false(literal) && level_of(literal) == 0);
    slack += is_gone ? 0 : weight;
  }
  reason.clear();
  for (auto [weight, literal] : inequality.terms) {
    if (slack < 0) break;
    if (was_false(literal) && level_of(literal) > 0) reason.push_back(literal), slack -= weight;
  }
  assert(slack < 0);
  meter_.add(5 * inequality.terms.size());
}

bool Solver::learn() {
  assert(std::ranges::all_of(conflict, [&](Literal literal) { return is_false(literal); }));
  // A bound's conflict may not involve the latest decisions at all.
  int conflict_level = 0;
  for (Literal literal : conflict) conflict_level = std::max(conflict_level, level_of(literal));
  if (conflict_level == 0) return contradictory_ = true, false;
  backjump(conflict_level);
  resolve_to_first_uip();
  drop_implied_literals();
  activity.decay();
  learned_glue = glue_of(learned);
  ProofId id = log(learned);
  if (learned.size() == 1) {
    backjump(0);
    assign(learned[0], {Reason::kDecided, 0});
    return true;
  }
  auto by_level = [&](Literal literal) { return level_of(literal); };
  std::swap(learned[1],
            *std::ranges::max_element(learned.begin() + 1, learned.end(), {}, by_level));
  backjump(level_of(learned[1]));
  assign(learned[0], {Reason::kClause, store(learned, learned_glue, id)});
  return true;
}

// Leaves the columns of `learned` marked.
void Solver::resolve_to_first_uip() {
  learned.assign(1, -1);
  std::span<const Literal> clause = conflict;
  auto next = trail_.rbegin();
  for (int open = 0, pivot = -1;; clause = reason_of(pivot)) {
    meter_.add(30 + 10 * clause.size());
    for (Literal literal : clause) {
      int column = column_of(literal);
      if (column == pivot || marks_[column] || level_of(literal) == 0) continue;
      marks_[column] = kSeen;
      activity.bump(column);
      level_of(literal) == level() ? void(++open) : learned.push_back(literal);
    }
    while (!marks_[column_of(*next)]) ++next;
    pivot = column_of(*next);
    if (--open == 0) break;
    marks_[pivot] = kUnseen;
    auto [kind, at] = assigned_[pivot].reason;
    if (kind != Reason::kClause || arena_[at + kGlue] == kGiven) continue;
    if (std::exchange(arena_[at + kIdleRounds], 0) > 0)
      arena_[at + kGlue] = std::min(arena_[at + kGlue], glue_of(literals_of(at)));
  }
  learned[0] = opposite(*next);
}

// A literal adds nothing if its reasons all lead back into the clause.
void Solver::drop_implied_literals() {
  glue_of(learned);  // It stamps the clause's levels.
  marked_.clear();
  for (Literal literal : learned) marked_.push_back(column_of(literal));
  auto is_needless = [&](Literal literal) { return is_implied(column_of(literal), 0); };
  learned.erase(std::remove_if(learned.begin() + 1, learned.end(), is_needless), learned.end());
  for (int column : marked_) marks_[column] = kUnseen;
}

bool Solver::is_implied(int column, int depth) {
  auto [level, position, reason] = assigned_[column];
  if (level == 0) return true;
  if (depth > 0 && marks_[column]) return marks_[column] != kNeeded;
  // An inequality's reason is dear to build, and all share one buffer.
  if (reason.kind == Reason::kDecided || reason.kind == Reason::kInequality ||
      level_stamps_[level] != stamp_ || depth > kDeepestImplication)
    return false;
  bool implied = std::ranges::all_of(reason_of(column), [&](Literal literal) {
    meter_.add(8);
    return column_of(literal) == column || is_implied(column_of(literal), depth + 1);
  });
  if (depth > 0) marks_[column] = implied ? kImplied : kNeeded, marked_.push_back(column);
  return implied;
}

int Solver::glue_of(std::span<const Literal> literals) {
  if (std::ssize(level_stamps_) <= level()) level_stamps_.resize(level() + 1);
  ++stamp_;
  int glue = 0;
  bool is_assumed = false;
  for (Literal literal : literals) {
    int level = level_of(literal);
    if (std::exchange(level_stamps_[level], stamp_) == stamp_) continue;
    level <= assumption_levels ? void(is_assumed = true) : void(++glue);
  }
  meter_.add(4 * literals.size());
  return glue + is_assumed;
}

std::vector<Literal> Solver::trace(std::span<const Literal> false_literals, int level) {
  std::vector<Literal> clause;
  marked_.clear();
  auto visit = [&](std::span<const Literal> literals) {
    meter_.add(20 + 6 * literals.size());
    for (Literal literal : literals) {
      if (level_of(literal) > 0 && std::exchange(marks_[column_of(literal)], kSeen) == kUnseen)
        marked_.push_back(column_of(literal));
    }
  };
  visit(false_literals);
  for (size_t next = 0; next < marked_.size(); ++next) {
    const Assigned& own = assigned_[marked_[next]];
    own.level <= level || own.reason.kind == Reason::kDecided
        ? clause.push_back(opposite(trail_[own.position]))
        : visit(reason_of(marked_[next]));
  }
  for (int column : marked_) marks_[column] = kUnseen;
  return clause;
}
