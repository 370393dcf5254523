// If each of two columns has a 0 wherever the other has a 1, leaving out both satisfies all their
// rows for nothing (Villa, Theorem 5.7).
#include "rules.hpp"

namespace {

bool zeros_match_ones(SparseTable& table, int with_zeros, int with_ones) {
  table.meter.add(10);
  return table.count(zero(with_zeros)) >= table.count(one(with_ones)) &&
         std::ranges::all_of(table.rows_with(one(with_ones)), [&](int row) {
           table.meter.add(4);
           return !table.is_live(row) || table.contains(row, zero(with_zeros));
         });
}

}  // namespace

bool drop_mutually_dominant_columns(SparseTable& table, int64_t deadline) {
  bool changed = false;
  for (int column = 0; column < table.columns() && table.meter.ticks() < deadline; ++column) {
    if (!table.is_free(column) || !table.count(one(column)) || !table.count(zero(column))) continue;
    int row = *std::ranges::find_if(table.rows_with(one(column)),
                                    [&](int row) { return table.is_live(row); });
    table.meter.add(table.row(row).size());
    for (Literal entry : table.row(row)) {
      int partner = column_of(entry);
      if (is_zero(entry) && table.is_free(partner) && zeros_match_ones(table, partner, column) &&
          zeros_match_ones(table, column, partner)) {
        table.assign(zero(column), Rule::kMutualDominance, partner);
        table.assign(zero(partner), Rule::kMutualDominance, column);
        changed = true;
        break;
      }
    }
  }
  return changed;
}
