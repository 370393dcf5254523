#include "search.hpp"

#include <array>
#include <bit>

namespace {

constexpr int64_t kFirstForgetting = 2000;
constexpr int64_t kLubyUnit = 100;
// A restart is due when recent clauses link clearly more levels than usual (Glucose).
constexpr double kRecent = 1.0 / 32, kUsual = 1.0 / 4096, kClearlyMore = 1.1;
constexpr int64_t kShortestRun = 10;
// Frequent restarts refute and rare ones find covers, so the two take ever longer turns.
constexpr double kFirstTurn = 1000;
constexpr int64_t kTargetLife = 2000;

// 1, 1, 2, 1, 1, 2, 4, ... for 1, 2, 3, ...
int64_t luby(uint64_t index) {
  while (!std::has_single_bit(index + 1)) index -= std::bit_floor(index) - 1;
  return (index + 1) / 2;
}

}  // namespace

Search::Search(const Program& program, const Options& options, Goal& goal, Meter& meter)
    : program(program),
      options(options),
      goal(goal),
      meter(meter),
      solver(program, meter),
      explainer_(program.matrix, options, solver, meter),
      total_cost_(explainer_.costs.total()),
      next_forgetting_(kFirstForgetting) {
  for (Cost cost : program.matrix.costs) {
    while (cost != 0 && unit != 1) unit = std::exchange(cost, unit % cost);
  }
}

void Search::set_style(Style style) {
  return_to_root();
  style_ = style;
}

void Search::return_to_root() {
  backjump(0);
  assumed_.clear();
}

void Search::backjump(int level) {
  solver.backjump(level);
  explainer_.forget_undone_levels();
}

bool Search::branch_and_bound(Bound* bound, int64_t most_conflicts) {
  set_style({.bound = bound});
  for (int64_t limit = conflicts + most_conflicts;; is_at_cover_ = !options.restart_on_cover) {
    if (Answer answer = solve({}, limit - conflicts); answer != Answer::kCover)
      return answer == Answer::kRefuted;
    // The cover itself is now too dear, and that conflict is learned from.
    if (explainer_.apply_costs(goal.upper() - 1, options.compact_blocking) == Verdict::kConflict &&
        !learn())
      return true;
  }
}

Search::Answer Search::solve(std::span<const Literal> assumptions, int64_t most_conflicts) {
  // The levels of the assumptions that stay the same are kept.
  auto same = std::ranges::mismatch(assumed_, assumptions).in1 - assumed_.begin();
  if (!std::exchange(is_at_cover_, false)) backjump(same);
  assumed_.assign(assumptions.begin(), assumptions.end());
  solver.assumption_levels = assumed_.size();
  meter.add(100 + assumptions.size());
  core.clear(), target_.clear(), longest_trail_ = 0;
  for (int64_t limit = conflicts + most_conflicts;;) {
    meter.pause();
    Verdict verdict = solver.propagate() ? apply_bounds() : Verdict::kConflict;
    if (verdict == Verdict::kConflict && !learn()) return Answer::kRefuted;
    if (verdict != Verdict::kNothing || restart_if_due()) continue;
    if (solver.level() < std::ssize(assumed_)) {
      Literal next = assumed_[solver.level()];
      if (solver.is_false(next)) {
        core = solver.trace(std::array{next});
        core.push_back(opposite(next)), core_id = solver.log(core);
        std::ranges::transform(core, core.begin(), opposite);
        return Answer::kRefuted;
      }
      solver.decide(next);
    } else if (std::ssize(solver.trail()) == solver.columns()) {
      return offer(), Answer::kCover;
    } else if (conflicts >= limit) {
      return Answer::kUnknown;
    } else {
      solver.decide(next_decision());
    }
  }
}

