// If a value on trial leaves some row with no entry, the column must take the other value. Villa's
// Theorem 5.12 tries only leaving a column out; choosing it is tried here too.
#include "../trials.hpp"
#include "rules.hpp"

bool apply_trial_rule(SparseTable& table, int64_t deadline) {
  if (!table.has_zeros()) return false;
  Trials trials(table);
  bool changed = false;
  for (Literal literal = 0; literal < 2 * table.columns(); ++literal) {
    if (!table.is_open(literal) || trials.was_implied(literal)) continue;
    if (table.meter.ticks() >= deadline) break;
    if (int row = trials.broken_row(literal, deadline); row >= 0) {
      table.assign(opposite(literal), Rule::kTrial, row);
      changed = true;
      if (!settle_forced_columns(table)) break;
    }
  }
  return changed;
}
