// Diving: bound the table, take the columns that the Lagrangian steps took most often, and go on
// with what is left. Where the LP bound is close to the optimum, this follows the LP to covers
// that swapping single columns does not reach.
#include "branch/lagrangian.hpp"
#include "branch/nested_goals.hpp"
#include "engines.hpp"
#include "rules/rules.hpp"

namespace {

constexpr Lagrangian::Effort kEffort{100, 10, 0.01f};
// Between two bounds, a dive takes one column, and one more for this many live rows.
constexpr int kRowsPerTakenColumn = 100;
constexpr float kLikely = 0.5f;  // the least share of any taken column but the first
constexpr float kNoise = 0.15f;  // makes the dives differ

void take_favourites(SparseTable& table, const Lagrangian& lagrangian, Random& random) {
  std::vector<std::pair<float, int>> favourites;
  for (auto [column, share] : lagrangian.shares()) {
    if (table.is_free(column))
      favourites.emplace_back(share * (1 - kNoise * random.below(1000) / 1000), column);
  }
  auto last = favourites.begin() +
              std::min<int64_t>(1 + table.live_rows() / kRowsPerTakenColumn, favourites.size());
  std::ranges::partial_sort(favourites, last, std::greater());
  for (auto at = favourites.begin(); at != last; ++at) {
    if (at == favourites.begin() || at->first >= kLikely)
      table.assign(one(at->second), Rule::kSearch);
  }
}

// Each copy is at most half the size, so the depth of recursion is logarithmic.
void descend(SparseTable& table, std::vector<float> multipliers, Goal& goal, Random& random) {
  Lagrangian lagrangian(table);
  while (settle_forced_columns(table) && table.paid() < goal.upper()) {
    table.meter.pause();
    if (table.live_rows() == 0) return goal.offer(table.paid(), table.chosen());
    if (2 * table.live_entries() <= table.entries()) {
      Extract live = table.extract_live();
      SparseTable copy(std::move(live.matrix), table.meter);
      CopyGoal copy_goal(goal, table, live.columns, false);
      return descend(copy, multipliers_for(live, multipliers), copy_goal, random);
    }
    Cost remaining = goal.upper() - table.paid();
    if (lagrangian.bound(multipliers, remaining, kEffort) >= remaining) return;
    lagrangian.fix_columns(remaining);
    if (settle_forced_columns(table)) take_favourites(table, lagrangian, random);
  }
}

}  // namespace

void dive(Matrix matrix, uint64_t seed, Goal& goal, Meter& meter) {
  SparseTable table(std::move(matrix), meter);
  if (!settle_forced_columns(table)) return;
  Random random = random_for(seed);
  std::vector<float> multipliers;
  Cost lower = table.paid() + Lagrangian(table).bound(multipliers, goal.upper() - table.paid(),
                                                      Lagrangian::kThorough);
  goal.prove(lower);
  for (size_t root = table.trail().size(); lower < goal.upper(); table.undo_to(root)) {
    descend(table, multipliers, goal, random);
    meter.add(100 + table.rows());
    meter.pause();
  }
}