Verdict Search::apply_bounds() {
  if (solver.proof) explainer_.forget_unused_sums();
  if (solver.level() == 0) goal.prove(solver.paid());
  if (!style_.must_improve) return Verdict::kNothing;
  Cost allowed = std::min(goal.upper() - 1, total_cost_);
  if (unit > 1) allowed -= allowed < 0 ? 0 : allowed % unit;
  Verdict verdict = explainer_.apply_costs(allowed, options.backjump);
  Bound* bound = style_.bound;
  if (verdict != Verdict::kNothing || !bound || !bound->derive(allowed, derivation_))
    return verdict;
  verdict = explainer_.apply(derivation_, allowed);
  if (solver.level() == 0) {
    Cost lower = explainer_.lower_bound(derivation_, allowed);
    solver.proof ? explainer_.log_lower_bound(derivation_, lower) : goal.prove(lower);
  }
  bound->record(verdict);
  return verdict;
}

// Decisions aim at the longest trail that had no conflict (Biere and Fleury, 2020).
void Search::update_target() {
  if (conflicts % kTargetLife == 0) longest_trail_ = 0;
  size_t length = solver.trail().size() - solver.above(solver.level() - 1).size();
  if (length <= longest_trail_) return;
  longest_trail_ = length;
  target_.resize(solver.columns(), -1);
  for (Literal literal : std::span(solver.trail()).first(length))
    target_[column_of(literal)] = literal;
  meter.add(length);
}

bool Search::learn() {
  if (!style_.bound && style_.guide.empty() && solver.level() > 0) update_target();
  if (!solver.learn()) return false;
  explainer_.forget_undone_levels();
  ++conflicts;
  recent_glue_ += (solver.learned_glue - recent_glue_) * std::max(kRecent, 1.0 / conflicts);
  usual_glue_ += (solver.learned_glue - usual_glue_) * std::max(kUsual, 1.0 / conflicts);
  return true;
}

bool Search::restart_if_due() {
  int64_t run = conflicts - restarted_at_;
  bool is_slow = style_.bound ? style_.bound->is_slow()
                              : static_cast<int>(std::sqrt(conflicts / kFirstTurn)) % 2;
  bool is_due = options.restarts && !(style_.bound && style_.bound->restarts_itself()) &&
                (is_slow ? run >= kLubyUnit * luby(restarts_ + 1)
                         : run >= kShortestRun && recent_glue_ > kClearlyMore * usual_glue_);
  bool forgets = conflicts >= next_forgetting_;
  if (!is_due && !forgets && !(solver.level() == 0 && solver.has_new_inequalities())) return false;
  restarted_at_ = conflicts;
  restarts_ += is_slow && is_due;
  backjump(forgets ? 0 : assumed_.size());
  if (solver.level() == 0) solver.tidy(forgets, options.vivify);
  if (forgets) {
    ++clause_deletions;
    next_forgetting_ = conflicts + kFirstForgetting + std::lround(10 * std::sqrt(conflicts));
  }
  return true;
}

Literal Search::next_decision() {
  if (Literal advised = style_.bound ? style_.bound->advice() : -1; advised >= 0) return advised;
  int column = solver.activity.pop();
  for (meter.add(50); !solver.is_free(column); meter.add(40)) column = solver.activity.pop();
  const std::vector<Cost>& costs = program.matrix.costs;
  if ((style_.must_improve || !style_.guide.empty()) && column < std::ssize(costs) &&
      costs[column] > 0)
    return zero(column);
  if (column < std::ssize(target_) && target_[column] >= 0) return target_[column];
  bool chosen =
      column < std::ssize(style_.guide) ? style_.guide[column] : solver.was_chosen[column];
  return chosen ? one(column) : zero(column);
}

void Search::offer() {
  if (solver.paid() >= goal.upper()) return;
  std::vector<int> chosen;
  for (int column = 0; column < program.matrix.columns(); ++column) {
    if (solver.is_true(one(column))) chosen.push_back(column);
  }
  meter.add(20'000 + 10 * program.matrix.columns());
  goal.offer(solver.paid(), chosen);
}
