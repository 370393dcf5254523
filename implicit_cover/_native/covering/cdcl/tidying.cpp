// Keeps the learned clauses few and short. A clause that links few levels (its glue) is likely to
// serve again, so those are kept longer, and shortened by trying their literals (vivification).
#include <array>
#include <tuple>

#include "solver.hpp"

namespace {

constexpr int kGlueKeptForGood = 2, kGoodGlue = 6;
constexpr int kRoundsOfGrace = 2;   // for a clause of good glue that no conflict has used
constexpr int kVivifyingShare = 8;  // one tick in this many

}  // namespace

void Solver::tidy(bool forget, bool vivify) {
  assert(level() == 0);
  if (has_new_inequalities()) attach_inequalities();
  if (!forget || !propagate()) return;
  forget_idle_clauses();
  if (vivify) vivify_best_clauses();
  if (propagate()) rebuild_clauses();
}

void Solver::forget_idle_clauses() {
  std::vector<std::tuple<int, int, ClauseAt>> ranks;
  for (size_t at = 0; at < arena_.size(); at += kHeader + arena_[at + kSize]) {
    int glue = arena_[at + kGlue], size = arena_[at + kSize];
    if (glue <= kGlueKeptForGood || size == 2) continue;
    int idle = arena_[at + kIdleRounds]++;
    if (glue > kGoodGlue || idle >= kRoundsOfGrace)
      ranks.emplace_back(idle > 0, glue * 1000 + std::min(size, 999), at);
  }
  std::ranges::sort(ranks);
  for (auto [is_idle, rank, at] : std::span(ranks).subspan(ranks.size() * 2 / 5))
    arena_[at + kGlue] = kDeleted;
}

void Solver::vivify_best_clauses() {
  std::vector<ClauseAt> fresh;
  for (size_t at = 0; at < arena_.size(); at += kHeader + arena_[at + kSize]) {
    int glue = arena_[at + kGlue];
    if (glue > kGiven && glue <= kGoodGlue && !arena_[at + kVivified]) fresh.push_back(at);
  }
  std::ranges::stable_sort(fresh, {}, [&](ClauseAt at) { return arena_[at + kGlue]; });
  int64_t deadline = meter_.ticks() + (meter_.ticks() - vivified_until_) / kVivifyingShare;
  for (ClauseAt at : fresh) {
    if (meter_.ticks() > deadline || !propagate()) break;
    vivify(at);
  }
  vivified_until_ = meter_.ticks();
}

void Solver::vivify(ClauseAt at) {
  arena_[at + kVivified] = true;
  std::vector<Literal> literals(literals_of(at).begin(), literals_of(at).end()), shorter;
  if (std::ranges::any_of(literals, [&](Literal literal) { return is_true(literal); })) return;
  std::ranges::stable_sort(literals, {},
                           [&](Literal literal) { return -activity.score(column_of(literal)); });
  for (Literal literal : literals) {
    if (is_false(literal)) continue;
    if (is_true(literal)) {
      shorter = trace(std::array{opposite(literal)});
      shorter.push_back(literal);
      break;
    }
    decide(opposite(literal));
    if (!propagate()) {
      shorter = trace(conflict);
      break;
    }
  }
  undo_trial(0);
  if (shorter.empty() || shorter.size() >= literals.size()) return;
  int glue = std::min<int>(std::exchange(arena_[at + kGlue], kDeleted), shorter.size());
  size_t end = arena_.size();
  add_clause(shorter, glue, log(shorter));
  if (arena_.size() > end) arena_[end + kVivified] = true;
}

// Leaves out what is deleted, and what the root has settled. Clauses of two literals go first in
// each watch list, since they are the cheapest to propagate.
void Solver::rebuild_clauses() {
  assert(level() == 0 && propagated_ == trail_.size());
  log_units();
  std::vector<int32_t> old = std::move(arena_);
  arena_.clear();
  arena_.reserve(old.size());
  for (auto& watches : watches_) watches.clear();
  for (bool wants_pairs : {true, false}) {
    for (size_t at = 0; at < old.size(); at += kHeader + old[at + kSize]) {
      if ((old[at + kSize] == 2) != wants_pairs) continue;
      meter_.add(30 + 5 * old[at + kSize]);
      if (old[at + kGlue] == kDeleted) {
        if (proof) proof->forget(old[at + kProofId]);
        continue;
      }
      size_t end = arena_.size();
      add_clause(std::span(old).subspan(at + kHeader, old[at + kSize]), old[at + kGlue],
                 old[at + kProofId]);
      if (arena_.size() == end) continue;
      for (Field field : {kIdleRounds, kVivified}) arena_[end + field] = old[at + field];
    }
  }
}
