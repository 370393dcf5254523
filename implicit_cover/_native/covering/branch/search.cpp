// Branch and bound (Villa, Figure 3): reduce, bound, split into blocks, and branch on a column.
//
// Decisions live on a stack of our own. A nested search starts only on a table of at most half the
// size, so the depth of recursion is logarithmic.
#include "../engines.hpp"
#include "../partition.hpp"
#include "../rules/rules.hpp"
#include "endgame.hpp"
#include "independent_set.hpp"
#include "lagrangian.hpp"
#include "nested_goals.hpp"
#include "soft_conflicts.hpp"
#include "symmetry.hpp"

namespace {

constexpr int64_t kSmallestCopy = 100;  // A table with fewer entries is not worth compacting.

// A node is bounded again if fixing columns leaves less than this share of its entries.
constexpr double kWorthAnotherBound = 0.85;
constexpr int64_t kTicksPerDominatedEntry = 10;
// A row is very short if the average row is this many times as long.
constexpr int64_t kVeryShort = 16;
// An orbit is large if it holds at least one in this many columns.
constexpr int64_t kLargeOrbit = 50;
constexpr size_t kMostSavedMultipliers = 4'000'000;
constexpr int64_t kSymmetryTicksPerEntry = 1000;

enum class Bounding { kIndependentSet, kLagrangian, kSoftConflicts };

Bounding bounding_for(const Matrix& matrix, const Options& options) {
  if (!options.lagrangian) return Bounding::kIndependentSet;
  return is_mostly_soft(matrix) ? Bounding::kSoftConflicts : Bounding::kLagrangian;
}

// What all nested searches of one run have in common.
struct Run {
  const Options& options;
  Bounding bounding;
  Meter& meter;
  Allowance allowance;
  bool is_handing_back = false;
  WorkBudget dominance{1'000'000, 0.05};
  WorkBudget partition{1'000'000, 0.02};
  WorkBudget symmetry{20'000'000, 0.02};
  int64_t nodes = 0;
};

// Symmetry that the parent used is always looked for again. Where it is only possible, it has a
// work budget.
enum class Symmetry { kNone, kPossible, kUsed };

// What a node passes on to its children.
struct WarmStart {
  std::vector<float> multipliers;
  Symmetry symmetry;
};

class Search {
 public:
  Search(Matrix matrix, WarmStart warm_start, Goal& goal, Run& run, bool is_outermost)
      : table_(std::move(matrix), run.meter),
        independent_set_(table_),
        lagrangian_(table_),
        soft_conflicts_(table_),
        warm_start_(std::move(warm_start)),
        goal_(goal),
        run_(run),
        options_(run.options),
        is_outermost_(is_outermost),
        started_at_(run.meter.ticks()) {
    for (int column = 0; column < table_.columns(); ++column)
      cheapest_ = std::min(cheapest_, table_.cost(column));
  }

  void run() {
    for (;;) {
      if (int column = visit_node(); column >= 0) {
        choose(column);
        if (!hand_back_first_branch()) continue;
      }
      if (!backtrack()) return;
    }
  }

 private:
  struct Decision {
    size_t trail_size;
    std::vector<Literal> other_branch;
    WarmStart warm_start;
    Cost lower;        // holds for the other branch too
    bool wants_bound;  // the left-hand bound applies, and the child has not given it yet
    int64_t made_at;   // in ticks
  };

  Cost remaining() const { return goal_.upper() - table_.paid(); }

  // What is to be done with a node after a step of work on it.
  enum class Next { kClose, kRepeat, kGoOn };

  // The column to branch on, or -1 if nothing below this node is left to search.
  int visit_node() {
    ++run_.nodes;
    for (;;) {
      run_.meter.add(200);
      run_.meter.pause();
      if (!simplify() || finish_directly()) return -1;
      // The first bound is a thorough one, and much cheaper block by block.
      Next next = run_.nodes == 1 ? split() : Next::kGoOn;
      if (next == Next::kGoOn) next = tighten();
      if (next == Next::kGoOn) next = split();
      if (next != Next::kRepeat) return next == Next::kGoOn ? branching_column() : -1;
    }
  }

