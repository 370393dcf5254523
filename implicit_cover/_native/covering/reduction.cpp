#include "reduction.hpp"

#include <numeric>
#include <utility>

namespace {

// Dominance is quadratic at worst. These keep the whole reduction linear in the table's size.
constexpr int64_t kFreeTicks = 2'000'000'000;
constexpr int64_t kTicksPerEntry = 300;
constexpr int64_t kCheapTicks = 100'000'000;
constexpr int64_t kFreeTrialTicks = 30'000'000;
constexpr int64_t kTrialTicksPerEntry = 20;

bool witness_is_row(Rule rule) {
  return rule == Rule::kEssential || rule == Rule::kUnacceptable || rule == Rule::kRowDominance ||
         rule == Rule::kConsensus || rule == Rule::kTrial;
}

// Moves what happened to the table into the reduction, and makes what is left of it the core.
void absorb(const SparseTable& table, std::vector<GimpelStep> steps, const Lists& new_rows,
            int& row_count, Reduction& reduction) {
  const Extract& old = reduction.core;
  auto original = [&](Literal entry) { return moved_to(old.columns[column_of(entry)], entry); };
  for (auto [rule, literal, row, witness] : table.trail()) {
    if (witness >= 0) witness = (witness_is_row(rule) ? old.rows : old.columns)[witness];
    reduction.removals.push_back(
        {rule, literal < 0 ? -1 : original(literal), row < 0 ? -1 : old.rows[row], witness});
  }
  for (GimpelStep& step : steps) {
    for (Literal& entry : step.other_rows.items) entry = original(entry);
    reduction.gimpel_steps.push_back(
        {old.columns[step.removed], old.columns[step.kept], std::move(step.other_rows)});
  }
  reduction.offset += table.paid();

  Extract core;
  std::vector<int> new_index(table.columns());
  for (int column = 0; column < table.columns(); ++column) {
    if (!table.is_free(column)) continue;
    new_index[column] = core.columns.size();
    core.columns.push_back(old.columns[column]);
    core.matrix.costs.push_back(table.cost(column));
  }
  auto keep = [&](std::span<const Literal> row, int number) {
    for (Literal entry : row) {
      if (table.is_open(entry))
        core.matrix.rows.items.push_back(moved_to(new_index[column_of(entry)], entry));
    }
    core.matrix.rows.end_list();
    core.rows.push_back(number);
  };
  for (int row = 0; row < table.rows(); ++row) {
    if (table.is_live(row)) keep(table.row(row), old.rows[row]);
  }
  for (int row = 0; row < new_rows.size(); ++row) keep(new_rows[row], row_count++);
  reduction.core = std::move(core);
}

}  // namespace

Reduction reduce(Matrix matrix, const Options& options, Meter& meter) {
  Reduction reduction;
  Extract& core = reduction.core;
  int row_count = matrix.rows.size();
  int64_t entries = matrix.rows.items.size();
  reduction.original_columns = matrix.columns();
  core = {std::move(matrix), std::vector<int>(row_count),
          std::vector<int>(reduction.original_columns)};
  std::iota(core.rows.begin(), core.rows.end(), 0);
  std::iota(core.columns.begin(), core.columns.end(), 0);

  int64_t deadline = meter.ticks() + kFreeTicks + kTicksPerEntry * entries;
  int64_t cheap_until = meter.ticks() + kCheapTicks;
  int64_t trial_ticks = kFreeTrialTicks + kTrialTicksPerEntry * entries;
  for (bool changed = true; changed && !reduction.infeasible;) {
    SparseTable table(std::move(core.matrix), meter);
    bool feasible =
        settle_forced_columns(table) && apply_reversible_rules(table, options, deadline);
    auto apply = [&](bool wanted, auto rule, int64_t until) {
      if (feasible && wanted && rule(table, until))
        feasible = apply_reversible_rules(table, options, deadline);
    };
    apply(options.mutual_dominance, drop_mutually_dominant_columns, deadline);
    apply(options.consensus, apply_consensus, deadline);
    int64_t before = meter.ticks();
    apply(options.trial, apply_trial_rule, before + trial_ticks);
    trial_ticks -= meter.ticks() - before;

    Lists new_rows;
    std::vector<GimpelStep> steps;
    if (feasible && options.gimpel && meter.ticks() < deadline)
      steps = apply_gimpel(table, new_rows);
    // The queues name each column that has lost a row. But when a row with a 0 goes or shrinks, its
    // column may come to dominate others, which no queue names, and Gimpel's step adds new rows.
    // A fresh pass finds those. On a large table, it is worth its time only while passes remove
    // much.
    size_t worthwhile = meter.ticks() < cheap_until ? 1 : 1 + table.rows() / 20;
    changed = (table.has_zeros() || !steps.empty()) && table.trail().size() >= worthwhile &&
              meter.ticks() < deadline;
    absorb(table, std::move(steps), new_rows, row_count, reduction);
    reduction.infeasible = !feasible;
    meter.pause();
  }
  if (reduction.infeasible) {
    core = {};
    core.matrix.rows.end_list();
    core.rows.push_back(row_count);
  }
  return reduction;
}

std::vector<uint8_t> Reduction::lift(std::span<const uint8_t> core_cover) const {
  std::vector<uint8_t> cover(original_columns);
  for (const Removal& removal : removals) {
    if (removal.row < 0) cover[column_of(removal.literal)] = !is_zero(removal.literal);
  }
  for (size_t column = 0; column < core.columns.size(); ++column) {
    cover[core.columns[column]] = core_cover[column];
  }
  auto is_true = [&](Literal entry) { return cover[column_of(entry)] != is_zero(entry); };
  for (auto step = gimpel_steps.rbegin(); step != gimpel_steps.rend(); ++step) {
    bool needed = cover[step->kept];
    for (int row = 0; row < step->other_rows.size() && !needed; ++row) {
      needed = std::ranges::none_of(step->other_rows[row], is_true);
    }
    if (!needed) std::swap(cover[step->removed], cover[step->kept]);
  }
  return cover;
}
