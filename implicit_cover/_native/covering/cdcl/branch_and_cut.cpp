#include "branch_and_cut.hpp"

namespace {

constexpr int64_t kDiveConflicts = 3, kFirstRun = 30;
// Of the work on the proof, this share may go into covers in vain. Without a cover it is all.
constexpr double kCoverShare = 0.2;
// Small tables are proved in this time, so only then does the search for covers start.
constexpr int64_t kQuickTicks = 3'000'000;
// Cutting ends once so many rounds together close less than this share of the gap.
constexpr int kRounds = 3;
constexpr double kLeastGain = 0.03;

}  // namespace

void BranchAndCut::run(bool may_copy) {
  Meter& meter = search_.meter;
  probe();
  for (int64_t start = meter.ticks(); !search_for(0, false); start = meter.ticks()) {
    proof_ticks_ += meter.ticks() - start, start = meter.ticks();
    if (bound_.is_paused) continue;
    Cost before = search_.goal.upper();
    if (cover_ticks_ + kQuickTicks > (before < kInfinite ? kCoverShare : 1) * proof_ticks_) {
      int64_t conflicts =
          search_.options.restarts ? kFirstRun + search_.conflicts : Search::kNoLimit;
      if (!add_cuts() && search_for(conflicts, false)) return;
      proof_ticks_ += meter.ticks() - start;
      continue;
    }
    // Once there is a cover, neighbourhoods improve on it sooner than further dives do.
    if (tries_++ == 0 || before >= kInfinite) {
      if (search_for(kDiveConflicts, true)) return;
    } else if (may_copy) {
      search_near_the_lp();
    }
    if (search_.goal.upper() == before) cover_ticks_ += meter.ticks() - start + kQuickTicks;
  }
}

// A value that propagation refutes is ruled out far more cheaply than by the LP.
void BranchAndCut::probe() {
  Solver& solver = search_.solver;
  search_.return_to_root();
  int64_t deadline = search_.meter.ticks() + 5000 * int64_t{solver.columns()};
  for (; probed_ < 2 * solver.columns() && search_.meter.ticks() < deadline; ++probed_) {
    search_.meter.pause();
    if (!solver.propagate() || !solver.is_free(column_of(probed_))) continue;
    solver.decide(probed_);
    bool holds = solver.propagate();
    solver.undo_trial(0);
    if (!holds) solver.add_clause({opposite(probed_)});
  }
}

// From the root. Returns true once no cover is cheaper than the best.
bool BranchAndCut::search_for(int64_t conflicts, bool dives) {
  bound_.dives = dives;
  return search_.branch_and_bound(&bound_, conflicts);
}

bool BranchAndCut::add_cuts() {
  if (has_stalled_ || !search_.options.cuts) return false;
  double bound = bounds_.emplace_back(bound_.objective());
  double gap = std::min(static_cast<double>(search_.goal.upper()) - bound, bound);
  // The work so far is that of the first LP, which tells what a round may take.
  if (bounds_.size() == 1) cut_ticks_ = kQuickTicks + proof_ticks_ / 8;
  has_stalled_ =
      bounds_.size() > kRounds && bound - bounds_.end()[-kRounds - 1] <= kLeastGain * gap;
  has_stalled_ = has_stalled_ || !bound_.add_cuts(cut_ticks_);
  return !has_stalled_;
}

// Fixes the columns that are whole in the LP, those with the largest reduced costs first. Or it
// fixes only those on which the best cover agrees (Danna, Rothberg and Le Pape, 2005).
void BranchAndCut::search_near_the_lp() {
  std::span<const double> values = bound_.values();
  std::vector<uint8_t> best = search_.goal.best();
  bool must_agree = !best.empty() && agreed_.debt() < promising_.debt();
  std::vector<std::tuple<double, int, Literal>> ranked;
  for (int column = 0; column < std::ssize(values); ++column) {
    bool is_high = values[column] > 0.5;
    if (!search_.solver.is_free(column) || std::abs(values[column] - is_high) > 0.01) continue;
    if (must_agree && best[column] != is_high) continue;
    double certainty = std::abs(bound_.reduced_cost(column)) * (1000 + random_.below(1000));
    ranked.emplace_back(-certainty, random_.below(INT32_MAX), is_high ? one(column) : zero(column));
  }
  std::ranges::sort(ranked);
  search_.meter.add(100 * values.size());
  std::vector<Literal> literals;
  for (auto [rank, tie, literal] : ranked) literals.push_back(literal);
  auto method = [](Search& rest) { BranchAndCut(rest).run(false); };
  (must_agree ? agreed_ : promising_).search(search_, literals, method);
}