  // Applies the rules. Returns false if that settles the node.
  bool simplify() {
    if (!settle_forced_columns(table_) || remaining() <= 0) return false;
    if (!is_endgame()) return reduce() && remaining() > 0;
    finish_with_a_pair();
    return false;
  }

  // Returns true if the node is a cover as it stands, or was small enough to search as a copy.
  bool finish_directly() {
    if (zeros_satisfy_all_rows()) {
      goal_.offer(table_.paid(), table_.chosen());
      return true;
    }
    if (table_.entries() < kSmallestCopy || 2 * table_.live_entries() > table_.entries())
      return false;
    search_compacted_copy();
    return true;
  }

  // Bounds the node. It is simplified again if that has fixed many columns.
  Next tighten() {
    int64_t entries = table_.live_entries();
    if (!bound() || !settle_forced_columns(table_)) return Next::kClose;
    bool shrank = table_.live_entries() < entries * (options_.lagrangian ? kWorthAnotherBound : 1);
    return shrank || zeros_satisfy_all_rows() ? Next::kRepeat : Next::kGoOn;
  }

  Next split() {
    int64_t entries = table_.live_entries();
    if (!solve_small_blocks()) return Next::kClose;
    return table_.live_entries() < entries ? Next::kRepeat : Next::kGoOn;
  }

  int branching_column() const {
    if (run_.bounding == Bounding::kIndependentSet) return independent_set_.branching_column();
    if (run_.bounding == Bounding::kSoftConflicts) return soft_conflicts_.branching_column();
    return lagrangian_.branching_column(very_short_row());
  }

  // Whether at most two more columns are affordable, so that trying the pairs settles the node.
  bool is_endgame() const {
    bool masks_are_small = int64_t{table_.live_rows()} * table_.columns() <= 64 * table_.entries();
    return remaining() <= 3 * cheapest_ && !table_.has_zeros() && table_.live_rows() > 0 &&
           masks_are_small;
  }

  void finish_with_a_pair() {
    std::vector<int> pair = cheapest_pair(table_, remaining());
    for (int column : pair) table_.assign(one(column), Rule::kSearch);
    if (!pair.empty()) goal_.offer(table_.paid(), table_.chosen());
  }

  // A row that is far shorter than the others is worth exhausting first.
  int very_short_row() const {
    if (table_.live_entries() < 2 * kVeryShort * table_.live_rows()) return -1;
    int shortest = -1;
    for (int row = 0; row < table_.rows(); ++row) {
      if (table_.is_live(row) && (shortest < 0 || table_.size(row) < table_.size(shortest)))
        shortest = row;
    }
    return kVeryShort * table_.size(shortest) * table_.live_rows() < table_.live_entries()
               ? shortest
               : -1;
  }

  bool reduce() {
    int64_t start = run_.meter.ticks(), entries = table_.live_entries();
    bool feasible =
        apply_reversible_rules(table_, options_, start + run_.dominance.left(run_.meter));
    run_.dominance.charge(run_.meter.ticks() - start);
    run_.dominance.reward(kTicksPerDominatedEntry * (entries - table_.live_entries()));
    return feasible;
  }

  bool zeros_satisfy_all_rows() const {
    if (!table_.has_zeros()) return table_.live_rows() == 0;
    auto is_open_zero = [&](Literal entry) { return is_zero(entry) && table_.is_open(entry); };
    for (int row = 0; row < table_.rows(); ++row) {
      run_.meter.add(3);
      if (table_.is_live(row) && std::ranges::none_of(table_.row(row), is_open_zero)) return false;
    }
    return true;
  }

