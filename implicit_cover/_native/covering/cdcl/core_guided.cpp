#include "core_guided.hpp"

#include <array>

#include "../locality.hpp"
#include "exclusive_groups.hpp"

namespace {

constexpr int64_t kShrinkConflicts = 100, kExhaustConflicts = 500;
constexpr int64_t kTicksPerLoggedCore = 100'000;
constexpr size_t kLargestCoreToShrink = 300;

using Answer = Search::Answer;

}  // namespace

CoreGuided::CoreGuided(Search& search) : search_(search), solver_(search.solver) {
  const Matrix& matrix = search.program.matrix;
  order_ = depth_first_order(matrix, tie_breakers(matrix, search.options.seed));
  for (int place = 0; int column : order_) soft(zero(column)) = {matrix.costs[column], place++};
  if (search.options.stratify && !search.costs().terms.empty())
    stratum_ = search.costs().terms[0].weight / 2;
  search.meter.add(100 * matrix.rows.items.size());
}

CoreGuided::Soft& CoreGuided::soft(Literal assumption) {
  if (assumption >= std::ssize(softs_)) softs_.resize(2 * solver_.columns());
  return softs_[assumption];
}

void CoreGuided::run() {
  search_.set_style({.must_improve = false});
  pay_for_groups();
  search_.goal.prove(lower_);
  if (search_.goal.upper() >= kInfinite && search_.solve({}) == Answer::kRefuted) return;
  while (!is_closed()) {
    if (find_cores()) {
      // Unless the search is eager, counting waits until the cores run out, so they stay disjoint.
      if (search_.options.search == Options::Search::kEager) relax_waiting_cores();
      continue;
    }
    if (waiting_.empty() && stratum_ == 0) break;
    if (waiting_.empty()) {
      Cost next = 0;
      for (const Soft& own : softs_) next = std::max(next, own.weight <= stratum_ ? own.weight : 0);
      stratum_ = static_cast<Cost>(static_cast<double>(next) * stratum_share);
    }
    relax_waiting_cores();
    harden();
  }
  log_bound();
}

void CoreGuided::pay_for_groups() {
  search_.return_to_root();
  if (has_groups_ || !search_.options.groups) return;
  const Matrix& matrix = search_.program.matrix;
  Colours ties = tie_breakers(matrix, search_.options.seed);
  for (const auto& group : exclusive_groups(search_.program, solver_, order_, ties,
                                            search_.options.mixed_groups, search_.meter)) {
    std::vector<Literal> assumptions;
    for (int column : group) assumptions.push_back(zero(column));
    Literal one_holds = one(solver_.add_column());
    ProofId id = 0;
    if (Proof* proof = solver_.proof) {
      std::vector<Literal> failures(group.size());
      std::ranges::transform(group, failures.begin(), one);
      ProofId clique = solver_.log_clique(failures);
      ProofId all = proof->define(opposite(one_holds), failures, group.size());
      id = Totalizer::with_output(*proof, clique, all, group.size());
    }
    Soft own{pay_for(assumptions, id, group.size() - 1)};
    for (Literal assumption : assumptions) own.place = std::max(own.place, soft(assumption).place);
    soft(one_holds) = own;
    assumptions.push_back(opposite(one_holds));
    solver_.add_clause(assumptions);
  }
  has_groups_ = true;
}

Objective CoreGuided::objective() {
  search_.set_style({.must_improve = false});
  relax_waiting_cores();
  search_.return_to_root();
  Objective objective{{}, lower_, log_bound()};
  for (Literal assumption : heavier_than(0))
    objective.terms.push_back({soft(assumption).weight, opposite(assumption)});
  return objective;
}

std::vector<Literal> CoreGuided::heavier_than(Cost weight) {
  std::vector<Literal> heavy;
  for (Literal at = 0; at < std::ssize(softs_); ++at) {
    if (softs_[at].weight > weight) heavy.push_back(at);
  }
  std::ranges::stable_sort(heavy, {}, [&](Literal at) { return softs_[at].place; });
  search_.meter.add(2 * softs_.size() + 50 * heavy.size());
  return heavy;
}

