// If a row dominates another except that they disagree in one column, the other row does not need
// its entry there (Villa, Theorem 5.2). Entries go one at a time: applied at once, the rule would
// lean on rows that it has just changed.
#include "rules.hpp"

namespace {

// The one entry of `other` that is opposite to an entry of `row`, if it has all the others.
Literal sole_disagreement(SparseTable& table, int row, int other) {
  Literal disagreement = -1;
  for (Literal entry : table.row(row)) {
    table.meter.add(6);
    if (!table.is_open(entry) || table.contains(other, entry)) continue;
    if (disagreement >= 0 || !table.contains(other, opposite(entry))) return -1;
    disagreement = opposite(entry);
  }
  return disagreement;
}

}  // namespace

bool apply_consensus(SparseTable& table, int64_t deadline) {
  if (!table.has_zeros()) return false;
  auto occurrences = [&](Literal entry) {
    return table.count(entry) + table.count(opposite(entry));
  };
  bool changed = false;
  std::vector<int> others;
  for (int row = 0; row < table.rows() && table.meter.ticks() < deadline; ++row) {
    if (!table.is_live(row) || table.size(row) < 2) continue;
    Literal rarest = -1;
    for (Literal entry : table.row(row)) {
      if (table.is_open(entry) && (rarest < 0 || occurrences(entry) < occurrences(rarest)))
        rarest = entry;
    }
    others.clear();
    for (Literal literal : {rarest, opposite(rarest)}) {
      others.insert(others.end(), table.rows_with(literal).begin(), table.rows_with(literal).end());
    }
    table.meter.add(2 * table.row(row).size() + 3 * others.size());
    for (int other : others) {
      if (other == row || !table.is_live(other) || table.size(other) < table.size(row)) continue;
      if (Literal entry = sole_disagreement(table, row, other); entry >= 0) {
        table.erase_entry(other, entry, Rule::kConsensus, row);
        changed = true;
      }
    }
  }
  return changed;
}