  // Bounds the node and fixes what columns it can. Returns false if the node is pruned.
  bool bound() {
    Cost lower = lower_bound();
    lower_ = table_.paid() + lower;
    if (decisions_.empty()) {
      goal_.prove(lower_);
    } else if (Decision& last = decisions_.back(); last.wants_bound) {
      // Leaving out a column with no 0 only leaves more rows to cover (Theorem 4.3).
      last.lower = std::max(last.lower, lower_ - table_.cost(column_of(last.other_branch[0])));
      last.wants_bound = false;
    }
    if (lower >= remaining()) return false;
    if (!options_.limit_bound) return true;
    if (run_.bounding == Bounding::kLagrangian) {
      lagrangian_.fix_columns(remaining());
    } else if (run_.bounding == Bounding::kSoftConflicts) {
      soft_conflicts_.fix_columns(remaining());
    } else {
      independent_set_.fix_columns(remaining());
    }
    return true;
  }

  Cost lower_bound() {
    if (run_.bounding == Bounding::kIndependentSet) return independent_set_.bound();
    if (run_.bounding == Bounding::kSoftConflicts) return soft_conflicts_.bound(remaining());
    bool afresh = warm_start_.multipliers.empty();
    Cost lower = afresh ? independent_set_.bound() : 0;
    if (lower >= remaining()) return lower;
    return std::max(lower, lagrangian_.bound(warm_start_.multipliers, remaining(),
                                             afresh ? Lagrangian::kThorough : Lagrangian::kQuick));
  }

  void search_compacted_copy() {
    Extract live = table_.extract_live();
    CopyGoal goal(goal_, table_, live.columns, decisions_.empty());
    Search(std::move(live.matrix), warm_start_for(live), goal, run_,
           is_outermost_ && decisions_.empty())
        .run();
  }

  // Solves all blocks but the largest, and takes their covers. Returns false if one is too dear.
  bool solve_small_blocks() {
    if (!options_.partition || run_.partition.left(run_.meter) < 0) return true;
    int64_t start = run_.meter.ticks();
    std::vector<std::vector<int>> blocks = find_blocks(table_);
    if (blocks.size() == 1) run_.partition.charge(run_.meter.ticks() - start);
    for (const std::vector<int>& rows : std::span(blocks).first(blocks.size() - 1)) {
      Extract block = table_.extract(rows);
      Cost limit = remaining();
      BlockGoal goal(limit);
      Search(std::move(block.matrix), warm_start_for(block), goal, run_, false).run();
      if (goal.cost == limit) return false;
      for (int column : goal.chosen) table_.assign(one(block.columns[column]), Rule::kSearch);
      for (int column : block.columns) {
        if (table_.is_free(column)) table_.assign(zero(column), Rule::kSearch);
      }
    }
    return true;
  }

  WarmStart warm_start_for(const Extract& part) const {
    return {multipliers_for(part, warm_start_.multipliers), warm_start_.symmetry};
  }

  void choose(int column) {
    assert(table_.is_free(column));
    std::vector<int> orbit = very_short_row() < 0 ? orbit_near(column) : std::vector{column};
    // The branch that fixes a whole orbit should be the likely one, or it is closed at once.
    bool leave_out =
        orbit.size() > 1 && 2 * remaining() > free_cost() && goal_.upper() < kInfinite / 2;
    Decision decision{table_.trail().size(), {}, {{}, warm_start_.symmetry}, lower_, false,
                      run_.meter.ticks()};
    for (int member : orbit)
      decision.other_branch.push_back(leave_out ? one(member) : zero(member));
    decision.wants_bound = options_.left_bound && !leave_out && table_.count(zero(orbit[0])) == 0;
    if (decisions_.size() * table_.rows() < kMostSavedMultipliers)
      decision.warm_start = warm_start_;
    table_.assign(opposite(decision.other_branch[0]), Rule::kSearch);
    decisions_.push_back(std::move(decision));
  }

  Cost free_cost() const {
    Cost sum = 0;
    for (int column = 0; column < table_.columns(); ++column)
      sum += table_.is_free(column) * table_.cost(column);
    return sum;
  }

