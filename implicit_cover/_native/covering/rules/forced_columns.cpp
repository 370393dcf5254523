// A row with one entry leaves its column no choice, and a column with no 1 is never worth choosing
// (Villa, Theorems 5.9 to 5.11).
#include "rules.hpp"

bool settle_forced_columns(SparseTable& table) {
  while (!table.infeasible()) {
    if (!table.unit_rows.empty()) {
      int row = table.unit_rows.back();
      table.unit_rows.pop_back();
      if (!table.is_live(row)) continue;
      Literal only = *std::ranges::find_if(table.row(row),
                                           [&](Literal entry) { return table.is_open(entry); });
      table.assign(only, is_zero(only) ? Rule::kUnacceptable : Rule::kEssential, row);
    } else if (!table.unneeded_columns.empty()) {
      int column = table.unneeded_columns.back();
      table.unneeded_columns.pop_back();
      if (table.is_free(column)) table.assign(zero(column), Rule::kUnnecessary);
    } else {
      return true;
    }
  }
  return false;
}
