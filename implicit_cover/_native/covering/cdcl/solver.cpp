#include "solver.hpp"

Solver::Solver(const Matrix& matrix, Meter& meter)
    : activity(matrix.columns()),
      matrix_(matrix),
      meter_(meter),
      watches_(2 * matrix.columns()),
      values_(2 * matrix.columns()),
      level_of_(matrix.columns()),
      reasons_(matrix.columns()),
      was_chosen_(matrix.columns()),
      seen_(matrix.columns()) {
  for (int index = 0; index < matrix.rows.size(); ++index) {
    auto row = matrix.rows[index];
    if (row.size() > 1) {
      add_clause(row, 0);
    } else if (row.empty() || is_false(row[0])) {
      contradictory_ = true;
    } else if (!is_true(row[0])) {
      assign(row[0], kDecided);
    }
  }
  meter.add(30 * matrix.rows.items.size());
}

std::span<const Literal> Solver::above_root() const {
  return std::span(trail_).subspan(levels_.empty() ? trail_.size() : levels_[0].trail_size);
}

std::vector<Literal> Solver::negated_decisions() const {
  std::vector<Literal> literals;
  for (Level level : levels_) literals.push_back(opposite(trail_[level.trail_size]));
  return literals;
}

std::span<const Literal> Solver::reason_of(int column) {
  ClauseAt reason = reasons_[column];
  if (reason >= 0) return literals_of(reason);
  return given_reasons_[kDecided - 1 - reason];
}

Solver::ClauseAt Solver::add_clause(std::span<const Literal> literals, int glue) {
  assert(literals.size() >= 2);  // Two of them are watched.
  ClauseAt at = arena_.size();
  arena_.push_back(literals.size());
  arena_.push_back(glue);
  arena_.insert(arena_.end(), literals.begin(), literals.end());
  watches_[literals[0]].push_back({at, literals[1]});
  watches_[literals[1]].push_back({at, literals[0]});
  return at;
}

void Solver::assign(Literal literal, ClauseAt reason) {
  int column = column_of(literal);
  assert(is_free(column));
  values_[literal] = 1;
  values_[opposite(literal)] = -1;
  level_of_[column] = level();
  reasons_[column] = reason;
  trail_.push_back(literal);
  if (!is_zero(literal)) paid_ += matrix_.costs[column];
}

void Solver::decide(Literal literal) {
  assert(propagated_ == trail_.size());
  levels_.push_back({trail_.size(), given_reasons_.size()});
  assign(literal, kDecided);
}

void Solver::imply(std::span<const Literal> literals, std::vector<Literal> reason) {
  ClauseAt at = kDecided - 1 - static_cast<ClauseAt>(given_reasons_.size());
  assert(std::ranges::all_of(reason, [&](Literal literal) { return is_false(literal); }));
  given_reasons_.push_back(std::move(reason));
  for (Literal literal : literals) assign(literal, at);
}

void Solver::backjump(int target) {
  if (target >= level()) return;
  for (; trail_.size() > levels_[target].trail_size; trail_.pop_back()) {
    Literal literal = trail_.back();
    int column = column_of(literal);
    values_[literal] = values_[opposite(literal)] = 0;
    was_chosen_[column] = !is_zero(literal);
    if (!is_zero(literal)) paid_ -= matrix_.costs[column];
    activity.insert(column);
  }
  given_reasons_.resize(levels_[target].reason_count);
  levels_.resize(target);
  propagated_ = trail_.size();
}

bool Solver::propagate() {
  if (contradictory_) return conflict.clear(), false;
  while (propagated_ < trail_.size()) {
    if (!propagate(opposite(trail_[propagated_++]))) return false;
  }
  return true;
}

bool Solver::propagate(Literal falsified) {
  std::vector<Watch>& watches = watches_[falsified];
  meter_.add(40 + 6 * watches.size());
  auto kept = watches.begin();
  for (auto next = watches.begin(); next != watches.end();) {
    Watch watch = *kept++ = *next++;
    if (is_true(watch.blocker)) continue;
    std::span<Literal> clause = literals_of(watch.clause);
    if (clause[0] == falsified) std::swap(clause[0], clause[1]);
    kept[-1].blocker = clause[0];
    if (is_true(clause[0])) continue;
    auto spare =
        std::find_if(clause.begin() + 2, clause.end(), [&](Literal at) { return !is_false(at); });
    meter_.add(5 + (spare - clause.begin()));
    if (spare != clause.end()) {
      std::swap(clause[1], *spare);
      watches_[clause[1]].push_back(*--kept);
    } else if (is_false(clause[0])) {
      conflict.assign(clause.begin(), clause.end());
      watches.erase(kept, next);
      return false;
    } else {
      assign(clause[0], watch.clause);
    }
  }
  watches.erase(kept, watches.end());
  return true;
}