  // The orbit to branch on: a large one if there is any, or else that of the column.
  std::vector<int> orbit_near(int column) {
    Symmetry& symmetry = warm_start_.symmetry;
    int64_t start = run_.meter.ticks(), allowed = run_.symmetry.left(run_.meter);
    if (symmetry == Symmetry::kUsed)
      allowed = std::max(allowed, kSymmetryTicksPerEntry * table_.live_entries());
    if (symmetry == Symmetry::kNone || allowed < 0) return {column};
    Orbit orbit = find_orbit(table_, column, start + allowed);
    if (orbit.columns.size() > 1 && kLargeOrbit * std::ssize(orbit.columns) >= table_.columns()) {
      symmetry = Symmetry::kUsed;
      return std::move(orbit.columns);
    }
    symmetry = orbit.table_may_be_symmetric ? Symmetry::kPossible : Symmetry::kNone;
    run_.symmetry.charge(run_.meter.ticks() - start);
    return orbit.columns[0] == column ? std::move(orbit.columns) : std::vector{column};
  }

  // The outermost second branch often holds nearly all that is left. While more pieces are wanted,
  // the search goes on into it, and hands back the first branches that it meets there.
  bool hand_back_second_branch() {
    int64_t begun = decisions_.size() > 1 ? decisions_.end()[-2].made_at : started_at_;
    if (!run_.is_handing_back && !run_.allowance.is_up(run_.meter.ticks(), begun)) return false;
    if (is_outermost_ && decisions_.size() == 1 && run_.allowance.pieces > 0) {
      run_.is_handing_back = true;
      return false;
    }
    const Decision& last = decisions_.back();
    std::vector<Literal> assumptions = assigned_literals(table_, last.trail_size);
    assumptions.insert(assumptions.end(), last.other_branch.begin(), last.other_branch.end());
    return hand_back(assumptions, last.lower);
  }

  bool hand_back_first_branch() {
    if (!run_.is_handing_back || !is_outermost_) return false;
    --run_.allowance.pieces;
    return hand_back(assigned_literals(table_, table_.trail().size()), lower_);
  }

  bool hand_back(std::span<const Literal> assumptions, Cost lower) {
    return goal_.defer(assumptions, lower) && (run_.is_handing_back = true);
  }

  // Goes to the next open branch. Returns false if there is none.
  bool backtrack() {
    while (!decisions_.empty() &&
           (decisions_.back().lower >= goal_.upper() || hand_back_second_branch()))
      decisions_.pop_back();
    if (decisions_.empty()) return false;
    Decision decision = std::move(decisions_.back());
    decisions_.pop_back();
    if (!decisions_.empty()) decisions_.back().wants_bound = false;
    table_.undo_to(decision.trail_size);
    if (decision.warm_start.multipliers.empty())
      decision.warm_start.multipliers = std::move(warm_start_.multipliers);
    warm_start_ = std::move(decision.warm_start);
    for (Literal literal : decision.other_branch) table_.assign(literal, Rule::kSearch);
    return true;
  }

  SparseTable table_;
  IndependentSet independent_set_;
  Lagrangian lagrangian_;
  SoftConflicts soft_conflicts_;
  WarmStart warm_start_;
  Goal& goal_;
  Run& run_;
  const Options& options_;
  const bool is_outermost_;  // no search around this one has an open branch
  const int64_t started_at_;
  std::vector<Decision> decisions_;
  Cost lower_ = 0, cheapest_ = kInfinite / 4;
};

WarmStart root_start(const Options& options) {
  return {{}, options.symmetry ? Symmetry::kPossible : Symmetry::kNone};
}

}  // namespace

int64_t branch_and_bound(Matrix matrix, const Options& options, Goal& goal, Meter& meter,
                         Allowance allowance) {
  if (options.colouring && is_small_graph(matrix))
    return search_graph(matrix, goal, meter, allowance);
  Run run{options, bounding_for(matrix, options), meter, allowance};
  Search(std::move(matrix), root_start(options), goal, run, true).run();
  return run.nodes;
}