// Returns false if the assumptions that are heavier than `stratum_` can all hold.
bool CoreGuided::find_cores() {
  std::vector<Literal> assumptions = heavier_than(stratum_);
  std::vector<Core> cores = cores_by_propagation(assumptions);
  if (cores.empty()) {
    if (search_.solve(assumptions) == Answer::kCover) return false;
    cores.push_back({search_.core, search_.core_id});
  }
  for (Core& core : cores) {
    if (core.assumptions.empty() || is_closed()) break;
    Cost least = kInfinite;
    for (Literal assumption : core.assumptions) least = std::min(least, soft(assumption).weight);
    search_.goal.prove(lower_ + least);
    shrink(core);
    if (core.assumptions.empty()) break;
    Cost weight = pay_for(core.assumptions, core.id);
    waiting_.emplace_back(std::move(core), weight);
  }
  if (search_.meter.ticks() > next_logging_) log_bound();
  return true;
}

// Disjoint cores in one sweep. A call for each would propagate all earlier assumptions again.
std::vector<CoreGuided::Core> CoreGuided::cores_by_propagation(
    const std::vector<Literal>& assumptions) {
  search_.return_to_root();
  std::vector<Core> cores;
  std::vector<uint8_t> is_used(softs_.size());
  std::vector<size_t> places;  // For each level, where its assumption stands in the list.
  if (!solver_.propagate()) return cores;
  for (size_t next = 0; next < assumptions.size(); ++next) {
    search_.meter.pause();
    Literal assumption = assumptions[next];
    if (is_used[assumption] || solver_.is_true(assumption)) continue;
    bool is_false = solver_.is_false(assumption);
    if (!is_false) {
      solver_.decide(assumption);
      places.push_back(next);
      if (solver_.propagate()) continue;
    }
    auto core = is_false ? solver_.trace(std::array{assumption}) : solver_.trace(solver_.conflict);
    int kept = solver_.level() - !is_false;
    for (Literal member : core) kept = std::min(kept, solver_.level_of(member) - 1);
    if (is_false) core.push_back(opposite(assumption));
    ProofId id = solver_.log(core);
    std::ranges::transform(core, core.begin(), opposite);
    for (Literal member : core) is_used[member] = true;
    if (kept < solver_.level()) next = places[kept];
    places.resize(kept);
    solver_.undo_trial(kept);
    cores.push_back({std::move(core), id});
  }
  if (!cores.empty()) solver_.undo_trial(0);
  search_.return_to_root();
  return cores;
}

// Tries to do without each assumption, the lightest first.
void CoreGuided::shrink(Core& whole) {
  std::vector<Literal>& core = whole.assumptions;
  if (core.size() > kLargestCoreToShrink) return;
  Meter& meter = search_.meter;
  std::ranges::stable_sort(core, {},
                           [&](Literal at) { return std::pair(-soft(at).weight, soft(at).place); });
  std::vector<Literal> needed, untried = std::move(core);
  while (!untried.empty() && needed.size() + untried.size() > 1) {
    int64_t start = meter.ticks(), conflicts = shrinking_.left(meter) > 0 ? kShrinkConflicts : 0;
    Literal candidate = untried.back();
    untried.pop_back();
    std::vector<Literal> rest = untried;
    rest.insert(rest.end(), needed.begin(), needed.end());
    Answer answer = search_.solve(rest, conflicts);
    shrinking_.charge(meter.ticks() - start);
    if (answer != Answer::kRefuted) {
      needed.push_back(candidate);
      continue;
    }
    whole.id = search_.core_id;
    std::ranges::sort(search_.core);
    auto is_spared = [&](Literal at) { return !std::ranges::binary_search(search_.core, at); };
    std::erase_if(untried, is_spared);
    std::erase_if(needed, is_spared);
  }
  core = std::move(needed);
  core.insert(core.end(), untried.begin(), untried.end());
}

