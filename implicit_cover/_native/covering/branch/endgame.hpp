// When at most two more columns are affordable, trying the pairs beats any bound: with each
// column's rows as a bit mask, a pair costs a few instructions.
#pragma once

#include "../sparse_table.hpp"

// For a table with no 0s. The cheapest cover of the live rows by one or two columns, if that costs
// less than `upper`.
inline std::vector<int> cheapest_pair(const SparseTable& table, Cost upper) {
  std::vector<int> rows = table.listed_live_rows();
  std::ranges::stable_sort(rows, {}, [&](int row) { return table.size(row); });
  BitMatrix all(1, rows.size()), missed(table.columns(), rows.size());
  for (size_t at = 0; at < rows.size(); ++at) all.set(0, at);
  for (int column = 0; column < table.columns(); ++column)
    std::ranges::copy(all[0], missed[column].begin());
  for (size_t at = 0; at < rows.size(); ++at) {
    for (Literal entry : table.row(rows[at])) flip(missed[column_of(entry)], at);
  }
  table.meter.add(2 * table.entries() + missed.words().size());

  std::vector<int> best;
  auto consider = [&](Cost cost, std::vector<int> columns) {
    if (cost < upper) upper = cost, best = std::move(columns);
  };
  for (Literal entry : table.row(rows[0])) {
    int first = column_of(entry);
    if (!table.is_free(first)) continue;
    Bits open = missed[first];
    size_t word = std::ranges::find_if(open, std::identity()) - open.begin();
    if (word == open.size()) {
      consider(table.cost(first), {first});
      continue;
    }
    auto partners = table.row(rows[64 * word + std::countr_zero(open[word])]);
    table.meter.add(2 * partners.size());
    for (Literal partner : partners) {
      int second = column_of(partner);
      if (!intersect(open.subspan(word), missed[second].subspan(word)) && table.is_free(second))
        consider(table.cost(first) + table.cost(second), {first, second});
    }
  }
  return best;
}
