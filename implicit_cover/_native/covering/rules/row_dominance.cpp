// A row that has all the entries of another is satisfied whenever that one is (Villa, Theorem 5.1).
// Only a row that has just become shorter can newly dominate.
#include "rules.hpp"

bool drop_dominated_rows(SparseTable& table, int64_t deadline) {
  bool changed = false;
  std::vector<int> supersets;
  while (!table.shortened_rows.empty() && table.meter.ticks() < deadline) {
    int row = table.shortened_rows.pop();
    if (!table.is_live(row) || table.size(row) == 0) continue;
    Literal rarest = -1;
    for (Literal entry : table.row(row)) {
      if (table.is_open(entry) && (rarest < 0 || table.count(entry) < table.count(rarest))) {
        rarest = entry;
      }
    }
    supersets.clear();
    for (int other : table.rows_with(rarest)) {
      if (other != row && table.is_live(other) && table.size(other) >= table.size(row)) {
        supersets.push_back(other);
      }
    }
    table.meter.add(30 + 2 * table.row(row).size() + 4 * table.rows_with(rarest).size());
    for (Literal entry : table.row(row)) {
      if (supersets.empty()) break;
      if (entry == rarest || !table.is_open(entry)) continue;
      table.meter.add(10 + 5 * supersets.size());
      std::erase_if(supersets, [&](int other) { return !table.contains(other, entry); });
    }
    for (int other : supersets) table.drop_row(other, Rule::kRowDominance, row);
    changed |= !supersets.empty();
  }
  return changed;
}