Cost CoreGuided::pay_for(std::span<const Literal> assumptions, ProofId id, int failures) {
  Cost weight = kInfinite;
  for (Literal assumption : assumptions) weight = std::min(weight, soft(assumption).weight);
  for (Literal assumption : assumptions) soft(assumption).weight -= weight;
  if (id) ledger_[id] += weight;
  search_.goal.prove(lower_ += weight * failures);
  return weight;
}

void CoreGuided::relax_waiting_cores() {
  std::ranges::reverse(waiting_);
  while (!waiting_.empty() && !is_closed()) {
    auto [core, weight] = std::move(waiting_.back());
    waiting_.pop_back();
    relax(std::move(core), weight);
  }
}

// Only the search for more failures may be interrupted, and by then the costs are whole again.
void CoreGuided::relax(Core whole, Cost weight) {
  std::vector<Literal>& core = whole.assumptions;
  search_.return_to_root();
  for (Literal assumption : core) {
    if (Soft own = soft(assumption); own.counter >= 0)
      assume_at_most(own.counter, own.most + 1, weight);
  }
  std::ranges::stable_sort(core, {}, [&](Literal at) { return soft(at).place; });
  int place = soft(core.back()).place;
  std::ranges::transform(core, core.begin(), opposite);
  solver_.add_clause(core);
  if (core.size() == 1) return;
  int counter = counters_.size();
  counters_.emplace_back(core, whole.id);
  search_.meter.add(500 * core.size());
  Literal assumption = assume_at_most(counter, 1, weight);
  soft(assumption).place = place;
  for (int most = 2; assumption >= 0; ++most) {
    int64_t start = search_.meter.ticks();
    Answer answer = search_.solve(std::array{assumption},
                                  shrinking_.left(search_.meter) > 0 ? kExhaustConflicts : 0);
    shrinking_.charge(search_.meter.ticks() - start);
    if (answer != Answer::kRefuted) return;
    search_.return_to_root();
    if (solver_.is_contradictory()) return;
    pay_for(std::array{assumption}, search_.core_id);
    solver_.add_clause({opposite(assumption)});
    assumption = assume_at_most(counter, most, weight);
  }
}

// Returns -1 if the core has no more members than that.
Literal CoreGuided::assume_at_most(int counter, int most, Cost weight) {
  Totalizer& totalizer = counters_[counter];
  if (most >= totalizer.size()) return -1;
  Literal assumption = opposite(totalizer.at_least(most + 1, solver_));
  int place = soft(opposite(totalizer.at_least(2, solver_))).place;
  Soft& own = soft(assumption);
  own = {own.weight + weight, place, counter, most};
  if (solver_.proof)
    ledger_[totalizer.sum_up_to(most)] -= weight, ledger_[totalizer.sum_up_to(most + 1)] += weight;
  return assumption;
}

// An assumption whose failure would cost the whole gap holds in every better cover.
void CoreGuided::harden() {
  search_.return_to_root();
  if (is_closed()) return;
  std::vector<Literal> heavy = heavier_than(search_.goal.upper() - lower_ - 1);
  if (Proof* proof = solver_.proof; proof && !heavy.empty())
    proof->derive(Proof::Sum().add(log_bound()).add(proof->improving));
  for (Literal assumption : heavy) {
    solver_.add_clause({assumption});
    soft(assumption).weight = 0;
  }
}

// The sum is as long as there are cores, so it is not logged after each.
ProofId CoreGuided::log_bound() {
  Proof* proof = solver_.proof;
  if (!proof) return 0;
  next_logging_ = search_.meter.ticks() + kTicksPerLoggedCore * ledger_.size();
  Proof::Sum sum;
  for (auto [id, weight] : ledger_) sum.add(id, weight);
  ProofId id = proof->derive(sum);
  if (lower_ > proof->lower) proof->lower_bound(id, lower_);
  return id;
}
