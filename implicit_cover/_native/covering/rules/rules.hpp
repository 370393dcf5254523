// The reduction rules of Villa et al., section 5. Each keeps at least one cheapest cover.
// A rule with a `deadline` stops when the meter reaches it, and returns whether it changed
// anything.
#pragma once

#include "../sparse_table.hpp"
#include "generated/options.hpp"

using Dominance = Options::Dominance;

// Essential, unacceptable and unnecessary columns. Returns false if the table is infeasible.
bool settle_forced_columns(SparseTable& table);

bool drop_dominated_rows(SparseTable& table, int64_t deadline);
bool drop_dominated_columns(SparseTable& table, Dominance kind, int64_t deadline);
bool drop_mutually_dominant_columns(SparseTable& table, int64_t deadline);
bool apply_consensus(SparseTable& table, int64_t deadline);
bool apply_trial_rule(SparseTable& table, int64_t deadline);

// One of two columns must be chosen. `kept` stands for both from now on.
struct GimpelStep {
  int removed, kept;
  Lists other_rows;  // the rows that `removed` had alone, without it
};

// The table is incomplete until `new_rows` are added to it, so no other rule may run before that.
std::vector<GimpelStep> apply_gimpel(SparseTable& table, Lists& new_rows);

// The rules that can be undone, until none applies. Returns false if the table is infeasible.
inline bool apply_reversible_rules(SparseTable& table, const Options& options, int64_t deadline) {
  while (settle_forced_columns(table)) {
    bool changed = options.row_dominance && drop_dominated_rows(table, deadline);
    changed |= drop_dominated_columns(table, options.dominance, deadline);
    if (!changed) return true;
  }
  return false;
}