bool Solver::learn() {
  assert(std::ranges::all_of(conflict, [&](Literal literal) { return is_false(literal); }));
  // A bound's conflict may not involve the latest decisions at all.
  int conflict_level = 0;
  for (Literal literal : conflict)
    conflict_level = std::max(conflict_level, level_of_[column_of(literal)]);
  if (conflict_level == 0) return false;
  backjump(conflict_level);
  resolve_to_first_uip();
  drop_implied_literals();
  activity.decay();
  if (learned.size() == 1) {
    backjump(0);
    assign(learned[0], kDecided);
    return true;
  }
  auto level_of = [&](Literal literal) { return level_of_[column_of(literal)]; };
  std::swap(learned[1],
            *std::ranges::max_element(learned.begin() + 1, learned.end(), {}, level_of));
  int glue = glue_of_learned();
  backjump(level_of(learned[1]));
  assign(learned[0], add_clause(learned, glue));
  return true;
}

// Leaves `seen_` set for the columns of `learned`.
void Solver::resolve_to_first_uip() {
  learned.assign(1, -1);
  std::span<const Literal> clause = conflict;
  auto next = trail_.rbegin();
  for (int open = 0, pivot = -1;; clause = reason_of(pivot)) {
    meter_.add(20 + 10 * clause.size());
    for (Literal literal : clause) {
      int column = column_of(literal);
      if (column == pivot || seen_[column] || level_of_[column] == 0) continue;
      seen_[column] = true;
      activity.bump(column);
      level_of_[column] == level() ? void(++open) : learned.push_back(literal);
    }
    while (!seen_[column_of(*next)]) ++next;
    pivot = column_of(*next);
    if (--open == 0) break;
    seen_[pivot] = false;
  }
  learned[0] = opposite(*next);
}

// A literal adds nothing if the rest of its reason is in the clause already.
void Solver::drop_implied_literals() {
  std::vector<Literal> all = learned;
  auto is_covered = [&](Literal literal) {
    meter_.add(3);
    return seen_[column_of(literal)] || level_of_[column_of(literal)] == 0;
  };
  auto is_implied = [&](Literal literal) {
    int column = column_of(literal);
    return reasons_[column] != kDecided && std::ranges::all_of(reason_of(column), is_covered);
  };
  learned.erase(std::remove_if(learned.begin() + 1, learned.end(), is_implied), learned.end());
  for (Literal literal : all) seen_[column_of(literal)] = false;
}

int Solver::glue_of_learned() {
  std::vector<int> levels;
  for (Literal literal : learned) levels.push_back(level_of_[column_of(literal)]);
  std::ranges::sort(levels);
  meter_.add(20 * levels.size());
  return std::unique(levels.begin(), levels.end()) - levels.begin();
}

// Keeps the learned clauses that link few decisions, and rebuilds the arena without root literals.
void Solver::forget_half() {
  assert(level() == 0 && propagated_ == trail_.size());
  constexpr int kGlueKeptForGood = 2;
  std::vector<std::pair<int, ClauseAt>> ranks;
  auto next = [](const std::vector<int32_t>& arena, size_t at) { return at + 2 + arena[at]; };
  for (size_t at = 0; at < arena_.size(); at = next(arena_, at)) {
    if (arena_[at + 1] > kGlueKeptForGood)
      ranks.emplace_back(arena_[at + 1], -static_cast<ClauseAt>(at));
  }
  std::ranges::sort(ranks);
  for (auto [glue, minus_at] : std::span(ranks).subspan(ranks.size() / 2))
    arena_[1 - minus_at] = -1;

  std::vector<int32_t> old = std::move(arena_);
  arena_.clear();
  for (auto& watches : watches_) watches.clear();
  std::vector<Literal> open;
  for (size_t at = 0; at < old.size(); at = next(old, at)) {
    std::span<const Literal> clause(&old[at + 2], old[at]);
    if (old[at + 1] < 0 ||
        std::ranges::any_of(clause, [&](Literal literal) { return is_true(literal); }))
      continue;
    open.clear();
    std::ranges::copy_if(clause, std::back_inserter(open),
                         [&](Literal literal) { return !is_false(literal); });
    add_clause(open, old[at + 1]);
  }
  meter_.add(10 * old.size());
}
